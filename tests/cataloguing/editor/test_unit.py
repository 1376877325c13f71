import pytest
from django.contrib.sessions.models import Session
from django.db.models.sql.compiler import SQLCompiler
from pytest_django.asserts import assertContains, assertNotContains

from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.models import ChangeSet, Institution, User
from tests.forms import PageForm
from tests.makers import described, link, make_record, make_unit

HTMX = {"HX-Request": "true", "HX-Target": "workspace"}


@pytest.fixture
def letter(collection):
    return make_unit(collection, "Brief", shelfmark="NL 1/1", dates="1921")


@pytest.fixture
def open_form(archivist_client):
    return lambda unit: PageForm(archivist_client.get(unit.get_absolute_url()))


@pytest.fixture
def save(archivist_client):
    return lambda form, unit, **fields: form.send(archivist_client, unit.get_absolute_url(), **fields)


def stored(unit):
    return Unit.objects.get(pk=unit.pk).description


def test_the_form_offers_every_number_of_the_rules(archivist_client, letter):
    page = archivist_client.get(letter.get_absolute_url())
    stock = archivist_client.get(page.context["form"].stock.url()).text.replace('\\"', '"')
    for number in range(1, 22):
        assert f'<span class="element-number">D-{number}</span>' in page.text + stock
    offered = {name for name in ELEMENTS if f'id="element-{name}"' in page.text}
    assert set(ELEMENTS) - offered == {
        n for n, e in ELEMENTS.items() if e.read_only or "item" not in (e.applies_to or ["item"])
    }


def test_saving_stores_what_was_typed_and_drops_the_draft(open_form, save, letter):
    kubin = make_record("Kubin, Alfred")
    form = open_form(letter).type("dates", "Mai–Juli 1933").type("actors", kubin.pk, "record")
    form.type("actors", ["Verfasser", "Kuvertmaler"], "roles").type("notes", "<p>geheim</p>").type(
        "notes", 1, "internal"
    )
    response = save(form, letter, headers=HTMX)
    assert response["Konvolut-Saved"] == letter.get_absolute_url()
    assert stored(letter) == letter.description | {
        "dates": [{"text": "Mai–Juli 1933", "normal": "1933-05/1933-07"}],
        "actors": [link(kubin, "Verfasser", "Kuvertmaler")],
        "notes": [{"text": "<p>geheim</p>", "internal": True}],
    }


def test_htmx_gets_the_panes_and_an_event_for_the_tree(open_form, save, letter):
    response = save(open_form(letter).type("title", "Karte"), letter, headers=HTMX)
    assertContains(response, ">Karte</h1>")
    assertNotContains(response, "<html")
    assert f'"pk": {letter.pk}' in response["HX-Trigger"]


def test_only_a_role_outside_the_list_is_marked_as_own(archivist_client, collection):
    unit = make_unit(collection, "Brief", actors=[link(make_record("Muster, Erna"), "Verfasserin", "Kuvertmalerin")])
    page = archivist_client.get(unit.get_absolute_url())
    assertContains(page, "Kuvertmalerin</span><small data-own")
    assertContains(page, "Verfasserin</span><button")


def test_d3_an_end_before_the_start_is_refused_and_all_typing_kept(open_form, save, letter):
    response = save(open_form(letter).type("dates", "1960-1931", row=1).type("title", "Neu"), letter)
    assertContains(response, 'href="#element-dates"', status_code=422)
    assertContains(response, 'id="dates-new1-text-problem"', status_code=422)
    assert all(year in response.context["form"].problems[0].message for year in ("1960", "1931"))
    again = PageForm(response)
    assert (again.typed("dates", row=1), again.typed("title")) == ("1960-1931", "Neu")
    assert stored(letter) == letter.description


def test_x2_typed_markup_stays_text(archivist_client, open_form, save, letter):
    save(open_form(letter).type("extent", "3 Bl. <i>beschädigt").type("title", "</textarea><b>"), letter)
    assert stored(letter)["extent"] == [{"text": "3 Bl. <i>beschädigt"}]
    page = archivist_client.get(letter.get_absolute_url())
    assertNotContains(page, "<i>beschädigt")
    assert PageForm(page).typed("title") == "</textarea><b>"


def test_prose_that_comes_back_with_a_refusal_is_sanitised(open_form, save, letter):
    form = open_form(letter).type("notes", "<p>a<img src=x onerror=b></p>").type("dates", "31.2.1920")
    assertContains(save(form, letter), "data-prose><p>a</p></div>", status_code=422)


def test_t3_changes_to_different_elements_are_both_kept(open_form, save, letter):
    one, other = open_form(letter), open_form(letter)
    save(one.type("title", "Neuer Titel"), letter, audience="internal")
    save(other.type("notes", "<p>Notiz</p>"), letter)
    letter.refresh_from_db()
    assert (letter.title, letter.audience) == ("Neuer Titel", "internal")
    assert letter.description["notes"] == [{"text": "<p>Notiz</p>"}]


def test_t3_a_clash_shows_both_versions_and_a_second_save_settles_it(open_form, save, letter):
    one, other = open_form(letter), open_form(letter)
    save(one.type("title", "Ihr Titel").type("extent", "1 Bl."), letter)
    response = save(other.type("title", "Mein Titel").type("notes", "<p>Notiz</p>"), letter)
    assertContains(response, "<div>Ihr Titel</div>", status_code=422)
    assert "notes" not in stored(letter)
    save(PageForm(response), letter)
    assert [stored(letter)[name][0]["text"] for name in ("title", "extent", "notes")] == [
        "Mein Titel",
        "1 Bl.",
        "<p>Notiz</p>",
    ]


def test_t3_two_different_levels_clash(open_form, save, letter):
    form = open_form(letter)
    edit_unit(letter, {}, by=SYSTEM, level="file")
    assert save(form, letter, level="class").status_code == 422
    assert Unit.objects.get(pk=letter.pk).level == "file"


def test_a_draft_is_shown_and_not_saved(open_form, save, letter):
    response = save(open_form(letter).type("title", "Entwurf"), letter, restore="1")
    assert (response.status_code, PageForm(response).typed("title")) == (200, "Entwurf")
    assert stored(letter) == letter.description


def test_the_order_of_levels_is_enforced(open_form, save, collection):
    file = make_unit(collection, "Mappe", "file")
    make_unit(file, "Heft", "file")
    assert save(open_form(file), file, level="item").status_code == 422
    assert Unit.objects.get(pk=file.pk).level == "file"


def test_an_enclosure_shows_on_both_units(archivist_client, open_form, save, collection, letter):
    diary = make_unit(collection, "Tagebuch 1921")
    save(open_form(diary).type("enclosures", letter.identifier, "unit"), diary)
    for shown, other in ((diary, letter), (letter, diary)):
        page = archivist_client.get(shown.get_absolute_url(), headers=HTMX)
        assertContains(page, f'<a href="{other.get_absolute_url()}">{other}</a>')


def test_missing_elements_and_a_repeated_shelfmark_are_pointed_out(archivist_client, collection, letter):
    twin = make_unit(collection, "Zwilling", shelfmark="NL 1/1")
    page = archivist_client.get(letter.get_absolute_url())
    assert [element.name for element in page.context["missing"]] == [
        "actors",
        "places",
        "extent",
        "resource_types",
        "languages",
    ]
    assert page.context["duplicates"] == [twin]


def test_proposals_fill_the_form_without_saving(open_form, save, collection):
    erna = make_record("Muster, Erna", elements={"history": "<p>Dichterin.</p>"})
    edit_unit(collection, {"actors": [link(erna, "Bestandsbildnerin")]}, by=SYSTEM)
    file = make_unit(collection, "Mappe", "file")
    make_unit(file, "a", **described(dates="1921", extent="1 Brief, 2 Bl.", languages="Deutsch"))
    make_unit(file, "b", **described(dates="Mai 1933", extent="2 Briefe, 3 Blatt"))
    form = open_form(file).type("resource_types", make_record("Brief", "genre").pk, "record")
    for what in ("types", "history", "sums"):
        form = PageForm(save(form, file, propose=what))
    assert stored(file) == file.description
    save(form, file)
    texts = {name: statements[0].get("text") for name, statements in stored(file).items()}
    assert (texts["content_types"], texts["carrier_types"], texts["biography"]) == (
        "Text",
        "Blatt",
        "<p>Dichterin.</p>",
    )
    assert (texts["extent"], texts["languages"]) == ("3 Briefe, 5 Bl.", "Deutsch")
    assert stored(file)["dates"][0]["normal"] == "1921/1933"


def test_a_reader_gets_no_form_and_cannot_save(client, make_user, letter):
    client.force_login(make_user("reader"))
    page = client.get(letter.get_absolute_url())
    assertContains(page, "<div>NL 1/1</div>")
    assertNotContains(page, 'id="unit-form"')
    assert client.post(letter.get_absolute_url()).status_code == 403


def test_another_institution_sees_nothing(client, make_user, letter):
    client.force_login(make_user("archivist", at=Institution.objects.create(isil="DE-2", name="Anderes")))
    assert client.get(letter.get_absolute_url()).status_code == 404
    assertNotContains(client.get("/einheiten/auswahl/?q=Brief"), letter.identifier)


def test_an_untouched_form_leaves_no_change_set(open_form, save, letter):
    before = ChangeSet.objects.count()
    assert save(open_form(letter), letter).status_code == 302
    assert ChangeSet.objects.count() == before


def test_many_links_take_no_more_queries(archivist_client, collection, django_assert_max_num_queries):
    unit = make_unit(collection, "Brief", actors=[link(make_record(f"Name {n}"), "Verfasser") for n in range(40)])
    with django_assert_max_num_queries(26):
        archivist_client.get(unit.get_absolute_url(), headers=HTMX)


def test_opening_and_saving_build_few_queries_anew(archivist_client, collection, open_form, save, monkeypatch):
    """Building a query takes longer than running it. The session and the account are Django's to fetch."""
    actors = [link(make_record("Muster, Erna"), "Verfasser")]
    first, second = (make_unit(collection, "Brief", shelfmark=mark, dates="1921", actors=actors) for mark in "AB")
    save(open_form(first).type("title", "Karte"), first, headers=HTMX)
    built, as_sql = [], SQLCompiler.as_sql
    monkeypatch.setattr(
        SQLCompiler, "as_sql", lambda self, **how: built.append(self.query.model) or as_sql(self, **how)
    )
    form = open_form(second).type("title", "Karte")
    assert built == [Session, User]
    assert "Konvolut-Saved" in save(form, second, headers=HTMX)
    assert len(built) <= 6


def test_listed_terms_are_shown_in_english_and_stay_stored_in_german(archivist_client, collection, open_form, save):
    unit = make_unit(collection, "Brief", actors=[link(make_record("Muster, Erna"), "Verfasserin", "Kuvertmalerin")])
    archivist_client.cookies["django_language"] = "en"
    page = archivist_client.get(unit.get_absolute_url())
    assertContains(page, "<span data-text>Writer</span>")
    assertContains(page, "Writer, Kuvertmalerin")
    save(open_form(unit).type("title", "Karte"), unit)
    assert stored(unit)["actors"][0]["roles"] == ["Verfasserin", "Kuvertmalerin"]


def test_a_heading_lists_what_it_holds(archivist_client, collection):
    heading = make_unit(collection, "Werke", "class")
    poem = make_unit(heading, "Gedicht <1>")
    page = archivist_client.get(heading.get_absolute_url(), headers=HTMX)
    assertContains(page, f'<a href="{poem.get_absolute_url()}">Gedicht &lt;1&gt;</a>')
