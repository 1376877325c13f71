from django.urls import reverse
from playwright.sync_api import expect

from cataloguing.operations.add_units import add_collection
from cataloguing.operations.load_demo import load_demo
from core.accounts.rights import SYSTEM
from tests.browser.editor import field
from tests.makers import described, make_unit
from tests.targets import select


def test_from_findings_to_a_kept_delivery_and_the_tektonik(page, login, make_user, assert_accessible):
    collection = load_demo()
    make_unit(collection, "Nachtrag", "file", dates="nach 1945")
    login(make_user("administrator", at=collection.institution))
    page.goto("/lieferungen/")
    page.get_by_role("link", name=collection.title).click()
    card = page.locator("#target-ddb")
    expect(card).to_have_count(0)
    page.get_by_role("button", name="Empfänger wählen").click()
    page.get_by_label("DDB und Archivportal-D").check()
    page.get_by_role("button", name="Speichern").click()
    card.get_by_text("Eine öffentliche Signatur fehlt").click()
    page.locator("#held-back summary").click()
    assert_accessible(page)
    card.get_by_role("link", name="Gemeinsam beheben").click()
    assert_accessible(page)
    page.get_by_role("button", name="Für den einen Befund").click()
    expect(page.get_by_text("1 Einheit wurde geändert.")).to_be_visible()
    expect(card).not_to_contain_text("Signatur fehlt")

    card.get_by_role("button", name="Findbuch in EAD(DDB)").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Herunterladen").click()
    assert select(download.value.path().read_bytes(), "//e:did[e:unittitle='Nachtrag']/e:unitid[not(@type)]")
    page.get_by_role("link", name="Zurück zur Lieferseite").click()
    expect(card).to_contain_text("seither unverändert")

    card.get_by_role("link", name="Tektonik gliedern").click()
    page.get_by_role("button", name="Einordnen").last.click()
    page.get_by_label("Neue Überschrift dort").fill("Wetter & Dichtung")
    page.get_by_role("button", name="Speichern").click()
    expect(page.locator(".tectonics li", has_text="Wetter & Dichtung").locator("li").last).to_contain_text(
        collection.title
    )
    assert_accessible(page)


def test_a_finding_leads_to_its_field_and_a_contradiction_is_queried(
    page, login, archivist, collection, assert_accessible
):
    make_unit(collection, "Brief", shelfmark="NL 1/1", dates="vor 1900", containers=[{"text": "4", "kind": "Rolle"}])
    login(archivist)
    for rule, element in (("other_container", "containers"), ("open_date", "dates")):
        page.goto(findings := reverse("exports:findings", args=(collection.pk, "kalliope", rule)))
        page.get_by_role("link", name="Brief").click()
        expect(field(page, element)).to_be_focused()

    page.goto(findings)
    page.get_by_label("Normalform").fill("1930/1940")
    page.get_by_role("button", name="Für den einen Befund").click()
    expect(page.get_by_role("alert")).to_contain_text("widerspricht")
    assert_accessible(page)
    page.get_by_label("Trotzdem setzen").check()
    page.get_by_role("button", name="Für den einen Befund").click()
    expect(page.get_by_text("1 Einheit wurde geändert.")).to_be_visible()


def test_the_address_follows_a_row_to_another_page_of_the_tektonik(page, login, archivist, institution, monkeypatch):
    monkeypatch.setattr("exports.deliveries.views.tectonics.ROWS_A_PAGE", 2)
    for title in ("Erster", "Zweiter", "Dritter"):
        add_collection(institution, described(title), by=SYSTEM)
    address = f"/lieferungen/tektonik/{institution.pk}/"
    login(archivist).goto(f"{address}?seite=2")
    page.get_by_role("button", name="Nach oben: Dritter").click()
    expect(page).to_have_url(address)
    expect(page.locator("#tectonics")).to_contain_text("Dritter")
