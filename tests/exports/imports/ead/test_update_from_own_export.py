"""An export of ours that comes back gives just what someone has changed in it."""

import re
from types import SimpleNamespace

import pytest

from authority.models import Record
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from cataloguing.models import Unit
from cataloguing.operations.add_letter import add_letter
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.history.undo import undo
from core.models import ChangeSet
from exports.imports.ead.topics import TOPICS, WARNING_TOPICS
from exports.operations.arrange_tectonics import place, tectonics_of
from tests.exports.finding_aids import ISIL, c, finding_aid, said, unit
from tests.makers import described, link, make_record, make_unit, titles_in
from tests.targets import give_settings, made

RIGHTS = "https://rightsstatements.org/vocab/InC/1.0/"
EXACT = ["kalliope", "ddb", "full"]
FORMS = [*EXACT, "returned"]
typed_or_imported = pytest.mark.parametrize("papers", ["typed", "imported"], indirect=True)


def as_kalliope_returns(text):
    """Without our mark, and with its own heads, its own spelling of days and its own numbers for names."""
    text = re.sub(r"<profiledesc>.*?</profiledesc>", "", text, flags=re.DOTALL)
    text = text.replace(">Inhalt<", ">Inhaltsangabe<").replace(">Administrative Daten<", ">Steuerfelder<")
    text = text.replace("<persname ", '<persname encodinganalog="DE-611-PS-1" ').replace(">3.4.1921", ">03.04.1921")
    return text.replace('<unittitle label="Titel">', "<unittitle>")


def export(top, form):
    give_settings()
    text = made("kalliope" if form == "returned" else form, now(top)).decode()
    return as_kalliope_returns(text) if form == "returned" else text


def now(one):
    return Unit.objects.get(pk=one.pk)


def edit(one, audience=None, **elements):
    edit_unit(now(one), described(**elements), by=SYSTEM, **({"audience": audience} if audience else {}))


def everything():
    return {one.pk: one.draft() for one in Unit.objects.all()}


def changed(text, old, new):
    assert old in text
    return text.replace(old, new)


def component(text, one):
    """The `c` of a unit without children."""
    return re.search(rf'<c [^>]*id="[^"]*{one.identifier}".*?</c>', text, flags=re.DOTALL)[0]


def topics(ead):
    return {topic for topic, text in TOPICS.items() if text in ead.report}


def warnings(ead):
    return topics(ead) & set(WARNING_TOPICS)


@pytest.fixture
def papers(request, ead, institution):
    give_settings()
    if getattr(request, "param", "typed") == "typed":
        top = add_collection(
            institution, described("Nachlass Muster", shelfmark="NL 1"), by=SYSTEM, audience="external"
        )
        folder = make_unit(top, "Mappe", "file")
        letter, card = make_unit(folder, "Brief"), make_unit(folder, "Karte")
    else:
        items = c("brief", "Brief", level="item"), c("karte", "Karte", level="item")
        ead.load(finding_aid(c("mappe", "Mappe", *items), did="<unitid>NL 1</unitid>"))
        top, folder, letter, card = map(unit, ("nl1", "mappe", "brief", "karte"))
    namesake, meier, secret = (make_record(name) for name in ("Meier, Anna", "Meier, Anna", "Geheim, Gerd"))
    edit(card, actors=[link(namesake, "Verfasser")])
    edit(
        letter,
        actors=[link(secret, "Adressat", internal=True), link(meier, "Absender", note="laut Stempel")],
        closure=[{"years": "150", "after": "creation"}],
        dates=[{"text": "3.4.1921", "remark": "ermittelt"}, {"text": "1920", "kind": "Eingang"}],
        extent=[{"text": "2 Bl."}, {"text": "1 Foto", "internal": True}, {"text": "1 Umschlag"}],
        digital_copies=[{"url": "https://example.org/1", "text": "Vorderseite", "rights": RIGHTS}],
        access="Nur im Lesesaal",
        contents=[
            {"text": "<p>Dank</p><ul><li>für <strong>Bücher</strong> und Blumen</li></ul>", "heading": "Regest"},
            {"text": "<p>Vertraulich</p>", "internal": True},
            {"text": "<p>Grüße</p>"},
        ],
        location="Regal 4",
    )
    edit(folder, shelfmark="NL 1/1")
    return SimpleNamespace(top=top, folder=folder, letter=letter, card=card, meier=meier, namesake=namesake)


@typed_or_imported
@pytest.mark.parametrize("form", FORMS)
def test_an_older_export_changes_nothing_and_says_so(ead, papers, form):
    hidden = make_unit(papers.folder, "Entwurf", audience="internal")
    doomed = make_unit(papers.folder, "Doppelt")
    older = export(papers.top, form)
    edit(papers.letter, title="Langer Brief", closure=[], extent="3 Bl.")
    edit_record(papers.meier, described(name="Meyer, Anna"), by=SYSTEM)
    merge_records(papers.namesake, into=make_record("Maier, A."), by=SYSTEM)
    edit(papers.card, audience="internal")
    edit(hidden, audience="external")
    move_units([now(papers.card)], papers.folder, by=SYSTEM, first=True)
    delete_units([doomed], by=SYSTEM)
    make_unit(papers.folder, "Neu")
    last = ChangeSet.objects.first()
    ead.load(older, "--update")
    assert ChangeSet.objects.first() == last
    assert {"repeated", "gone_since", "not_in_file"} <= topics(ead) and not warnings(ead)
    assert all(title in ead.report for title in ("Langer Brief", "Karte", "Doppelt", "Neu"))


@typed_or_imported
@pytest.mark.parametrize("form", FORMS)
def test_corrections_leave_all_else_in_their_elements(ead, papers, form):
    text, wanted = export(papers.top, form), everything()
    letter = wanted[papers.letter.pk].description
    for old, new, element, number in (
        (">Brief<", ">Eilbrief<", "title", 0),
        ("1 Umschlag", "1 Kuvert", "extent", 2),
        ("Vorderseite", "Rückseite", "digital_copies", 0),
        ("im Lesesaal", "nach Anmeldung", "access", 0),
        ("Blumen", "Rosen", "contents", 0),
        ("Grüße", "Beste Wünsche", "contents", 2),
    ):
        text = changed(text, old, new)
        letter[element][number]["text"] = letter[element][number]["text"].replace(old.strip("<>"), new.strip("<>"))
    for _time in range(2):
        ead.load(text, "--update")
        assert everything() == wanted and not warnings(ead)
    assert find_damage() == []


@pytest.mark.parametrize("form", FORMS)
def test_a_corrected_date_keeps_its_remark_and_moves_the_closure(ead, papers, form):
    ead.load(changed(export(papers.top, form), ".1921", ".1922"), "--update")
    first, second = said(papers.letter.identifier, "dates")
    assert (first["normal"], first["remark"], second["kind"]) == ("1922-04-03", "ermittelt", "Eingang")
    assert said(papers.letter.identifier, "closure") == [{"years": "150", "after": "creation", "until": "2072-12-31"}]


@pytest.mark.parametrize("form", FORMS)
def test_an_added_name_leaves_the_links_that_are_there(ead, papers, form):
    text, before = export(papers.top, form), said(papers.letter.identifier, "actors")
    edit_record(papers.meier, described(name="Meyer, Anna"), by=SYSTEM)
    old = component(text, papers.letter)
    name = '<controlaccess><persname role="Erwähnt">Neu, Nora</persname></controlaccess></c>'
    ead.load(changed(text, old, old.replace("</c>", name)), "--update")
    assert said(papers.letter.identifier, "actors") == [*before, link(Record.objects.get(name="Neu, Nora"), "Erwähnt")]
    assert Record.objects.filter(kind="person").count() == 4 and not warnings(ead)


@pytest.mark.parametrize("form", ["kalliope", "full", "returned"])
def test_a_changed_role_stays_with_the_very_record(ead, papers, form):
    text = export(papers.top, form)
    old = component(text, papers.letter)
    ead.load(changed(text, old, re.sub('role="(Verfasser|Absender)"', 'role="Erwähnt"', old)), "--update")
    assert said(papers.letter.identifier, "actors")[1:] == [link(papers.meier, "Erwähnt", note="laut Stempel")]


@pytest.mark.parametrize("form", FORMS)
def test_only_what_both_have_changed_is_marked(ead, papers, form):
    text = export(papers.top, form)
    edit(papers.letter, extent=[{"text": "3 Bl."}, {"text": "1 Umschlag"}, {"text": "1 Siegel"}])
    ead.load(text := changed(text, "1 Umschlag", "1 Kuvert"), "--update")
    assert [one["text"] for one in said(papers.letter.identifier, "extent")] == ["3 Bl.", "1 Kuvert", "1 Siegel"]
    assert not warnings(ead)
    edit(papers.card, title="Postkarte")
    ead.load(changed(text, ">Karte<", ">Ansicht<"), "--update")
    assert now(papers.card).title == "Ansicht" and warnings(ead) == {"overwritten"}
    assert [one["text"] for one in said(papers.letter.identifier, "extent")] == ["3 Bl.", "1 Kuvert", "1 Siegel"]


@typed_or_imported
@pytest.mark.parametrize("form", FORMS)
def test_a_corrected_file_that_comes_again_undoes_no_work(ead, papers, form):
    text = export(papers.top, form)
    for old, new in ((">Brief<", ">Eilbrief<"), (">Karte<", ">Ansicht<"), ("Blumen", "Rosen")):
        text = changed(text, old, new)
    old = component(text, papers.card)
    text = changed(text, old, old + c(None, "Beilage", level="item"))
    edit(papers.folder, title="Umschlag")
    ead.load(text, "--update")
    assert titles_in(papers.folder) == ["Eilbrief", "Ansicht", "Beilage"]
    undo(ChangeSet.objects.first(), by=SYSTEM)
    ead.load(text, "--update")
    assert titles_in(papers.folder) == ["Eilbrief", "Ansicht", "Beilage"]
    edit(papers.card, title="Postkarte")
    before = everything()
    ead.load(text, "--update")
    assert everything() == before and now(papers.folder).title == "Umschlag"


@pytest.mark.parametrize("form", FORMS)
def test_what_was_made_internal_stays_so(ead, papers, form):
    text = export(papers.top, form)
    edit(papers.card, audience="internal")
    edit(papers.letter, access=[{"text": "Nur im Lesesaal", "internal": True}])
    text = changed(changed(text, ">Karte<", ">Ansicht<"), "im Lesesaal", "nach Anmeldung")
    ead.load(text, "--update")
    assert (now(papers.card).title, now(papers.card).audience) == ("Ansicht", "internal")
    assert said(papers.letter.identifier, "access") == [{"text": "<p>Nur im Lesesaal</p>", "internal": True}]
    assert warnings(ead) == {"not_published"}


def test_not_even_a_full_export_publishes_what_was_withdrawn(ead, papers):
    edit(papers.card, audience="internal")
    edit(papers.folder, title="Umschlag", extent="1 Mappe")
    text = export(papers.top, "full")
    old = component(text, papers.card)
    ead.load(changed(text, old, old.replace('audience="internal"', 'audience="external"')), "--update")
    assert now(papers.card).audience == "internal" and warnings(ead) == {"not_published"}


@pytest.mark.parametrize("form", ["kalliope", "ddb", "returned"])
def test_a_sentence_changes_no_closure_period(ead, papers, form):
    before = everything()
    ead.load(changed(export(papers.top, form), "31.12.2071", "31.12.2040"), "--update")
    assert everything() == before and warnings(ead) == {"not_taken"}


@pytest.mark.parametrize("form", EXACT)
def test_what_is_taken_out_of_the_file_goes(ead, papers, form):
    edit(papers.folder, title="Umschlag", extent="1 Mappe")
    text = changed(
        export(papers.top, form), "<p>Grüße</p>" if form != "ddb" else ">Grüße<", "" if form != "ddb" else "><"
    )
    ead.load(changed(text, component(text, papers.card), ""), "--update")
    assert titles_in(papers.folder) == ["Brief"] and not warnings(ead)
    assert [one.get("heading", one["text"]) for one in said(papers.letter.identifier, "contents")] == [
        "Regest",
        "<p>Vertraulich</p>",
    ]


@pytest.mark.parametrize("form", FORMS)
def test_units_that_the_file_has_swapped_or_moved_follow(ead, papers, form):
    other, loose = make_unit(papers.top, "Kasten", "file"), make_unit(papers.folder, "Zettel")
    anchor = make_unit(other, "Foto")
    text = export(papers.top, form)
    make_unit(papers.folder, "Später")
    letter, card, slip, photo = (component(text, one) for one in (papers.letter, papers.card, loose, anchor))
    text = text.replace(card, "").replace(letter, card + letter).replace(slip, "").replace(photo, photo + slip)
    ead.load(text, "--update")
    assert (titles_in(papers.folder), titles_in(other)) == (["Karte", "Brief", "Später"], ["Foto", "Zettel"])


@pytest.mark.parametrize("form", ["kalliope", "full"])
def test_the_export_of_a_branch_updates_that_branch(ead, papers, form):
    text = changed(changed(export(papers.folder, form), ">Mappe<", ">Umschlag<"), ">Karte<", ">Ansicht<")
    wanted = everything()
    wanted[papers.folder.pk].description["title"] = [{"text": "Umschlag"}]
    wanted[papers.card.pk].description["title"] = [{"text": "Ansicht"}]
    assert ead.load(text, "--update") == [papers.folder.identifier] and everything() == wanted


@pytest.mark.parametrize("form", FORMS)
def test_a_collection_whose_title_stands_twice_gets_no_second(ead, papers, form):
    text = re.sub(r"Nachlass Muster(?=</unittitle>)", "Nachlass Erna Muster", export(papers.top, form))
    ead.load(text, "--update")
    assert now(papers.top).title == "Nachlass Erna Muster" and "finding_aid_title" not in now(papers.top).description


@typed_or_imported
def test_a_delivery_to_which_kalliope_has_given_its_own_ids(ead, papers):
    text = export(papers.top, "returned").replace(f'id="{ISIL}-', 'id="DE-611-HS-')
    text = re.sub(r"<eadid.*?</eadid>", '<eadid mainagencycode="DE-611" identifier="ead_1"/>', text)
    wanted = everything()
    wanted[papers.folder.pk].description["title"] = [{"text": "Umschlag"}]
    ead.load(changed(text, ">Mappe<", ">Umschlag<"), "--update")
    assert everything() == wanted and "returned" in topics(ead)


def test_a_delivery_that_returns_under_the_ids_that_it_first_came_with(ead):
    source = finding_aid(c("DE-611-HS-1", "Brief"), c("DE-611-HS-2", "Karte"), id="DE-611-BF-1")
    ead.load(source)
    top, letter = unit("DE-611-BF-1"), unit("DE-611-HS-1")
    edit(letter, title="Eilbrief", extent=[{"text": "2 Bl."}, {"text": "1 Umschlag"}])
    edit(unit("DE-611-HS-2"), audience="internal")
    text = export(top, "returned")
    edit(letter, title="Langer Brief")
    wanted = everything()
    wanted[letter.pk].description["extent"][1]["text"] = "1 Kuvert"
    ead.load(changed(text, "1 Umschlag", "1 Kuvert"), "--update")
    assert everything() == wanted and "not_delivered" in topics(ead)


def test_the_source_does_not_take_back_what_our_own_export_brought(ead):
    source = finding_aid(c("a", "Brief"), c("b", audience="internal"))
    ead.load(source)
    text = export(unit("nl1"), "kalliope").replace(">Brief<", ">Karte<").replace("</dsc>", c("neu") + "</dsc>")
    ead.load(text, "--update")
    ead.load(source, "--update")
    assert titles_in(unit("nl1")) == ["Karte", "neu", "b"]


def test_a_file_from_elsewhere_leaves_the_parts_that_it_has_no_place_for(ead):
    copy = '<dao xlink:href="https://example.org/1" xlink:title="{}"/>'
    ead.load(finding_aid(c("a", did=copy.format("Scan"))))
    edit(unit("a"), digital_copies=[{"url": "https://example.org/1", "kind": "Scan", "rights": RIGHTS}])
    ead.load(finding_aid(c("a", did=copy.format("Foto"))), "--update")
    assert said("a", "digital_copies") == [{"url": "https://example.org/1", "kind": "Foto", "rights": RIGHTS}]


def test_deliveries_of_another_installation_follow_each_other(ead, institution):
    with ead.empty_home():
        ead.load(finding_aid(c("a", "Brief", did="<physdesc><extent>1 Bl.</extent></physdesc>"), c("b")))
        first = export(unit("nl1"), "kalliope")
    (identifier,) = ead.load(first)
    letter = Unit.objects.get(title="Brief")
    edit(letter, notes="Von hier")
    for extent in ("2 Bl.", "3 Bl."):
        ead.load(changed(first, "1 Bl.", extent), "--update")
        assert said(letter.identifier, "extent") == [{"text": extent}]
    assert said(letter.identifier, "notes") == [{"text": "<p>Von hier</p>"}] and identifier == f"{ISIL}-nl1"


def test_a_built_title_follows_a_name_that_was_changed_since(ead, collection):
    kubin, piper = make_record("Kubin, Alfred"), make_record("Piper, Reinhard")
    letter = add_letter(
        collection, {"writers": [{"record": kubin.pk}], "addressees": [{"record": piper.pk}]}, by=SYSTEM
    )
    text = export(collection, "kalliope")
    edit_record(piper, described(name="Piper, Klaus"), by=SYSTEM)
    ead.load(text, "--update")
    assert now(letter).title == "Brief von Alfred Kubin an Klaus Piper" and "repeated" in topics(ead)


def test_our_own_tektonik_gives_only_the_heading_that_was_changed(ead, collection, institution):
    def put(name, heading):
        key = next(node.key for node in tectonics_of(institution).walk() if str(node) == name)
        place(institution, key, tectonics_of(institution).key, heading, by=SYSTEM)

    firm, posters = (
        add_collection(institution, described(t), by=SYSTEM, audience="external") for t in ("Verlag", "Plakate")
    )
    put("Nachlass Erna Muster", "Nachlässe")
    put("Verlag", "Firmen")
    text = export(collection, "ddb-tectonics")
    put("Verlag", "Verlage")
    delete_units([now(posters)], by=SYSTEM)
    wanted = everything()
    wanted[collection.pk].description["tectonics"] = [{"text": "Personen"}]
    ead.load(changed(text, ">Nachlässe<", ">Personen<"), "--update")
    assert everything() == wanted and {"repeated", "gone_since"} <= topics(ead)
    assert said(firm.identifier, "tectonics") == [{"text": "Verlage"}]


def test_a_file_from_elsewhere_does_not_publish_a_note_that_was_made_internal(ead):
    notes = '<note><p>Heikel</p></note><note audience="internal"><p>{}</p></note>'
    ead.load(finding_aid(c("a", did=notes.format("Alt"))))
    edit(unit("a"), notes=[{"text": text, "internal": True} for text in ("Heikel", "Alt")])
    ead.load(finding_aid(c("a", did=notes.format("Neu"))), "--update")
    assert said("a", "notes") == [{"text": f"<p>{text}</p>", "internal": True} for text in ("Heikel", "Neu")]


@pytest.mark.parametrize("others", [[], [{"text": "3.4.1921"}]])
def test_a_date_of_receipt_stays_one_in_a_findbuch_of_the_first_release(ead, papers, others):
    card = make_unit(papers.folder, "Gruß", dates=[{"text": "1925", "kind": "Empfang"}, *others])
    text, before = export(papers.top, "ddb"), said(card.identifier, "dates")
    old = component(text, card)
    bare = re.sub(r"<odd>(?:(?!<odd>).)*?Empfang: 1925</p>\s*</odd>|<unitdate[^>]*>Empfang.*?te>", "", old, flags=re.S)
    bare = changed(bare, "</unittitle>", '</unittitle><unitdate normal="1925">1925</unitdate>')
    assert "Empfang" in old and "Empfang" not in bare
    ead.load(changed(text, old, changed(bare, ">Gruß<", ">Postkarte<")), "--update")
    assert said(card.identifier, "dates") == before and not warnings(ead)
    assert now(card).title == "Postkarte"
