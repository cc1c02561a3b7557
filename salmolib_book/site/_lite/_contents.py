"""The edition's files, with the listings that JupyterLite reads in place of a server."""

import json
import shutil
from collections import defaultdict
from pathlib import Path, PurePosixPath
from typing import Any

from salmolib_book._chapters import workspace

# Fixed, so that builds agree, and early, so that no saved copy seems older than the published one.
_DATE = "2026-01-01T00:00:00Z"
# Python's own table differs from one computer to the next.
_TYPES = {".csv": "text/csv", ".ipynb": None, ".py": "text/x-python", ".svg": "image/svg+xml"}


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
    for path, written in workspace.published(book.parent).items():
        # Links to the Markdown pages lead to the site, which alone can render them.
        if path.endswith(".md") or not path.startswith("book/"):
            continue
        name = PurePosixPath(path).relative_to("book")
        (files / name).parent.mkdir(parents=True, exist_ok=True)
        (files / name).write_bytes(written)
        for child in (name, *name.parents[:-1]):
            children[child.parent].add(child)
    for parent, names in children.items():
        content = [_entry(name, files / name) for name in sorted(names)]
        (listings / parent).mkdir(parents=True, exist_ok=True)
        listing = _entry(parent, book / parent) | {"content": content}
        (listings / parent / "all.json").write_text(json.dumps(listing))
