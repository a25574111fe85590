"""The set-up sheet, in headless Chromium."""

import os
import shutil

import pytest
from support import SAMPLES, simulate

import gearcam

HOSTILE = "</script><img src=x onerror=alert(1)>{{ 7 * 7 }}"
FLAGS = """--disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync"""


@pytest.fixture
def browse(tmp_path):
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        browser = driver.chromium.launch(executable_path=chromium, args=FLAGS.split(), chromium_sandbox=not is_root)
        page, troubles = browser.new_page(offline=True), []
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("request", lambda request: request.url.endswith("sheet.html") or troubles.append(request.url))

        def show(result):
            page.goto(result.write_sheet(tmp_path / "sheet.html").as_uri())
            return page

        yield show
        browser.close()
    assert not troubles


def test_the_sheet_has_the_facts_and_a_backplot_linked_to_the_code(browse):
    program = gearcam.post(SAMPLES / "wire-skims.toml")
    page = browse(program)
    assert all(
        fact in page.inner_text("#facts")
        for fact in ("12 mm thick", "X28 Y0", "0.148 mm", "TAKE THE SLUG OUT", "span over")
    )

    page.click("tr[data-line] >> nth=0")
    assert page.inner_text("#rows .current") == "M00"
    page.click("#next")
    assert (
        page.inner_text("#rows .current")
        == program.text.splitlines()[int(page.get_attribute("#rows .current", "data-line")) - 1]
    )

    pictures, box = [page.locator("#plot").screenshot()], page.locator("#plot").bounding_box()
    page.mouse.move(box["x"] + 50, box["y"] + 50)
    page.mouse.wheel(0, -100)
    page.wait_for_function("view.x < 0")
    pictures.append(page.locator("#plot").screenshot())
    page.mouse.down()
    page.mouse.move(box["x"] + 150, box["y"] + 90)
    page.mouse.up()
    pictures.append(page.locator("#plot").screenshot())
    assert len(set(pictures)) == 3

    page.click("#play")
    page.wait_for_function(f"Number(slider.value) > {page.input_value('#slider')} + 5")
    assert page.pdf(format="A4").count(b"/Type /Page\n") == 1


def test_names_and_comments_stay_text(browse):
    page = browse(gearcam.post(SAMPLES / "laser.toml", name=HOSTILE))
    assert page.inner_text("h1") == HOSTILE and not page.query_selector("img")
    page = browse(simulate(f"G21 G0 X1 Y1\nM0 ;{HOSTILE}\n{HOSTILE}\n", "grbl"))
    assert (
        HOSTILE in page.inner_text("#code")
        and "FAILED" in page.inner_text("#verdict")
        and not page.query_selector("img")
    )
