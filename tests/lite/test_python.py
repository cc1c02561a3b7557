"""The browser's Python, which we unpack, link and compile in our own way."""

import re

import pytest

from tests.lite.reader import NOTEBOOK, address_of, printed, reader, settled

pytestmark = [pytest.mark.browser, pytest.mark.site, pytest.mark.xdist_group("lite-python")]

CACHE = "caches.open(location.href.replace(/lite.*/, 'lite/'))"
OLD_FILE = "pyodide/0.27.7/scipy-1.14.1-cp312-cp312-pyodide_2024_0_wasm32.whl"
CHANGED_OR_MISSING = """
import base64, hashlib, importlib.metadata
checked = 0
for package in importlib.metadata.distributions():
    for file in (file for file in package.files or [] if file.hash):
        digest = base64.urlsafe_b64encode(hashlib.sha256(file.read_binary()).digest())
        checked += 1
        if digest.decode().rstrip("=") != file.hash.value:
            print(file)
    for line in (package.read_text("RECORD") or "").splitlines():
        name = line.partition(",")[0]
        if name.endswith((".py", ".so")) and not package.locate_file(name).exists():
            print(name)
print(checked)
"""
LINK_EVERYTHING = """
import importlib, pathlib, site, warnings
home = pathlib.Path(site.getsitepackages()[0])
paths = [path.relative_to(home).as_posix() for path in home.rglob("*.so")]
with warnings.catch_warnings(action="ignore"):
    for path in paths:
        try:
            importlib.import_module(path.partition(".")[0].replace("/", "."))
        except Exception as error:
            print(path, error)
print(len(paths))
"""
# Pyodide writes no bytecode of its own, so any that is there came from the build. That
# leaves out our own packages, which change with every edit.
SHARE_COMPILED = """
import os, sys
specs = [getattr(module, "__spec__", None) for module in list(sys.modules.values())]
specs = [spec for spec in specs if spec and str(spec.origin).endswith((".py", ".pyc"))]
specs = [spec for spec in specs if not spec.name.startswith("salmolib")]
ready = [spec.origin.endswith("c") or os.path.exists(spec.cached) for spec in specs]
print(sys.dont_write_bytecode, sum(ready) / len(ready))
"""


@pytest.fixture(scope="module")
def page(browser, host):
    with reader(browser, host) as page:
        page.goto(f"{host.address}lite/licences.txt")
        page.evaluate(f"{CACHE}.then(cache => cache.put('{OLD_FILE}', new Response('old')))")
        page.goto(address_of(host, "trout/01-self-thinning.ipynb"))
        assert settled(page).startswith("Ready")
        yield page


def test_the_browser_keeps_the_runtime_and_nothing_that_it_replaces(page, site):
    kept = page.evaluate(f"{CACHE}.then(cache => cache.keys()).then(all => all.map(r => r.url))")
    served = [path.name for path in site.glob("lite/pyodide/*/*")]
    assert sorted(url.rpartition("/")[2] for url in kept) == sorted(served)


def test_a_chapter_finds_nearly_all_its_modules_compiled(page):
    writes_none, share = printed(page, SHARE_COMPILED).split()
    assert writes_none == "True"
    assert float(share) > 0.9


def test_a_traceback_and_help_still_show_a_compiled_modules_source(page):
    code = """
import pandas, textwrap
for call in (lambda: pandas.DataFrame()["mass"], lambda: textwrap.wrap("a", 0)):
    try:
        call()
    except Exception as error:
        print(*get_ipython().InteractiveTB.structured_traceback(*sys.exc_info()))
print(pandas.read_csv.__doc__)
"""
    said = re.sub(r"\x1b\[[\d;]*m", "", printed(page, f"import sys{code}"))
    for words in ("raise KeyError(key) from err", "raise ValueError(", "comma-separated values"):
        assert words in said


def test_every_file_is_as_its_wheel_records_it(page):
    *changed, checked = printed(page, CHANGED_OR_MISSING).split()
    assert changed == ["matplotlib/fontlist.json"]
    assert int(checked) > 3000


def test_every_compiled_module_links_when_it_is_imported(page):
    *failures, count = printed(page, LINK_EVERYTHING).splitlines()
    # Pyodide has no Tk.
    assert [failure for failure in failures if "tkinter'" not in failure] == []
    assert int(count) > 180


def test_a_restarted_python_draws_without_a_warning(page):
    page.evaluate(f"{NOTEBOOK}.sessionContext.restartKernel()")
    code = "import matplotlib.font_manager as fonts; print('np' in dir(), fonts.findfont('serif'))"
    assert re.fullmatch(r"False \S+\.ttf\n", printed(page, code))
