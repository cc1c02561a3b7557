"""The three ways to get the book outside a checkout, each in a new environment."""

import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import urllib.request
import zipfile

import nbformat
import pytest
from playwright.sync_api import expect

from salmolib_book._chapters import paths
from tests.browser import free_port, jupyterlab, listening, run_all
from tests.conftest import ROOT, missing
from tests.lite.small_book import cut_down

pytestmark = pytest.mark.install

CHAPTER = "book/trout/01-self-thinning.ipynb"
BIN = "Scripts" if os.name == "nt" else "bin"


@pytest.fixture(autouse=True)
def pinned(monkeypatch):
    """A new release of some dependency must not decide whether these tests pass."""
    monkeypatch.setenv("PIP_CONSTRAINT", (ROOT / "requirements.txt").as_uri())
    # Compiling every module ahead of time would take longer than the rest of a test.
    monkeypatch.setenv("PIP_COMPILE", "0")
    monkeypatch.delenv("PYTHONPATH", raising=False)


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def install(folder, requirement):
    run(sys.executable, "-m", "venv", "env", cwd=folder)
    run(folder / "env" / BIN / "python", "-m", "pip", "install", requirement, cwd=folder)
    return folder / "env" / BIN


def package_files(folder):
    (home,) = (folder / "env").glob("[Ll]ib/**/site-packages")
    files = [path for package in paths.PACKAGES for path in paths.files_under(home / package.name)]
    return {path.relative_to(home).as_posix(): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def wheel_contents(file):
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "RECORD" not in name}


def test_the_library_alone_needs_no_extras(wheel, tmp_path):
    programs = install(tmp_path, wheel)
    assert "trout" in run(programs / "salmolib", "claims", "--csv", cwd=tmp_path)
    draw = "from salmolib import catalogue, fieldwork; catalogue.figures()['trout-4'].save('a.png')"
    run(programs / "python", "-c", draw, cwd=tmp_path)
    assert (tmp_path / "a.png").stat().st_size > 10_000
    for command in ("book", "lab"):
        done = subprocess.run([programs / "salmolib", command], cwd=tmp_path, capture_output=True)
        assert done.returncode == 1
        assert f"[{command}]".encode() in done.stderr


@pytest.fixture
def git_address(tmp_path):
    if not shutil.which("git"):
        missing("No git: install it to test installing from a repository.")
    repository = tmp_path / "repository"
    left_out = shutil.ignore_patterns(".*", "_build", "__pycache__")
    shutil.copytree(ROOT, repository, ignore=left_out)
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        run(*git, *command, cwd=repository)
    # The pip that comes with Python 3.11 refuses an address with no host.
    return repository.as_uri().replace("file://", "git+file://localhost", 1)


def in_browser_edition(site):
    """All of it but the reader's own files."""
    folder = site / "lite"
    names = [path.relative_to(folder) for path in paths.files_under(folder)]
    return {
        name: hashlib.sha256((folder / name).read_bytes()).digest()
        for name in names
        if name.parts[0] not in ("api", "files")
    }


def check_pictures_and_folds(page):
    """Plain JupyterLab shows a chapter as the site does."""
    picture = page.locator(".jp-MarkdownCell img").first
    expect(picture).to_have_attribute("src", re.compile("/files/|^data:|^blob:"), timeout=180_000)
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    assert page.locator(".jp-MarkdownCell details[open]").count() == 0
    assert page.get_by_text("Not tried yet").count() > 0
    for words in ("Predict first", "Solution"):
        fold = page.locator(".jp-RenderedMarkdown", has_text=words).locator("details").first
        expect(fold.locator("p").first).to_be_hidden()
        fold.locator("summary").click()
        expect(fold.locator("p").first).to_be_visible()


def test_an_installed_wheel_opens_and_builds_and_keeps_edits(wheel, site, browser, tmp_path):
    programs = install(tmp_path, f"salmolib[book,lab] @ {wheel.as_uri()}")
    installed = package_files(tmp_path)
    copy = tmp_path / "salmolib-book"

    lab = jupyterlab(tmp_path, [programs / "salmolib", "lab"], cwd=tmp_path)
    # Tall enough for the whole chapter, since JupyterLab draws only the cells in view.
    with lab as address, browser.new_page(viewport={"width": 1100, "height": 12_000}) as page:
        assert run_all(page, address(CHAPTER)) == []
        check_pictures_and_folds(page)

    notebook = nbformat.read(copy / CHAPTER, as_version=4)
    notebook.cells[0].source = notebook.cells[0].source.replace("# ", "# Edited: ", 1)
    next(cell for cell in notebook.cells if cell.cell_type == "code").source += "\n# edited"
    nbformat.write(notebook, copy / CHAPTER)
    edited = (copy / CHAPTER).read_bytes()
    # With the checkout's notebook cache, only the edited chapter is run again.
    shutil.copytree(site.parent / ".executed", copy / "_build" / ".executed")
    said = run(programs / "salmolib", "book", cwd=tmp_path)

    built = copy / "_build" / "html"
    assert "Running 1 notebooks" in said
    assert (built / "index.html").as_uri() in said
    assert "Edited: " in (built / CHAPTER).with_suffix(".html").read_text(encoding="utf-8")
    assert (copy / CHAPTER).read_bytes() == edited
    assert (built / "lite/files" / CHAPTER.removeprefix("book/")).read_bytes() == edited
    assert package_files(tmp_path) == installed
    assert in_browser_edition(built) == in_browser_edition(site)
    # Two runs draw the same frames: each file is named by a hash of what it holds.
    assert sorted(os.listdir(built / "_frames")) == sorted(os.listdir(site / "_frames"))


def test_a_git_install_equals_the_wheel_and_builds_and_serves(git_address, wheel, site, tmp_path):
    program = install(tmp_path, f"salmolib[book] @ {git_address}") / "salmolib"
    in_wheel = wheel_contents(wheel).items()
    assert package_files(tmp_path) == {n: held for n, held in in_wheel if ".dist-info/" not in n}

    run(program, "notebooks", "copy", cwd=tmp_path)
    cut_down(tmp_path / "copy")
    built, port = tmp_path / "copy/_build/html", free_port()
    command = [program, "book", "--serve", "--port", str(port)]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with (
        listening(command, port, cwd=tmp_path / "copy"),
        direct.open(f"http://127.0.0.1:{port}/index.html") as reply,
    ):
        assert reply.read() == (built / "index.html").read_bytes()
    assert in_browser_edition(built) == in_browser_edition(site)


def test_the_wheel_in_the_download_equals_a_built_one(site, wheel):
    with zipfile.ZipFile(site / "salmolib-book.zip") as archive:
        assert wheel_contents(archive.open(wheel.name)) == wheel_contents(wheel)


@pytest.mark.browser
def test_the_download_runs_by_its_printed_steps(site, browser, tmp_path):
    folder = tmp_path / "a new folder"
    shutil.unpack_archive(site / "salmolib-book.zip", folder)
    lines = (folder / "README.txt").read_text().splitlines()
    steps = [shlex.split(line.replace("\\", "/")) for line in lines if line.startswith("    ")]
    *set_up, (program, *options) = steps[3:] if os.name == "nt" else steps[:3]
    for first, *rest in set_up:
        run(folder / first if "/" in first else first, *rest, cwd=folder)
    lab = jupyterlab(tmp_path, [folder / program, *options], cwd=folder)
    with lab as address, browser.new_page() as page:
        assert run_all(page, address("book/fieldwork/14-your-own-data.ipynb")) == []
