"""Find the files that ship with the library, and write files whole or not at all."""

import os
import secrets
from pathlib import Path

__all__ = ["sources", "write_whole"]


def sources() -> Path:
    """The folder that holds ``book``, ``_config.yml`` and ``_toc.yml``."""
    package = Path(__file__).resolve().parent
    return package / "_sources" if (package / "_sources").is_dir() else package.parent


def write_whole(path: Path, content: bytes, *, replace: bool = False) -> None:
    """Write a file, or leave things as they were if the disk fills or the program is stopped.

    Unless ``replace`` is true, a file that is already there raises ``FileExistsError``.
    """
    if not replace and os.path.lexists(path):
        raise FileExistsError(f"{path} already exists, and is never replaced; choose another name")
    draft = path.with_name(f".{secrets.token_hex(4)}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
