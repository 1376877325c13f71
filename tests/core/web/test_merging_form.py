"""Two people at one form, for each kind of plain form."""

from types import SimpleNamespace

import lxml.html
import pytest
from django.db import connection
from django.urls import reverse

from authority.models import Record, Relation
from authority.operations.edit_record import edit_record
from authority.operations.hide_elements import hide_elements
from authority.operations.move_records import move_records
from authority.operations.relate_records import add_relation, remove_relation
from cataloguing.arranging.shelfmarks import stored_pattern
from cataloguing.models import Unit
from cataloguing.models.accessions import Accession, Contact
from cataloguing.operations.edit_accessions import save_accession, save_contact
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.set_shelfmark_pattern import set_shelfmark_pattern
from core.accounts.rights import SYSTEM
from core.models import Institution, Site, Term, User
from core.operations.accounts import change_account
from core.operations.institutions import change_institution
from core.operations.site import change_site
from core.operations.terms import add_term, change_term
from tests.forms import PageForm
from tests.makers import make_record, make_unit

EARLIER_NOTE = "Stiefvater"


@pytest.fixture(autouse=True)
def _administrator(client, make_user):
    client.force_login(make_user("administrator"))


def case(url, field, colleague, stored, mine="Meins", theirs="Ihres", shown="Ihres", other=None):
    """`colleague(value)` changes the `field`, and `stored()` reads it. `other` is an edit of a second field."""
    return SimpleNamespace(**locals())


def row_case(url, model, pk, save, field, other):
    def stored(name=field):
        return getattr(model.objects.get(pk=pk), name)

    return case(url, field, lambda value: save(**{field: value}), stored, other=(other, "Auch", lambda: stored(other)))


def accession(collection):
    row = save_accession(Accession(institution=collection.institution), {"content": "Briefe"}, by=SYSTEM)
    url = row.get_absolute_url()
    return row_case(url, Accession, row.pk, lambda **new: save_accession(row, new, by=SYSTEM), "terms", "extent")


def contact(collection):
    row = save_contact(Contact(institution=collection.institution), {"name": "Erben"}, by=SYSTEM)
    url = row.get_absolute_url()
    return row_case(url, Contact, row.pk, lambda **new: save_contact(row, new, by=SYSTEM), "address", "phone")


def account(collection):
    user = User.objects.get()

    def save(**new):
        change_account(user, by=SYSTEM, roles={}, **new)

    return row_case(f"/verwaltung/konten/{user.pk}/", User, user.pk, save, "last_name", "first_name")


def holder(collection):
    row = collection.institution
    url = reverse("core:institution", args=[row.pk])
    return row_case(
        url, Institution, row.pk, lambda **new: change_institution(row, by=SYSTEM, **new), "name", "address"
    )


def site(collection):
    change_site(by=SYSTEM, name="Katalog")
    return row_case(reverse("core:site"), Site, 1, lambda **new: change_site(by=SYSTEM, **new), "imprint", "name")


def term(collection):
    row = add_term("roles", by=SYSTEM, label="Kuvertmaler")
    url = reverse("core:term", args=["roles", row.pk])
    return row_case(url, Term, row.pk, lambda **new: change_term(row, by=SYSTEM, **new), "english", "code")


def pattern(collection):
    def save(value):
        set_shelfmark_pattern(collection, value, by=SYSTEM)

    url = reverse("cataloguing:overview", args=[collection.pk])
    return case(url, "pattern", save, lambda: stored_pattern(collection.pk), "M #", "I #", "I #")


def level(collection):
    unit = make_unit(collection, "Brief")
    stored = Unit.objects.filter(pk=unit.pk).get
    return case(
        unit.get_absolute_url(),
        "level",
        lambda value: edit_unit(unit, {}, by=SYSTEM, level=value),
        lambda: stored().level,
        mine="class",
        theirs="file",
        shown=Unit(level="file").get_level_display(),
        other=("audience", "internal", lambda: stored().audience),
    )


def broader_term(collection):
    town, mine, theirs = (make_record(name, "place") for name in ("Bern", "Schweiz", "Kanton Bern"))
    stored = Record.objects.filter(pk=town.pk).get
    return case(
        reverse("authority:edit_record", args=[town.pk]),
        "parent",
        lambda pk: move_records([town], under=Record.objects.get(pk=pk), by=SYSTEM),
        lambda: stored().parent_id,
        mine=mine.pk,
        theirs=theirs.pk,
        shown="Kanton Bern",
        other=("status", "controlled", lambda: stored().status),
    )


def relation(route, is_row):
    erna, karl = make_record("Muster, Erna"), make_record("Muster, Karl")
    row = add_relation(erna, "parent", karl, by=SYSTEM, note=EARLIER_NOTE)
    prefix = f"relation-{row.pk}-" if is_row else ""
    return case(
        reverse(route, args=[erna.pk] if is_row else [erna.pk, row.pk]),
        f"{prefix}note",
        lambda note: add_relation(erna, "parent", karl, by=SYSTEM, note=note, replacing=Relation.objects.get()),
        lambda: Relation.objects.get().note,
        other=(f"{prefix}dates", "ab 1921", lambda: Relation.objects.get().dates),
    )


def relation_row(collection):
    return relation("authority:edit_record", is_row=True)


def relation_dialog(collection):
    return relation("authority:relate", is_row=False)


TWO_FIELDS = [accession, contact, account, holder, site, term, level, broader_term, relation_row, relation_dialog]


def opened(client, form):
    return PageForm(client.get(form.url), having=form.field)


def clashes_in(response):
    return [box.find("p").text for box in lxml.html.fromstring(response.text).find_class("element-clash")]


@pytest.mark.parametrize("make", TWO_FIELDS)
def test_changes_to_different_fields_are_both_kept(client, collection, make):
    form = make(collection)
    page, (name, typed, stored) = opened(client, form), form.other
    form.colleague(form.theirs)
    assert page.send(client, form.url, **{name: typed}).status_code == 302
    assert (form.stored(), stored()) == (form.theirs, typed)


@pytest.mark.parametrize("make", [*TWO_FIELDS, pattern])
def test_a_clash_shows_both_versions_and_a_second_save_settles_it(client, collection, make):
    form = make(collection)
    page, (name, typed, stored) = opened(client, form), form.other or ("unused", None, lambda: None)
    form.colleague(form.theirs)
    refused = page.send(client, form.url, **{form.field: form.mine, name: typed})
    assert (refused.status_code, clashes_in(refused), form.stored()) == (422, [form.shown], form.theirs)
    assert "Vergleichen Sie die beiden Fassungen" in refused.text
    PageForm(refused, having=form.field).send(client, form.url)
    assert (form.stored(), stored()) == (form.mine, typed)


@pytest.mark.parametrize("make", [*TWO_FIELDS, pattern])
def test_a_change_just_before_the_lock_is_not_overwritten(client, collection, make):
    form, waiting = make(collection), [True]
    page = opened(client, form)

    def let_the_colleague_go_first(execute, sql, *arguments):
        if sql.startswith("SAVEPOINT") and waiting and waiting.pop():
            form.colleague(form.theirs)
        return execute(sql, *arguments)

    with connection.execute_wrapper(let_the_colleague_go_first):
        refused = page.send(client, form.url, **{form.field: form.mine})
    assert (refused.status_code, form.stored()) == (422, form.theirs)
    assert PageForm(refused, having=form.field).data[form.field].strip() == str(form.mine)


def test_a_new_paragraph_alone_is_a_change(client):
    change_site(by=SYSTEM, imprint="Archiv Musterstadt")
    page = PageForm(client.get(reverse("core:site")), having="imprint")
    page.send(client, reverse("core:site"), imprint="Archiv\r\n\r\nMusterstadt")
    assert Site.current().imprint == "Archiv\n\nMusterstadt"


def test_the_choice_of_a_records_fields_keeps_what_a_colleague_has_hidden(client, institution):
    url, prefix = reverse("authority:hidden_fields"), f"at{institution.pk}"
    page = PageForm(client.get(url), having="institution")
    hide_elements(institution, ["sources"], by=SYSTEM)
    del page.data[f"{prefix}-occupations"]
    page.send(client, url)
    assert set(Institution.objects.get().hidden_record_elements) == {"occupations", "sources"}


@pytest.mark.parametrize(("typed", "notes"), [(EARLIER_NOTE, []), ("Vater", ["Vater"])])
def test_a_relation_that_a_colleague_has_removed_comes_back_only_if_it_was_edited(client, collection, typed, notes):
    form = relation_row(collection)
    page = opened(client, form)
    remove_relation(Relation.objects.get(), by=SYSTEM)
    assert page.send(client, form.url, **{form.field: typed}).status_code == 302
    assert [(one.role, one.note) for one in Relation.objects.all()] == [("parent", note) for note in notes]


def test_a_relation_that_a_colleague_has_changed_is_removed_only_once_that_was_seen(client, collection):
    form = relation_row(collection)
    mine, theirs = opened(client, form), opened(client, form)
    removal = {form.field.replace("note", "is_removed"): "on"}
    theirs.send(client, form.url, **{form.field: "Vater"})
    refused = mine.send(client, form.url, **removal)
    assert (refused.status_code, Relation.objects.get().note) == (422, "Vater")
    assert "die Sie entfernen" in refused.text and PageForm(refused).data[form.field].strip() == "Vater"
    assert PageForm(refused).send(client, form.url).status_code == 302
    assert not Relation.objects.exists()


def test_a_draft_of_an_earlier_release_does_not_publish_what_was_withdrawn_since(client):
    erna = make_record("Muster, Erna")
    url = reverse("authority:edit_record", args=[erna.pk])
    draft = PageForm(client.get(url)).type("occupations", "Malerin")
    del draft.data["status.seen"]
    edit_record(erna, {}, by=SYSTEM, is_publishable=False)
    PageForm(draft.send(client, url, restore="1")).send(client, url)
    erna.refresh_from_db()
    assert (erna.description["occupations"], erna.is_publishable) == ([{"text": "Malerin"}], False)
