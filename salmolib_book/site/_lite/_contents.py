"""The book's files as they are, with the listings that JupyterLite reads in place of a server."""

import json
import shutil
from collections import defaultdict
from pathlib import Path, PurePosixPath
from typing import Any

from salmolib_book._chapters import paths

# Fixed, so that builds agree, and early, so that no saved copy seems older than the published one.
_DATE = "2026-01-01T00:00:00Z"
# Python's own table differs from one computer to the next.
_TYPES = {".csv": "text/csv", ".ipynb": None, ".svg": "image/svg+xml"}


def _entry(path: PurePosixPath, source: Path) -> dict[str, Any]:
    kind = "directory" if source.is_dir() else "notebook" if path.suffix == ".ipynb" else "file"
    return {
        "name": path.name,
        "path": str(path),
        "type": kind,
        "mimetype": _TYPES.get(path.suffix, "application/octet-stream"),
        "size": None if source.is_dir() else source.stat().st_size,
        "created": _DATE,
        "last_modified": _DATE,
        "writable": True,
        "format": None,
        "content": None,
    }


def write(folder: Path, book: Path) -> None:
    files, listings = folder / "files", folder / "api" / "contents"
    for old in (files, listings):
        shutil.rmtree(old, ignore_errors=True)
    children: dict[PurePosixPath, set[PurePosixPath]] = defaultdict(set)
    # Links to the Markdown pages lead to the site, which alone can render them.
    for source in (path for path in paths.files_under(book) if path.suffix != ".md"):
        name = PurePosixPath(source.relative_to(book).as_posix())
        (files / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, files / name)
        for child in (name, *name.parents[:-1]):
            children[child.parent].add(child)
    for parent, names in children.items():
        content = [_entry(name, book / name) for name in sorted(names)]
        (listings / parent).mkdir(parents=True, exist_ok=True)
        listing = _entry(parent, book / parent) | {"content": content}
        (listings / parent / "all.json").write_text(json.dumps(listing))
