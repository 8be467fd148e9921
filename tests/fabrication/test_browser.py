"""The report's page in Chromium, with real clicks, drags and printing."""

import base64
import io
import os
import shutil
import subprocess

import numpy as np
import pytest
from matplotlib.image import imread
from selenium import webdriver
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.ui import Select, WebDriverWait

from WaveguideRouter.fabrication.report import report_of
from WaveguideRouter.files.report import write_report
from WaveguideRouter.model.problem import Wall
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Outcome, Status
from WaveguideRouter.pipeline import with_hardware

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("chromium", "chromedriver", "pdftoppm"))),
    reason="needs Chromium and Poppler: make browser",
)
FLAGS = (
    "--headless --disable-gpu --enable-unsafe-swiftshader --window-size=900,1100 --disable-quic "
    "--no-first-run --disable-background-networking --disable-component-update --disable-sync"
)
ODD = '</script><b>"a" é'
ORANGE, BLUE, PINK = (194, 87, 26), (31, 111, 181), (255, 0, 208)
FLOOR = Wall("Floor", ((-50, -90, 0), (650, -90, 0), (650, 500, 0), (-50, 500, 0)), (0, 0, 1), 220)
BACK = Wall("Back", ((-50, 500, 0), (650, 500, 0), (650, 500, 90), (-50, 500, 90)), (0, -1, 0), 300)


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in FLAGS.split() + ["--no-sandbox"] * as_root:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def open_report(browser, folder, problem, routes):
    outcomes = [Outcome(name, Status.FEASIBLE, route) for name, route in routes.items()]
    page = write_report(
        report_of(problem, with_hardware(problem, Result(outcomes))), folder / "report"
    )[0]
    browser.get(page.rename(folder / "alone.html").as_uri())
    until(browser, lambda: browser.find_elements("css selector", "#viewer.ready"))
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
    assert browser.get_log("browser") == []
    return browser.find_element("id", "picture")


@pytest.fixture
def picture(browser, make, tmp_path):
    """Two waveguides, and a unit at the far end of a panel that is listed after it."""
    routes = {ODD: make.route(500), "W2": make.route(500, at=(0, 300, 60))}
    unit, panel = ((-40, 400, 0), (90, 490, 120)), ((-50, -90, -20), (650, 500, 0))
    return open_report(
        browser, tmp_path, make.problem(routes, unit, panel, walls=(FLOOR, BACK)), routes
    )


def until(browser, holds):
    return WebDriverWait(browser, 120, 0.05).until(lambda _: holds())


def seen(picture):
    url = picture.parent.execute_script("return arguments[0].toDataURL()", picture)
    return imread(io.BytesIO(base64.b64decode(url.partition(",")[2])))[..., :3]


def pixels_of(image, colour):
    """The rows and columns of that hue, however it is lit."""
    hue = image / np.maximum(image.max(axis=2, keepdims=True), 0.2)
    return np.argwhere(np.abs(hue - np.divide(colour, max(colour))).max(axis=2) < 0.1)


def click(picture, row, column):
    # The offset counts from the middle of what is in view.
    picture.parent.execute_script("arguments[0].scrollIntoView({block: 'center'})", picture)
    x, y = int(column - picture.size["width"] / 2), int(row - picture.size["height"] / 2)
    chain = webdriver.ActionChains(picture.parent, duration=0)
    chain.move_to_element_with_offset(picture, x, y).click().perform()
    return picture.parent.find_element("id", "picked").text


def click_on(picture, colour):
    spots = pixels_of(seen(picture), colour)
    return click(picture, *spots[len(spots) // 2])


def test_a_click_names_a_waveguide_also_after_turning_and_zooming(browser, picture):
    before = pixels_of(seen(picture), BLUE)
    assert click_on(picture, ORANGE).startswith(f"{ODD}: WR75, 500.0 mm")
    assert len(pixels_of(seen(picture), PINK)) > 500

    chain = webdriver.ActionChains(browser, duration=100)
    chain.click_and_hold(picture).move_by_offset(90, 10).pause(0.1).release().perform()
    until(browser, lambda: not np.array_equal(pixels_of(seen(picture), BLUE), before))
    assert browser.find_element("id", "picked").text.startswith(ODD)  # a drag is no click
    turned = len(pixels_of(seen(picture), BLUE))
    chain.scroll_from_origin(ScrollOrigin.from_element(picture), 0, 1500).perform()
    until(browser, lambda: len(pixels_of(seen(picture), BLUE)) < 0.8 * turned)

    assert click_on(picture, BLUE).startswith("W2: ")
    browser.find_element("link text", "W2").click()
    assert browser.find_element("css selector", "tr:target").text.startswith("W2 WR75 500.0")


def test_a_panel_does_not_hide_the_unit_at_its_far_end(browser, picture):
    browser.find_element("id", "through").click()
    spots = pixels_of(seen(picture), BLUE)
    row, column = spots[spots[:, 1].argmin()]  # the unit stands behind that end of W2
    assert click(picture, row - 70, column + 50) == "Unit1"


def test_it_prints_with_a_picture_for_each_wall(browser, picture, tmp_path):
    pdf = tmp_path / "printed.pdf"
    # WebDriver's own print gives up after ten seconds, which a busy machine may need.
    pdf.write_bytes(base64.b64decode(browser.execute_cdp_cmd("Page.printToPDF", {})["data"]))
    subprocess.run(["pdftoppm", "-r", "60", "-l", "2", "-png", pdf, tmp_path / "page"], check=True)
    text = subprocess.check_output(["pdftotext", pdf, "-"], encoding="utf-8")
    assert all(word in text for word in ("Floor", "Back", "Electrical", "Used in"))
    assert "See through" not in text
    first, second = (imread(path)[..., :3] for path in sorted(tmp_path.glob("page-*.png")))
    assert min(len(pixels_of(first, colour)) for colour in (ORANGE, BLUE)) > 200
    assert all(len(pixels_of(half, BLUE)) > 200 for half in np.array_split(second, 2))


def test_one_of_500_waveguides_is_found_and_named(browser, make, tmp_path):
    places = ((k % 20 * 140, k // 20 * 50 - 500, 60) for k in range(500))
    routes = {f"W{k}": make.route(40, "H45", 30, at=at) for k, at in enumerate(places, 1)}
    problem = make.problem(routes, flanges=False, brackets=False)
    picture = open_report(browser, tmp_path, problem, routes)
    Select(browser.find_element("id", "find")).select_by_visible_text("W437")
    browser.find_element("id", "reset").click()
    spots = pixels_of(seen(picture), PINK)
    assert click(picture, 5, 5) == ""
    assert click(picture, *spots[len(spots) // 2]).startswith("W437: ")
