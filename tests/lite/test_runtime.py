"""Fetching the runtime. Its sources are stand-ins: a server on loopback and a folder for pip."""

import hashlib
import socket
import zipfile

import pytest

from salmolib_book.site._lite import _runtime
from salmolib_book.site._lite._runtime import UnavailableError, find
from tests.browser import Host

FILES = {"pyodide.js": b"interpreter", "numpy.whl": b"arrays"}


def write(folder, files):
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder


def held(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*")}


@pytest.fixture(autouse=True)
def release(tmp_path, monkeypatch):
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in FILES.items()}
    monkeypatch.setattr(_runtime, "HASHES", hashes)
    monkeypatch.setattr(_runtime, "_cache", lambda: tmp_path / "cache")
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", write(tmp_path / "index", {}).as_uri())
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Host(write(tmp_path / "release", FILES)) as host:
        monkeypatch.setattr(_runtime, "_RELEASE", host.address)
        yield host


def publish_on_index(tmp_path, files):
    name, version = _runtime._CARRIER.replace("-", "_").split("==")
    with zipfile.ZipFile(tmp_path / f"index/{name}-{version}-py3-none-any.whl", "w") as wheel:
        about = f"{name}-{version}.dist-info"
        metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\nRequires-Dist: more\n"
        wheel.writestr(f"{about}/METADATA", metadata)
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\n")
        for file, content in (files | {"unasked.py": b""}).items():
            wheel.writestr(_runtime._IN_CARRIER + file, content)


def test_the_release_is_preferred_and_asked_once(release):
    said = []
    assert held(find("", said.append)) == FILES
    assert said[-1] == "  [2/2] numpy.whl"
    assert held(find("", said.append)) == FILES
    assert len(release.requests) == len(FILES)


def test_a_damaged_cache_is_mended(release):
    (find("pyodide", print) / "numpy.whl").write_bytes(b"damaged")
    assert held(find("pyodide", print)) == FILES
    assert len(release.requests) == len(FILES) + 1


def test_a_silent_release_gives_way_to_the_index_and_only_our_files_are_taken(
    tmp_path, monkeypatch
):
    publish_on_index(tmp_path, FILES)
    monkeypatch.setattr(_runtime, "_TIMEOUT_S", 0.1)
    said = []
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setattr(_runtime, "_RELEASE", f"http://127.0.0.1:{silent.getsockname()[1]}/")
        assert held(find("", said.append)) == FILES
    assert "timed out" in said[1]


def test_the_index_alone_can_be_chosen_and_its_wrong_file_is_refused_by_name(tmp_path, release):
    publish_on_index(tmp_path, FILES | {"numpy.whl": b"altered"})
    with pytest.raises(UnavailableError, match=r"numpy\.whl was refused"):
        find("pypi", print)
    assert "numpy.whl" not in held(tmp_path / "cache")
    assert release.requests == []


def test_each_sources_failure_is_given(tmp_path):
    write(tmp_path / "release", {"pyodide.js": b"altered"})
    with pytest.raises(UnavailableError, match=r"(?s)pyodide\.js was refused.*index: pip said"):
        find("", print)
    assert held(tmp_path / "cache") == {}


def test_a_folder_is_used_where_it_is_and_checked(tmp_path, release):
    folder = write(tmp_path / "mine", FILES)
    assert find(str(folder), print) == folder.resolve()
    (folder / "pyodide.js").unlink()
    (folder / "numpy.whl").write_bytes(b"altered")
    with pytest.raises(UnavailableError, match=r"pyodide\.js is missing\s+numpy\.whl was refused"):
        find(str(folder), print)
    assert release.requests == []


def test_none_asks_nothing_and_a_misspelt_setting_is_named(release):
    with pytest.raises(UnavailableError, match="on purpose"):
        find("none", print)
    with pytest.raises(ValueError, match="not 'pipy'"):
        find("pipy", print)
    assert release.requests == []


def test_the_list_has_all_that_its_packages_depend_on():
    packages = _runtime.LIST["packages"]
    needed = {name.replace("_", "-") for item in packages.values() for name in item["depends"]}
    assert needed <= set(packages)
