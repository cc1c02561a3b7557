"""Build times, page weights and the speed of controls: python -m tests.benchmarks.site"""

import gzip
import io
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from salmolib.explorer import _canvas
from salmolib_book import catalogue
from tests.book.pages import CHAPTERS, PAGES, page_of, ready_explorers, visit
from tests.browser import find_chromium, jupyterlab, run_all, serve

# From the input event until the new frame is laid out, at each step of one control.
SITE_MS = """input => [...Array(input.length ?? Number(input.max) + 1).keys()].map(step => {
    const start = performance.now();
    input.value = step;
    input.dispatchEvent(new Event('input'));
    input.closest('figure').querySelectorAll('svg').forEach(svg => svg.getBBox());
    return performance.now() - start;
})"""

# From the key press until the new picture has loaded, with a kernel in between.
LAB_MS = """field => new Promise(resolve => {
    const start = performance.now();
    field.closest('.widget-vbox').querySelector('img').addEventListener(
        'load', () => resolve(performance.now() - start), {once: true});
    if (field.matches('select')) {
        field.selectedIndex = (field.selectedIndex + 1) % field.length;
        field.dispatchEvent(new Event('change', {bubbles: true}));
    } else {
        const key = Number(field.getAttribute('aria-valuenow')) ? 'ArrowLeft' : 'ArrowRight';
        field.dispatchEvent(new KeyboardEvent('keydown', {key}));
    }
})"""


def build(folder):
    start = time.perf_counter()
    command = [sys.executable, "-m", "salmolib", "book", "--folder", folder]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def rebuild_after_editing(folder, page):
    path = (folder / page).with_suffix(".ipynb")
    notebook = json.loads(path.read_bytes())
    code = next(cell for cell in notebook["cells"] if cell["cell_type"] == "code")
    code["source"].append("\n# edited")
    path.write_text(json.dumps(notebook))
    return build(folder)


def first_load_kb(browser, address, site, name):
    with visit(browser, address, name) as page:
        page.wait_for_load_state("networkidle")
        urls = page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    names = {name, *(url.removeprefix(address).partition("?")[0] for url in urls)}
    return sum(len(gzip.compress((site / file).read_bytes(), 6)) for file in names) / 1000


def site_controls_ms(browser, address):
    times = {}
    for name in PAGES:
        with visit(browser, address, name) as page:
            for figure in ready_explorers(page):
                for field in figure.locator("input, select").all():
                    control = (
                        f"{figure.get_attribute('data-figure')}, {field.get_attribute('name')}"
                    )
                    times[control] = median(field.evaluate(SITE_MS))
    return times


def lab_controls_ms(browser, scratch):
    times = {}
    window = {"width": 1300, "height": 20_000}
    with jupyterlab(scratch) as address:
        for name in map(page_of, CHAPTERS):
            with browser.new_page(viewport=window) as page:
                run_all(page, address(name.replace(".html", ".ipynb")))
                page.wait_for_timeout(3000)
                for box in page.locator(".widget-vbox:has(> img)").all():
                    title = box.locator("b").first.text_content()
                    for number, field in enumerate(box.locator(".noUi-handle, select").all(), 1):
                        times[f"{title}, control {number}"] = field.evaluate(LAB_MS)
                        page.wait_for_timeout(300)
                page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    return times


def redraw_from_nothing_ms():
    """The baseline: make the axes and save the whole figure again, as a plain `interact` does."""
    times = []
    for figure in catalogue.figures().values():
        if figure.controls:
            figure.readout()
            start = time.perf_counter()
            stage = _canvas.Stage(figure, dpi=150)
            with stage.frame(figure.settings()):
                for canvas in stage.canvases:
                    canvas.figure.savefig(io.BytesIO())
            times.append(1000 * (time.perf_counter() - start))
    return median(times)


def row(name, values, unit, aim):
    worst = max(values, key=values.get)
    middle = median(values.values())
    print(f"| {name} | {middle:.3g} {unit} | {values[worst]:.3g} {unit} ({worst}) | {aim} {unit} |")


def main():
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        scratch = Path(name)
        first, second = scratch / "first", scratch / "second"
        site = first / "_build" / "html"
        print("| Measure | Median | Worst | Aim |\n|---|---|---|---|")
        row("Cold build", {folder.name: build(folder) for folder in (first, second)}, "s", 300)
        same = all(
            (site / page).read_bytes() == (second / "_build" / "html" / page).read_bytes()
            for page in PAGES
        )
        rebuilds = {page: rebuild_after_editing(second, page) for page in map(page_of, CHAPTERS)}
        row("Rebuild after editing a chapter's code", rebuilds, "s", 45)

        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        with serve(site) as address:
            weights = {page: first_load_kb(browser, address, site, page) for page in PAGES}
            on_site = site_controls_ms(browser, address)
        row("First load of a page, gzipped", weights, "kB", 1000)
        row("A control on the site", on_site, "ms", 16)
        in_lab = lab_controls_ms(browser, scratch)
        row("A control in JupyterLab", in_lab, "ms", 250)

        baseline = redraw_from_nothing_ms()
        print(f"\nTwo clean builds give identical pages: {same}")
        print(f"Drawing the median figure from nothing takes {baseline:.0f} ms.")
        for place, times in (("on the site", on_site), ("in JupyterLab", in_lab)):
            print(f"The median control {place} is {baseline / median(times.values()):.1f}× faster.")


if __name__ == "__main__":
    main()
