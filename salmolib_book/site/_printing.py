"""Print pages to PDF through a browser that is already installed."""

import contextlib
import io
import os
import shutil
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure
from pypdf import PdfReader, PdfWriter
from pypdf.errors import PyPdfError
from sphinx.util import logging

_log = logging.getLogger(__name__)
_BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "chrome", "microsoft-edge", "msedge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
_FLAGS = """--headless --no-pdf-header-footer --generate-pdf-document-outline
--virtual-time-budget=120000 --disable-background-networking --proxy-server=127.0.0.1:0"""


def find_browser() -> str | None:
    chosen = os.environ.get("SALMOLIB_CHROMIUM")
    return next(filter(None, map(shutil.which, [chosen] if chosen else _BROWSERS)), None)


def _number_contents(pdf: Path) -> None:
    """A browser cannot know on which page a chapter will fall, so write that in afterwards."""
    printed = PdfReader(io.BytesIO(pdf.read_bytes()))
    book, places = PdfWriter(clone_from=printed), printed.named_destinations
    before = {name: printed.get_destination_page_number(to) or 0 for name, to in places.items()}
    for contents in book.pages[1 : before["/p0-"]]:
        size = contents.mediabox.width / 72, contents.mediabox.height / 72
        figure, sheet = Figure(figsize=size), io.BytesIO()
        write = partial(figure.text, ha="right", va="center", transform=figure.dpi_scale_trans)
        for link in (item.get_object() for item in contents.annotations or []):
            _, bottom, right, top = link["/Rect"]
            write(right / 72, (bottom + top) / 144, str(before[link["/Dest"]] + 1))
        figure.savefig(sheet, format="pdf", transparent=True)
        contents.merge_page(PdfReader(sheet).pages[0])
    book.write(pdf)


def _print(page: Path, browser: str) -> None:
    # A browser that is run as root, as in a container, starts only without its sandbox.
    as_root = ["--no-sandbox"] * (os.name == "posix" and os.geteuid() == 0)
    with tempfile.TemporaryDirectory(dir=page.parent, ignore_cleanup_errors=True) as profile:
        draft = Path(profile, "draft.pdf")
        places = [f"--user-data-dir={profile}", f"--print-to-pdf={draft}", page.as_uri()]
        with contextlib.suppress(OSError, PyPdfError, subprocess.TimeoutExpired):
            command = [browser, *_FLAGS.split(), *as_root, *places]
            subprocess.run(command, capture_output=True, timeout=600)
            _number_contents(draft)
            draft.replace(page.with_suffix(".pdf"))


def to_pdfs(pages: list[Path]) -> list[Path]:
    """Each page's PDF, or the page itself if it could not be printed."""
    _log.info("Printing the readers...")
    pdfs = {page: page.with_suffix(".pdf") for page in pages}
    unprinted = [page for page in pages if not pdfs[page].exists()]
    if browser := find_browser():
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(partial(_print, browser=browser), unprinted))
    for page in (page for page in unprinted if not pdfs[page].exists()):
        # Not a warning, which would fail the build.
        _log.info(f"No Chrome, Edge or Chromium made a PDF of {page}, so the site offers that.")
    return [pdf if pdf.exists() else page for page, pdf in pdfs.items()]
