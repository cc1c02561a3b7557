"""Build the book in the folder named, with warnings as errors. Exits with 130 after Ctrl-C."""

import sys
from pathlib import Path

_INTERRUPTED = 130


def _build(folder: Path) -> int:
    from jupyter_book.sphinx import build_sphinx

    site = folder / "_build" / "html"
    failure = build_sphinx(
        folder,
        site,
        noconfig=True,
        path_config=str(folder / "_config.yml"),
        confoverrides={
            "external_toc_path": (folder / "_toc.yml").as_posix(),
            "latex_individualpages": False,
        },
        warningiserror=True,
        keep_going=True,
    )
    if failure:
        # Sphinx warns only when it reads a page, so the next build must read every page again.
        (folder / "_build" / ".doctrees" / "environment.pickle").unlink(missing_ok=True)
    return _INTERRUPTED if isinstance(failure, KeyboardInterrupt) else int(bool(failure))


if __name__ == "__main__":
    try:
        sys.exit(_build(Path(sys.argv[1])))
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
