"""A figure and a running chapter in Safari's engine."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.support.ui import WebDriverWait

from salmolib_book import catalogue
from tests.conftest import missing
from tests.lite.reader import NOTEBOOK, PATIENCE_MS, address_of

pytestmark = [pytest.mark.browser, pytest.mark.site, pytest.mark.xdist_group("webkit")]


@pytest.fixture(scope="module")
def webkit(tmp_path_factory):
    driver, programs = (
        shutil.which("WebKitWebDriver"),
        Path("/usr/lib").glob("*/webkit*/MiniBrowser"),
    )
    if not (driver and shutil.which("Xvfb")):
        missing("No WebKit: install webkit2gtk-driver and xvfb.")
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(programs))
    options.add_argument("--automation")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1366x900x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        home = str(tmp_path_factory.mktemp("webkit"))
        settings = os.environ | {"DISPLAY": f":{screen.stdout.readline().strip()}", "HOME": home}
        try:
            service = webdriver.WebKitGTKService(driver, env=settings)
            with webdriver.WebKitGTK(options=options, service=service) as browser:
                yield browser
        finally:
            screen.terminate()


def until(browser, expression):
    wait = WebDriverWait(browser, PATIENCE_MS / 1000)
    return wait.until(lambda _: browser.execute_script(f"return {expression}"))


def test_a_figure_moves(webkit, host):
    webkit.get(f"{host.address}book/primer/slopes.html")
    webkit.execute_script("document.querySelector('figure.explorer').scrollIntoView()")
    figure = until(webkit, "document.querySelector('figure.explorer[data-ready]')")
    declared = catalogue.figure(figure.get_attribute("data-figure"))
    control = declared.controls[0]
    figure.find_element("name", control.name).send_keys(Keys.END)
    readout = figure.find_element("class name", "explorer-readout").get_attribute("textContent")
    assert readout == declared.readout(**{control.name: control.values[-1]})


def test_a_chapter_runs(webkit, host):
    webkit.get(address_of(host, "trout/01-self-thinning.ipynb"))
    status = "document.querySelector('#book-bar:not(.busy) #book-status')?.textContent"
    assert until(webkit, status).startswith("Ready")
    cells = until(webkit, f"{NOTEBOOK}.model.toJSON().cells")
    kinds = {output["output_type"] for cell in cells for output in cell.get("outputs", [])}
    assert "stream" in kinds and "error" not in kinds
