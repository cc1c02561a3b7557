"""Opens the in-browser edition as a reader does, with every outside request refused."""

import json
import os
from contextlib import contextmanager

from playwright.sync_api import expect

from tests.notebooks import BOOK

# Starting Python takes some 20 s, and many times that on a busy machine.
PATIENCE_MS = int(os.environ.get("SALMOLIB_PATIENCE_MS", 600_000))
NOTEBOOK = "jupyterapp.shell.currentWidget"


@contextmanager
def reader(browser, host, motion="reduce", **options):
    """A new browser profile. Playwright's own routing would miss the workers, so use a proxy."""
    with browser.new_context(proxy=host.as_proxy, reduced_motion=motion, **options) as context:
        context.set_default_timeout(PATIENCE_MS)
        yield context.new_page()


def address_of(host, notebook):
    return f"{host.address}lite/notebooks/index.html?path={notebook}"


def says(part, text):
    expect(part).to_contain_text(text, timeout=PATIENCE_MS)


def settled(page):
    """What the bar says once nothing more is going on."""
    page.locator("#book-bar:not(.busy) #book-status:not(:empty)").wait_for()
    return page.locator("#book-status").inner_text()


def opened(page):
    """Wait for the notebook, but not for Python."""
    page.locator("#book-status", has_text="Python").wait_for()


def cells(page):
    return page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")


def faults(page):
    """Errors, warnings and cells that did not run."""
    code = [cell for cell in cells(page) if cell["cell_type"] == "code"]
    outputs = [output for cell in code for output in cell["outputs"]]
    return [
        *(f"{out['ename']}: {out['evalue']}" for out in outputs if out["output_type"] == "error"),
        *(out["text"] for out in outputs if out.get("name") == "stderr"),
        *[f"not run: {cell['source']}" for cell in code if not cell["execution_count"]][:1],
    ]


def printed(page, code):
    """Run code in the notebook's Python, and give what it prints and shows, as text."""
    script = f"""async code => {{
        const run = {NOTEBOOK}.sessionContext.session.kernel.requestExecute({{code}});
        let text = "";
        run.onIOPub = ({{ content }}) => {{
            if (content.ename) text += `Traceback: ${{content.ename}}: ${{content.evalue}}`;
            else text += content.text ?? content.data?.["text/plain"] ?? "";
        }};
        await run.done;
        return text;
    }}"""
    return page.evaluate(script, code)


def turn_to(page, path):
    """Put another notebook in this page, and make Python forget the last and the library too.

    That takes a second, where a new page would take twenty to start Python again.
    """
    folder = path.parent.relative_to(BOOK).as_posix()
    forget = f"""
import os, sys, ipywidgets
ipywidgets.Widget.close_all()
os.chdir("/drive/{folder}")
for name in [name for name in sys.modules if name.startswith("salmolib")]:
    del sys.modules[name]
%reset -f
"""
    assert printed(page, forget) == ""
    load = f"""notebook => {{
        const {{ model }} = {NOTEBOOK};
        model.fromJSON({{ ...notebook, metadata: model.metadata }});
    }}"""
    page.evaluate(load, json.loads(path.read_bytes()))


def run_all(page):
    page.get_by_role("button", name="Run all", exact=True).click()
    return settled(page)
