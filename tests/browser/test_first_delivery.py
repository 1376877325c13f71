"""The main job, on a real server with an empty home: from the first visit to a file that Kalliope takes."""

import os
import re
import subprocess
import sys

import pytest
from lxml import etree
from playwright.sync_api import expect

from tests.conftest import PASSWORD, ROOT


@pytest.fixture
def site(tmp_path, gnd):
    settings = {"KONVOLUT_HOME": str(tmp_path / "home"), "KONVOLUT_GND_URL": gnd.url}
    left_out = ("DATABASE_URL", "DJANGO_SETTINGS_MODULE", "KONVOLUT_URL")
    environment = {name: value for name, value in os.environ.items() if name not in left_out} | settings
    command = [sys.executable, ROOT / "manage.py", "serve", "--port", "0"]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://\S+", server.stdout.readline())[0]
        finally:
            server.terminate()


def pick_from_gnd(page, element, text, name):
    picker = page.locator(f"#element-{element} [role=combobox]")
    picker.fill(text)
    page.get_by_role("option", name=re.compile(f"{name}.*GND")).first.click()
    expect(page.locator(f"#element-{element} .picker-gnd")).to_be_visible()


def test_from_an_empty_home_to_a_kalliope_file(browser, site, tool, tmp_path):
    with browser.new_context(locale="de-DE", viewport={"width": 1366, "height": 800}) as context:
        page = context.new_page()
        page.goto(site)
        account = {"username": "erna", "password": PASSWORD, "repeated": PASSWORD}
        for name, value in ({"name": "Musterarchiv", "isil": "DE-MUS-000001"} | account).items():
            page.fill(f"[name={name}]", value)
        page.locator("main .primary").click()

        page.get_by_role("link", name="Neuer Bestand").click()
        page.get_by_role("textbox", name="Titel").fill("Nachlass Johann Justinus Gebauer")
        page.get_by_role("textbox", name="Signatur").fill("NL 1")
        pick_from_gnd(page, "actors", "Gebauer", "Gebauer, Johann Justinus")
        page.get_by_role("button", name="Bestand anlegen").click()

        page.get_by_role("treeitem", name="Korrespondenzen").click()
        expect(page.locator("h1")).to_have_text("Korrespondenzen")
        page.locator("#add-menu summary").click()
        page.get_by_role("link", name="Konvolut", exact=True).last.click()
        expect(page.locator("h1")).to_have_text("Neu: Konvolut")
        page.get_by_role("textbox", name="Titel").fill("Briefe an den Verleger")
        page.keyboard.press("Control+s")
        expect(page.locator("h1")).to_have_text("Briefe an den Verleger")

        page.locator("#add-menu summary").click()
        page.get_by_role("link", name="Brief", exact=True).click()
        pick_from_gnd(page, "writers", "Goethe", "Goethe, Johann Wolfgang von")
        pick_from_gnd(page, "addressees", "Gebauer", "Gebauer, Johann Justinus")
        page.get_by_role("textbox", name="Zeitangabe").fill("3.4.[17]71")
        page.get_by_role("textbox", name="Umfang").fill("3 Bl. <i>beschädigt")
        page.keyboard.press("Control+s")
        title = "Brief von Johann Wolfgang von Goethe an Johann Justinus Gebauer"
        expect(page.locator("h1")).to_have_text(title)

        page.get_by_role("link", name="Liefern", exact=True).click()
        expect(page.get_by_text("Unter diesem Systematikpunkt steht nichts")).to_be_visible()
        page.once("dialog", lambda dialog: dialog.accept())
        page.get_by_role("button", name="Bestand veröffentlichen").click()
        page.get_by_role("button", name="EAD für Kalliope").click()
        with page.expect_download() as download:
            page.get_by_role("link", name="Herunterladen").first.click()
        download.value.save_as(file := tmp_path / "kalliope.xml")

    checked = tool("check-ead", file, "--profile", "kalliope")
    assert checked.returncode == 0, checked.stdout
    (letter,) = etree.parse(file).iterfind(".//{*}c[@level='file']/{*}c[@level='item']")
    assert letter.findtext(".//{*}unittitle") == title
    assert letter.findtext(".//{*}extent") == "3 Bl. <i>beschädigt"
    assert letter.find(".//{*}persname[@role='Verfasser']").get("authfilenumber") == "118540238"
    assert letter.find(".//{*}persname[@role='Adressat']").get("source") == "GND"
