"""Run the notebooks for the site: on every core, and again whenever the library changes."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib.metadata import version
from pathlib import Path

import nbformat
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError
from sphinx.util import logging

from salmolib.explorer import STATIC_VARIABLE
from salmolib_book._chapters import edition, paths

_log = logging.getLogger(__name__)
_MAX_KERNELS = 4


class _ChapterError(SphinxError):
    category = "A notebook failed"


def fingerprint(packages: Iterable[Path], book: Path) -> str:
    """Changes with anything, outside a notebook, that could change what the notebook shows."""
    digest = hashlib.sha256()
    folders = dict.fromkeys(packages, (".css", ".js", ".md")) | {book: (".ipynb", ".md")}
    for folder, left_out in folders.items():
        for path in paths.files_under(folder):
            name = path.relative_to(folder).as_posix()
            if path.suffix not in left_out and not name.startswith("_sources/"):
                digest.update(name.encode() + path.read_bytes())
    digest.update(" ".join(sorted(edition.listed(book.parent))).encode())
    for name in ("matplotlib", "numpy", "pandas", "scipy"):
        digest.update(version(name).encode())
    return digest.hexdigest()[:16]


def configure(app: Sphinx, config: Config) -> None:
    os.environ[STATIC_VARIABLE] = "1"
    # Each kernel gets a core; threads within it would compete, and could change the last digits.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[name] = "1"

    # jupyter-cache looks only at a notebook's code, so each state of the library has its own cache.
    config.salmolib_fingerprint = fingerprint(paths.PACKAGES, Path(app.srcdir) / "book")
    cache = Path(app.outdir).parent / ".executed" / config.salmolib_fingerprint
    config.nb_execution_cache_path = str(cache)
    for other in cache.parent.glob("*"):
        if other != cache:
            shutil.rmtree(other, ignore_errors=True)


def fit_to_edition(app: Sphinx, page: str, source: list[str]) -> None:
    name = page + Path(app.env.doc2path(page)).suffix
    source[0] = edition.fitted(name, source[0], app.env.found_docs)
    if page == app.config.root_doc:
        title = json.dumps(app.config.html_title)[1:-1]
        source[0] = source[0].replace('"# Competition among stream fish', f'"# {title}', 1)


def _execute(path: Path, notebook: NotebookNode, timeout_s: int) -> NotebookNode:
    client = NotebookClient(
        notebook,
        timeout=timeout_s,
        resources={"metadata": {"path": str(path.parent)}},
        record_timing=False,
        extra_arguments=["--log-level=ERROR"],
    )
    try:
        return client.execute()
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        raise _ChapterError(f"{path}\n{error}") from None


def run_side_by_side(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    """Fill the cache before MyST-NB, which would run the notebooks one at a time, looks in it."""
    cache = get_cache(app.config.nb_execution_cache_path)
    waiting = {}
    for path in (Path(env.doc2path(name)) for name in docnames):
        if path.suffix == ".ipynb":
            source = [path.read_text(encoding="utf-8")]
            fit_to_edition(app, str(env.path2doc(path)), source)
            notebook = nbformat.reads(source[0], as_version=4)
            try:
                cache.match_cache_notebook(notebook)
            except KeyError:
                waiting[path] = notebook
    if waiting:
        _log.info(f"Running {len(waiting)} notebooks and drawing every frame of their figures")
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MAX_KERNELS))
    try:
        runs = {
            pool.submit(_execute, path, notebook, app.config.nb_execution_timeout): path
            for path, notebook in waiting.items()
        }
        for count, run in enumerate(as_completed(runs), start=1):
            bundle = CacheBundleIn(run.result(), str(runs[run]))
            cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
            _log.info(f"  [{count}/{len(runs)}] {runs[run].name}")
    finally:
        pool.shutdown(cancel_futures=True)
