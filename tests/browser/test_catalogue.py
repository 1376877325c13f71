import re
from io import StringIO

from django.core.management import call_command
from playwright.sync_api import expect

from core.accounts.rights import SYSTEM
from core.operations.site import change_site


def test_a_researcher_browses_searches_and_orders(new_page, live_server, assert_accessible, console_errors):
    call_command("load_demo", stdout=StringIO())
    page, requested = new_page(permissions=["clipboard-read", "clipboard-write"]), []
    change_site(by=SYSTEM, tile_url=f"{live_server.url}/tiles/{{z}}/{{x}}/{{y}}.png")
    page.route("**/tiles/**", lambda route: route.fulfill(status=204))
    page.on("request", lambda request: requested.append(request.url))

    def follow(name, role="link"):
        with page.expect_navigation():
            page.get_by_role(role, name=name).first.click()

    def check():
        assert_accessible(page)
        page.set_viewport_size({"width": 375, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, page.url
        assert_accessible(page)
        page.set_viewport_size({"width": 1366, "height": 800})

    page.goto("/katalog/")
    check()
    follow("Nachlass Ottilie Wolkenstieg")
    for branch in ("Korrespondenzen", "Briefwechsel mit Kasimir"):
        page.get_by_role("button", name=f"Untergeordnetes zeigen: {branch}").click()
    follow("Postkarte von Kasimir")
    page.get_by_role("button", name="Kopieren").click()
    expect(page.locator("#toasts")).to_contain_text("kopiert")
    assert page.evaluate("navigator.clipboard.readText()").endswith(page.url)
    page.get_by_role("button", name="Merken").click()
    expect(page.locator(".tally")).to_have_text("1")
    check()
    follow("Federlein, Kasimir")
    check()
    follow(re.compile("^Korrespondenz$"))
    page.get_by_text("Als Tabelle").last.click()
    check()
    page.set_viewport_size({"width": 375, "height": 700})
    page.reload()
    name = page.locator(".network").get_by_text("Wolkenstieg, O.").bounding_box()
    assert 0 < name["x"] < name["x"] + name["width"] < 375
    page.set_viewport_size({"width": 1366, "height": 800})
    follow("Merkliste")
    expect(page.locator("h3")).to_have_text(["Postkarte von Kasimir Federlein an Ottilie Wolkenstieg"])
    check()

    page.goto("/katalog/suche/?q=Federlein")
    held, steps = [], page.evaluate("history.length")
    page.route("**/merkliste/aendern/", lambda route: held.append(route), times=1)
    for _tap in range(3):
        page.locator("[name=merken]:visible").first.click()
    expect(page.locator(".keep[aria-busy]")).to_have_count(3)
    held[0].continue_()
    expect(page.locator(".tally")).to_have_text("4")
    assert page.evaluate("history.length") == steps
    page.route("**/merkliste/aendern/", lambda route: route.abort())
    page.locator("[name=merken]:visible").first.click()
    expect(page.locator("#toasts")).to_contain_text("ließ sich nicht ändern")
    expect(page.locator(".keep .is-listed:visible")).to_have_count(4)
    console_errors[:] = [error for error in console_errors if "ERR_FAILED" not in error]
    page.unroute("**/merkliste/aendern/")
    page.route("**/merkliste/aendern/", lambda route: held.append(route), times=1)
    page.locator("[name=entfernen]:visible").first.click()
    page.get_by_role("link", name="Merkliste").click()
    expect(page.locator("a[aria-busy]")).to_contain_text("Merkliste")
    held[1].continue_()
    expect(page.locator("h1")).to_have_text("Merkliste")
    expect(page.locator("h3")).to_have_count(3)

    page.set_viewport_size({"width": 375, "height": 667})
    page.goto("/katalog/suche/?modus=felder")
    page.get_by_label("Titel").fill("Brief")
    follow("Suchen", "button")
    expect(page.locator("ol.found h3").first).to_be_in_viewport()
    page.set_viewport_size({"width": 1366, "height": 800})
    page.goto("/katalog/suche/?modus=briefe")
    page.get_by_label("Briefe von").fill("feder")
    expect(page.locator("datalist option")).to_have_attribute("value", "Federlein, Kasimir")
    follow("Suchen", "button")
    check()
    follow("Auf der Karte")
    expect(page.locator(".leaflet-tooltip").first).to_be_visible()
    check()
    with page.expect_navigation():
        page.locator("#map .place").first.click()
    expect(page.locator(".filter")).to_have_count(1)
    for address in ("register/?ab=W", "thesaurus/"):
        page.goto(f"/katalog/{address}")
        check()
    assert [url for url in requested if not url.startswith((live_server.url, "data:"))] == []
    scripts = {url.partition("/js/")[2] for url in requested if "/js/" in url}
    assert {name for name in scripts if not name.startswith("portal/")} == {"site.js", "keys.js", "request.js"}

    page = new_page(java_script_enabled=False)
    page.goto("/katalog/karte/")
    follow("Husum:")
    follow("Merken", "button")
    expect(page.locator(".tally")).to_have_text("1")
