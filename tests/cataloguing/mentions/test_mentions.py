import pytest
from django.urls import reverse
from lxml import html

from authority.models import Record, Relation
from authority.operations.relate_records import add_relation
from cataloguing.mentions import views
from cataloguing.mentions.spotting import Spotter, form_of, replaced
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection, add_units
from cataloguing.operations.change_files import release_files, set_captions
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, walk
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet, Institution
from tests.forms import previewed
from tests.makers import described, flag_records, link, make_record, make_unit
from tests.portraits import portray
from tests.scans import attach, pdf

pytestmark = pytest.mark.database

LIST = "/normdaten/nennungen/"


@pytest.mark.parametrize(
    ("kind", "name", "text", "expected"),
    [
        ("person", "Müller, Erna Maria", "Brief von Erna Mueller an Karl", "Brief von X an Karl"),
        ("person", "Müller, Erna Maria", "MÜLLER, Erna M.: Gedichte", "X.: Gedichte"),
        ("person", "Müller, Erna Maria", "E. M. Müllers Hut, Frau Müller", "X Hut, Frau X"),
        ("person", "Müller, Erna", "Erna Müller an Karl Müller; Müllerin", "X an Karl Müller; Müllerin"),
        ("person", "Arnim, Bettina von", "von Bettina von Arnim und von Arnim", "von X und von X"),
        ("family", "Müller (Familie)", "Fotos der Familie Müller", "Fotos der X"),
        ("body", "Loge Zur Eintracht (Bern)", "An die Loge zur Eintracht, in Eintracht", "An die X, in Eintracht"),
    ],
)
def test_a_name_is_found_in_the_forms_that_texts_give_it(kind, name, text, expected):
    spotter = Spotter([form_of(1, kind, name)], [form_of(2, "person", "Müller, Karl")])
    assert replaced(text, spotter.spots(text), "X") == expected


@pytest.fixture
def archivist(make_user):
    """One who may also change many records at once."""
    return make_user("administrator")


@pytest.fixture
def erna(collection):
    erna = make_record("Geheim, Erna", institution=collection.institution)
    letters = [described(f"Brief {n} von Erna Geheim", actors=[link(erna, "Verfasser")]) for n in range(28)]
    add_units(collection, "item", letters, by=SYSTEM)
    make_unit(collection, "Foto", contents="<p>Mit <em>Erna</em> Geheim am See</p>")
    karl = make_record("Offen, Karl", elements=described(history="<p>Freund von Erna Geheim</p>"))
    add_relation(karl, "spouse", name="Ida Offen", note="Trauzeugin war Erna Geheim", by=SYSTEM)
    return erna


def withdraw(client, record):
    address = f"{reverse('authority:bulk')}?record={record.pk}"
    _shown, confirmed = previewed(client, address, {"action": "flags", "is_publishable": "no"})
    return client.post(address, confirmed, follow=True)


def rows(response):
    return [" ".join(cell.text_content().split()) for cell in html.fromstring(response.text).xpath("//td[2]")]


def ticked(response):
    return html.fromstring(response.text).xpath("//input[@name='text'][@checked]/@value")


def public_texts(collection):
    karl = Record.objects.get(name="Offen, Karl")
    history = [statement for statement in karl.description["history"] if "internal" not in statement]
    return repr([[unit.description for unit in walk(collection, Edition.PUBLIC)], history, Relation.objects.get().note])


def test_withdrawing_lists_the_texts_and_one_undoable_step_rewords_them(archivist_client, archivist, collection, erna):
    page = withdraw(archivist_client, erna)
    assert (page.request["PATH_INFO"], len(ticked(page))) == (LIST, 31)
    before = public_texts(collection)
    done = archivist_client.post(LIST, {"text": ticked(page), "wording": "<N. N.>", "reword": "1"}, follow=True)
    assert "31 Texte wurden umformuliert" in done.text
    assert rows(done) == []
    after = public_texts(collection)
    assert "Geheim" not in after
    assert all(text in after for text in ("Brief 27 von <N. N.>", "Mit <em>&lt;N. N.&gt;</em> am See", "war <N. N.>"))
    undo(ChangeSet.objects.first(), by=archivist)
    assert public_texts(collection) == before
    assert "31 öffentliche Texte enthalten diesen Namen noch" in archivist_client.get(erna.get_absolute_url()).text


def test_hiding_reaches_beyond_the_page_and_leaves_what_has_changed(archivist_client, collection, erna, monkeypatch):
    monkeypatch.setattr(views, "MOST_SHOWN", 5)
    page = withdraw(archivist_client, erna)
    edit_unit(Unit.objects.get(title="Brief 0 von Erna Geheim"), described("Karte von Erna Geheim"), by=SYSTEM)
    done = archivist_client.post(LIST, {"text": ticked(page), "further": "1", "hide": "1"}, follow=True)
    assert rows(done) == ["Karte von Erna Geheim", "Trauzeugin war Erna Geheim Er lässt sich nur umformulieren."]
    assert "blieben stehen" in done.text
    assert public_texts(collection).count("Geheim") == 2


def test_the_list_holds_only_public_texts_and_those_of_other_institutions_only_to_read(client, make_user, collection):
    erna = make_record("Geheim, Erna", institution=collection.institution)
    elsewhere = described("Erna Geheim", shelfmark=[{"text": "Tresor 77", "internal": True}])
    other = add_collection(Institution.objects.create(isil="DE-2", name="B"), elsewhere, by=SYSTEM, audience="external")
    make_unit(collection, "Akte Erna Geheim", audience="internal")
    make_unit(collection, "Streng geheim", notes=[{"text": "Erna Geheim", "internal": True}], location="Erna Geheim")
    make_unit(collection, "An Frau Geheim", actors=[link(erna, "Adressat", as_found="Erna Geheim")])
    flag_records([erna.pk], {"is_publishable": False}, by=SYSTEM)
    client.force_login(make_user("archivist"))
    page = client.get(LIST)
    assert rows(page) == [
        "Erna Geheim Dieser Text gehört einer anderen Einrichtung. Bitten Sie sie, ihn zu ändern.",
        "An Frau Geheim",
        "Streng geheim Hier kann jemand anderes gemeint sein.",
    ]
    assert (f"/katalog/einheit/{other.identifier}/" in page.text, "Tresor" in page.text) == (True, False)
    assert len(keys := ticked(page)) == 1
    assert client.post(LIST, {"text": keys, "wording": " ", "reword": "1"}).status_code == 422
    client.force_login(make_user("reader"))
    assert ticked(client.get(LIST)) == []
    assert client.post(LIST, {"text": keys, "hide": "1"}).status_code == 403
    client.force_login(make_user("archivist", "b", at=other.institution))
    assert rows(client.get(f"{LIST}?record={erna.pk}")) == []


def test_captions_and_credits_are_listed_and_reworded_or_withdrawn(archivist_client, client, make_user, collection):
    erna = make_record("Geheim, Erna", institution=collection.institution)
    letter = make_unit(collection, "Foto", actors=[link(erna, "Verfasser")])
    shown, internal = attach(letter, pdf(2), "a.pdf")
    release_files(letter, [shown.pk], by=SYSTEM)
    set_captions(letter, {shown.pk: "Erna Geheim am See", internal.pk: "Erna Geheim daheim"}, by=SYSTEM)
    portray(make_record("Offen, Karl"), collection.institution, credit="Foto: Erna Geheim", is_public=True)
    page = withdraw(archivist_client, erna)
    assert [row.partition(" Wer ")[0] for row in rows(page)] == ["Erna Geheim am See", "Foto: Erna Geheim"]
    assert (
        "Beschriftung einer öffentlichen Seite"
        in archivist_client.get(reverse("exports:delivery", args=[collection.pk])).text
    )

    def public():
        return [*gate.public_attachments().values_list("label"), *gate.public_portraits().values_list("credit")]

    archivist_client.post(LIST, {"text": ticked(page), "wording": "N. N.", "reword": "1"})
    assert public() == [("N. N. am See",), ("Foto: N. N.",)]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    archivist_client.post(LIST, {"text": ticked(page), "hide": "1"})
    assert public() == []
    undo(ChangeSet.objects.first(), by=SYSTEM)
    client.force_login(make_user("trainee"))
    page = client.get(LIST)
    assert (len(rows(page)), ticked(page)) == (2, [])
