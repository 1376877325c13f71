from playwright.sync_api import expect

from authority.models import Record
from authority.operations.relate_records import add_relation
from cataloguing.models import Link
from core.accounts.rights import SYSTEM
from tests.makers import link, make_record, make_unit


def pick(page, label, text, option):
    page.get_by_role("combobox", name=label).fill(text)
    page.get_by_role("option", name=option).first.click()
    expect(page.get_by_role("combobox", name=label)).to_have_attribute("aria-expanded", "false")


def test_a_new_actor_with_a_relation(page, login, archivist, assert_accessible):
    make_record("Muster, Karl", dates="1860-1931")
    login(archivist).goto("/normdaten/")
    assert_accessible(page)
    page.get_by_text("Neuer Normdatensatz").click()
    page.get_by_role("link", name="Person", exact=True).click()
    expect(page.locator("#element-name [name$='.text']")).to_be_focused()
    page.keyboard.type("Muster, Erna")
    page.locator("#element-existence [name$='.text']").fill("1890-1962")
    assert_accessible(page)
    page.get_by_role("button", name="Weitere Beziehung").click()
    row = page.get_by_role("group", name="Beziehung").last
    row.get_by_label("Rolle").select_option(label="Geschwister")
    row.get_by_role("combobox", name="In Beziehung zu").fill("Muster, Otto (1892-1917)")
    page.keyboard.press("Enter")
    page.keyboard.press("Control+s")
    expect(page.get_by_role("heading", level=1)).to_have_text("Muster, Erna (1890-1962)")
    expect(page.get_by_role("row", name="Geschwister Muster, Otto (1892-1917)")).to_be_visible()

    page.get_by_role("button", name="Beziehung anlegen").click()
    page.get_by_label("Rolle").select_option(label="Elternteil")
    pick(page, "In Beziehung zu", "karl must", "Muster, Karl")
    page.locator("dialog [name=dates]").fill("31.2.1890")
    page.get_by_role("button", name="Speichern").click()
    expect(page.locator("dialog [name=dates]")).to_have_attribute("aria-invalid", "true")
    assert_accessible(page)
    page.locator("dialog [name=dates]").fill("ab 1890")
    page.get_by_role("button", name="Speichern").click()

    page.locator(".relation-graph").get_by_role("link", name="Elternteil: Muster, Karl").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Muster, Karl (1860-1931)")
    expect(page.get_by_role("row", name="Kind Muster, Erna (1890-1962) ab 1890")).to_be_visible()
    assert_accessible(page)


def test_m1_a_merge_and_its_undo(page, login, make_user, collection, assert_accessible):
    p = make_record("Kubin, Alfred", dates="1877-1959", elements={"occupations": "Zeichner"})
    q = make_record("Kubin, A.", elements={"occupations": "Schriftsteller"})
    make_unit(collection, "Brief 1", actors=[link(p, "Verfasser"), link(q, "Erwähnte Person")])
    make_unit(collection, "Brief 2", actors=[link(q, "Adressat")])
    login(make_user("authority_editor")).goto("/normdaten/dubletten/")
    page.get_by_role("button", name="Dubletten suchen").click()
    expect(page.get_by_role("cell", name="Vorname abgekürzt")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="Zusammenführen").click()
    page.locator("label", has_text="Schriftsteller").click()
    assert_accessible(page)
    page.get_by_role("button", name="Zusammenführen").click()
    expect(page.get_by_role("heading", name="Keine offenen Paare")).to_be_visible()
    assert Record.objects.get().description["occupations"] == [{"text": "Schriftsteller"}]
    assert sorted(p.links.values_list("role", flat=True)) == ["adressat", "erwahnt", "verfasser"]

    page.get_by_role("button", name="Rückgängig").click()
    expect(page.get_by_role("link", name="Kubin, A.", exact=True)).to_be_visible()
    assert Link.objects.filter(record=q).count() == 2
    page.get_by_role("link", name="Kubin, A.", exact=True).click()
    page.get_by_role("link", name="Adressat").click()
    expect(page.locator("#units tbody tr")).to_have_count(1)
    expect(page.locator("#units tbody")).to_contain_text("Brief 2")
    assert_accessible(page)


def test_requirements_14_28_rearrange_the_thesaurus_and_pick_from_it(
    page, login, make_user, collection, assert_accessible
):
    country = make_record("Schweiz", "place", is_linkable=False)
    city, lane = make_record("Bern", "place", parent=country), make_record("Marktgasse", "place")
    add_relation(city, "see_also", make_record("Köniz", "place"), by=SYSTEM)
    login(make_user("administrator")).goto("/normdaten/thesaurus/")
    page.get_by_role("link", name="Schweiz", exact=True).press("ArrowRight")
    page.locator(f"#term-{lane.pk}").drag_to(page.locator(f"#term-{city.pk}"))
    expect(page.locator(f"#term-{city.pk} + ul")).to_contain_text("Marktgasse")
    assert_accessible(page)

    page.get_by_role("checkbox", name="Schweiz").check()
    page.get_by_role("button", name="Verschieben").click()
    page.get_by_role("button", name="Aus dem Thesaurus wählen").click()
    page.locator("[data-term-dialog]").get_by_role("searchbox").fill("marktg")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Marktgasse").click()
    expect(page.get_by_role("combobox", name="Neuer Oberbegriff")).to_have_value("Marktgasse")
    page.get_by_role("button", name="Dorthin verschieben").click()
    expect(page.locator("dialog")).to_contain_text("nicht unter sich selbst")
    page.keyboard.press("Escape")
    page.get_by_role("checkbox", name="Schweiz").uncheck()
    page.get_by_role("checkbox", name="Köniz").check()
    page.get_by_role("button", name="Verschieben").click()
    page.get_by_label("Oder eine Überschrift").select_option(label="Schweiz")
    assert_accessible(page)
    page.get_by_role("button", name="Dorthin verschieben").click()
    expect(page.locator(f"#term-{country.pk} + ul .record-name")).to_have_text(["Bern", "Köniz"])

    page.goto(make_unit(collection, "Foto").get_absolute_url())
    page.locator("#element-places [role=combobox]").first.press("Alt+ArrowDown")
    page.get_by_role("button", name="Unterbegriffe: Schweiz").click()
    page.get_by_role("button", name="Unterbegriffe: Bern").click()
    expect(page.locator("dialog [data-pick-record]")).to_have_text(["Bern", "Marktgasse", "Köniz"])
    assert_accessible(page)
    page.get_by_role("button", name="Marktgasse").click()
    expect(page.locator("#element-places [role=combobox]").first).to_have_value("Marktgasse")


def test_from_the_list_to_a_bulk_change_a_deletion_and_an_accession(
    page, login, make_user, collection, assert_accessible
):
    erna, karl = make_record("Musster, Erna"), make_record("Musster, Karl", elements={"variant_names": "Karli"})
    make_unit(collection, "Brief", actors=[link(karl, "Verfasser")])
    login(make_user("administrator")).goto("/normdaten/register/")
    assert_accessible(page)
    page.get_by_role("link", name="Normdatensätze").click()
    page.get_by_label("Alle auf dieser Seite").check()
    page.get_by_role("button", name="Ändern").click()
    page.get_by_label("Suchen nach").fill("Musster")
    page.get_by_label("Ersetzen durch").fill("Muster")
    page.get_by_role("button", name="Vorschau").click()
    expect(page.locator("ins")).to_have_text(["Muster", "Muster"])
    assert_accessible(page)
    page.get_by_role("button", name="2 Normdatensätze ändern").click()

    page.get_by_role("checkbox", name="Muster, Karl").check()
    page.get_by_role("button", name="Löschen").click()
    page.get_by_label("Ein anderer Normdatensatz").check()
    pick(page, "Übernehmender Normdatensatz", "erna", "Muster, Erna")
    page.locator("dialog").get_by_role("button", name="Löschen").click()
    expect(page.locator("#units")).to_contain_text("Brief")

    page.get_by_role("link", name="Zugänge").click()
    page.get_by_role("link", name="Neuer Zugang").click()
    page.get_by_label("Inhalt des Zugangs").fill("Drei Kisten")
    pick(page, "Mit einem Normdatensatz", "erna", "Muster, Erna")
    page.get_by_role("button", name="Speichern").click()
    expect(page.get_by_role("button", name="Löschen")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="Muster, Erna").click()
    expect(page).to_have_url(erna.get_absolute_url())
    expect(page.get_by_role("main")).to_contain_text("Drei Kisten")
