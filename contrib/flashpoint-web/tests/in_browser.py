"""What the tests do on the page. With SCREENSHOTS set to a folder, they leave pictures there."""

import io
import os
import shutil
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from reportlab.pdfgen.canvas import Canvas

import flashpoint

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
WAIT_MS = 25_000
expect.set_options(timeout=WAIT_MS)

DESKTOP, PHONE = {"width": 1200, "height": 800}, {"width": 360, "height": 700}
SHEET = """SECTION 1: Identification
Product name: Glass cleaner
SECTION 3: Composition/information on ingredients
Chemical name    CAS No.      Weight %    Exposure limit
Ethanol          64-17-5      60 - 70     1000 ppm
Water            7732-18-5    30 - 40
SECTION 4: First aid measures
SECTION 9: Physical and chemical properties
Flash point: 70 °C (closed cup)
SECTION 10: Stability and reactivity"""


def click(within, name):
    within.get_by_role("button", name=name).first.click()


def settle(page):
    expect(page.locator("[aria-busy=true]")).to_have_count(0)


def look(page, name, *, on_a_phone_too=False):
    """Check that anyone can use it. The phone has the dark theme."""
    settle(page)
    for viewport, theme in [(PHONE, "dark"), (DESKTOP, "light")][not on_a_phone_too :]:
        page.set_viewport_size(viewport)
        page.emulate_media(color_scheme=theme)
        found = Axe().run(page)
        assert found.violations_count == 0, found.generate_report()
        assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder, f"{name}-{theme}.png"), full_page=True)


def fill_in(page, *texts, key="Tab"):
    for text in texts:
        page.keyboard.type(str(text))
        page.keyboard.press(key)


def type_rows(page, amounts, key="Tab"):
    """By the keyboard alone."""
    click(page, "Type the ingredients")
    for name, amount in amounts.items():
        fill_in(page, name, amount, key=key)


def paste(page, text, into="#pasted"):
    page.locator(into).evaluate(
        """(field, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text", text);
            field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true, bubbles: true }));
        }""",
        text,
    )


def drop(page, name, content):
    page.locator("#file").set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def downloaded(page, name):
    with page.expect_download() as download:
        click(page, name)
    return Path(download.value.path()).read_bytes()


def names(page):
    return page.locator(".name").evaluate_all("(fields) => fields.map((field) => field.value)")


def celsius(amounts, components=(), **config):
    declared = [*components, *(name for name in amounts if name not in [each["name"] for each in components])]
    document = {"components": declared, "mixture": {"basis": "mass", "amounts": amounts}, **config}
    return flashpoint.compose(document).estimate().flash_point_C


def shows(page, value, unit="C"):
    expect(page.locator(".number")).to_have_text(f"{value:.1f} °{unit}")


def pdf_of(text):
    canvas = Canvas(pdf := io.BytesIO())
    canvas.setFont("Courier", 10)
    for number, line in enumerate(text.splitlines()):
        canvas.drawString(40, 760 - 18 * number, line)
    canvas.save()
    return pdf.getvalue()


def add_test(page, typed):
    if not page.locator("#measured").is_visible():
        page.locator("#calibrate summary").click()
    page.get_by_label("Closed-cup result").fill(typed)
    click(page, "Add the test")
    settle(page)
