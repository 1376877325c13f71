"""Two institutions share the authority records. What one keeps internal is its own, by every way in."""

import pytest
from django.urls import reverse

from authority.models import Record
from authority.operations.add_record import add_record
from authority.operations.delete_records import delete_records
from authority.operations.edit_record import edit_record
from authority.operations.merge_records import merge_records
from authority.sharing.access import as_read_by, knows
from authority.store.records import reloaded
from cataloguing.description.proposals import creators_history
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Invalid, Refused
from core.history.undo import undo
from core.models import ChangeSet, Institution
from exports.imports.tables.plan import Choices
from exports.imports.tables.planning import make_plan
from exports.operations.import_table import import_table
from portal.interfaces.api.tokens import issue_token
from tests.exports.finding_aids import HOLDER, ISIL, finding_aid, terms
from tests.exports.imports.pages import upload_names
from tests.forms import PageForm
from tests.importing import import_authorities, import_ead
from tests.jobs import run_pending
from tests.makers import described, flag_records, link, make_unit

pytestmark = pytest.mark.database

OTHER_ISIL, NUMBER = "DE-MUS-000002", "118567365"
SECRET = {"text": "<p>Vertraulich</p>", "internal": True}


@pytest.fixture
def a(make_user):
    return make_user("administrator", "a")


@pytest.fixture
def b(make_user):
    return make_user("administrator", "b", Institution.objects.create(isil=OTHER_ISIL, name="Anderes Archiv"))


@pytest.fixture
def collection_of_b(b):
    return add_collection(Institution.objects.get(isil=OTHER_ISIL), described("Nachlass B"), by=b)


def person(by, name="Muster, Erna", **options):
    return add_record("person", described(name=name, history=[SECRET]), by=by, **options)


def history(record, by):
    return [statement["text"] for statement in as_read_by(by, reloaded(record)).description.get("history", ())]


def eac(folder, record_id, name, rest="", agency="DE-Test"):
    (path := folder / "person.xml").write_text(
        f"""<eac-cpf xmlns="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink">
        <control><recordId>{record_id}</recordId>
        <maintenanceAgency><agencyCode>{agency}</agencyCode></maintenanceAgency></control>
        <cpfDescription><identity><entityType>person</entityType><nameEntry><part>{name}</part></nameEntry>
        </identity>{rest}</cpfDescription></eac-cpf>""",
        encoding="utf-8",
    )
    return [path]


def test_each_reads_and_changes_only_its_own_internal_statements(a, b):
    erna = person(a)
    edit_record(erna, {"history": [{"text": "<p>Offen</p>"}, {"text": "<p>Von B</p>", "internal": True}]}, by=b)
    assert history(erna, a) == ["<p>Vertraulich</p>", "<p>Offen</p>"]
    assert history(erna, b) == ["<p>Offen</p>", "<p>Von B</p>"]
    edit_record(erna, {"history": []}, by=b)
    assert (history(erna, a), history(erna, b)) == (["<p>Vertraulich</p>"], [])
    undo(ChangeSet.objects.first(), by=b)
    assert history(erna, b) == ["<p>Offen</p>", "<p>Von B</p>"]
    offered = creators_history({"actors": [link(erna, "Bestandsbildner")]}, None, b)["biography"]
    assert [statement["text"] for statement in offered] == history(erna, b)


@pytest.mark.parametrize(
    "deed",
    [
        lambda erna, b: edit_record(erna, {}, by=b, is_publishable=True),
        lambda erna, b: flag_records([erna.pk], {"is_publishable": True}, by=b),
        lambda erna, b: delete_records([erna], by=b, unlink=True),
        lambda erna, b: merge_records(erna, into=person(b, "Muster, E."), by=b),
        lambda erna, b: undo(ChangeSet.objects.first(), by=b),
    ],
)
def test_a_withdrawal_is_not_lifted_by_another_institution(a, b, collection, collection_of_b, deed):
    erna = person(a)
    file = make_unit(collection, "Krankenakte", audience="internal", actors=[link(erna, "Verfasser")])
    make_unit(collection_of_b, "Brief", by=b, actors=[link(erna, "Verfasser")])
    edit_record(erna, {}, by=a, is_publishable=False)
    with pytest.raises(Refused, match="andere") as refusal:
        deed(erna, b)
    assert "Krankenakte" not in str(refusal.value)
    assert not reloaded(erna).is_publishable
    assert Unit.objects.get(pk=file.pk).description == file.description


def test_a_record_that_another_institution_links_to_is_not_deleted(a, b, collection):
    erna = add_record("person", described(name="Muster, Erna"), by=b)
    make_unit(collection, "Krankenakte", audience="internal", actors=[link(erna, "Verfasser")])
    with pytest.raises(Forbidden, match="Eine andere Einrichtung") as refusal:
        delete_records([erna], by=b, unlink=True)
    assert ("Krankenakte" in str(refusal.value), erna.links.count()) == (False, 1)


@pytest.mark.parametrize("number", [None, NUMBER])
def test_a_hidden_record_is_not_named_by_guessing_its_key(a, b, collection_of_b, client, number):
    erna = person(a, is_incidental=True, gnd_id=number)
    with pytest.raises(Invalid, match="gibt es nicht mehr"):
        edit_unit(collection_of_b, {"actors": [link(erna, "Verfasser")]}, by=b)
    client.force_login(b)
    own = person(b, "Beispiel, Berta")
    for page, element in (("unit", "actors"), ("new_letter", "writers"), ("letter_title", "writers")):
        answers = [
            client.post(
                reverse(f"cataloguing:{page}", args=[collection_of_b.pk]),
                {f"{element}.rows": "0", f"{element}.0.record": record.pk, f"{element}.seen": "", "restore": "1"},
                follow=True,
            ).text
            for record in (own, erna)
        ]
        assert (page, "Beispiel" in answers[0], "Erna" in answers[1]) == (page, True, False)
    bulk = reverse("cataloguing:bulk_branch", args=[collection_of_b.pk])
    sent = {"extent": "selected", "action": "add", "element": "actors", "value-actors.seen": "", "value-actors.rows": 0}
    answers = [client.post(bulk, sent | {"value-actors.0.record": record.pk}).text for record in (own, erna)]
    assert ("Beispiel" in answers[0], "Erna" in answers[1]) == (True, False)


def test_a_hidden_record_is_linked_by_whoever_picks_its_number(a, b, collection_of_b, client, gnd):
    hidden = person(a, "London, Kurt", gnd_id="117211729", is_incidental=True)
    client.force_login(b)
    picked = client.post(reverse("authority:pick"), {"kinds": "person", "gnd": hidden.gnd_id}).json()
    edit_unit(collection_of_b, {"actors": [{"record": picked["pk"], "roles": ["Verfasser"]}]}, by=b)
    assert (hidden.links.count(), history(hidden, b)) == (1, [])


def test_a_hidden_record_is_linked_by_a_program_that_names_its_number(a, b, collection_of_b, client):
    hidden, token = person(a, gnd_id=NUMBER, is_incidental=True), issue_token("Skript", by=b)
    change = {"description": {"actors": [{"record": NUMBER, "roles": ["Verfasser"]}]}}
    address, headers = f"/api/v1/units/{collection_of_b.identifier}", {"Authorization": f"Bearer {token}"}
    assert client.patch(address, change, "application/json", headers=headers).status_code == 200
    assert hidden.links.count() == 1


def test_an_export_holds_nothing_of_another_institution(a, b, collection_of_b, client):
    erna, hidden = person(a), person(a, is_publishable=False)
    make_unit(collection_of_b, "Brief", by=b, actors=[link(erna, "Verfasser")])
    client.force_login(b)
    assert client.get(reverse("exports:export_eac", args=[hidden.pk])).status_code == 404
    assert client.get(address := reverse("exports:export_eac", args=[erna.pk])).status_code == 200
    edit_record(erna, {}, by=a, is_publishable=False)
    assert client.get(address).status_code == 403
    assert address not in client.get(erna.get_absolute_url()).text


def test_a_file_of_records_finds_none_that_is_hidden(a, b, tmp_path):
    (outcome,) = import_authorities(eac(tmp_path, "7", "Geheim, Gerda"), by=a).outcomes
    edit_record(hidden := Record.objects.get(pk=outcome.pk), {}, by=a, is_publishable=False)
    relation = f'<relations><cpfRelation xlink:href="{hidden.identifier}"><relationEntry>Geheim</relationEntry>'
    for agency, rest in (("DE-Test", ""), (ISIL, f"{relation}</cpfRelation></relations>")):
        report = import_authorities(eac(tmp_path, "7", "Offen, Olga", rest, agency), by=b)
        assert ([one.state for one in report.outcomes], "Gerda" in repr(report)) == (["new"], False)
    assert (knows(b, hidden.pk), reloaded(hidden).version) == (False, 2)


def test_a_gnd_number_in_a_file_leads_to_the_one_record_but_not_to_its_secrets(a, b, tmp_path):
    hidden = person(a, "Kubin, Alfred", gnd_id=NUMBER, is_incidental=True)
    files = eac(
        tmp_path, NUMBER, "Kubin, Alfred", "<description><biogHist><p>Zeichner</p></biogHist></description>", "DE-588"
    )
    assert [(one.pk, one.state) for one in import_authorities(files, by=b).outcomes] == [(hidden.pk, "changed")]
    assert (knows(b, hidden.pk), history(hidden, b)) == (True, ["<p>Zeichner</p>"])
    assert history(hidden, a) == ["<p>Vertraulich</p>", "<p>Zeichner</p>"]
    assert [one.state for one in import_authorities(files, by=b).outcomes] == ["unchanged"]


def test_a_finding_aid_and_a_table_find_none_that_is_hidden(a, b, collection_of_b, tmp_path):
    name = terms('<persname source="VIAF" authfilenumber="77">Geheim, Gerda</persname>')
    hidden = add_record(
        "person",
        described(name="Geheim, Gerda", identifiers=[{"text": "77", "kind": "VIAF"}]),
        by=a,
        is_publishable=False,
    )
    topic = add_record("subject", described(name="Tresor"), by=a, is_publishable=False)
    (path := tmp_path / "b.xml").write_text(finding_aid(more=name, holder=HOLDER.replace(ISIL, OTHER_ISIL)))
    assert import_ead([path], by=b) == ["imported"]
    table = f"Titel;Verfasser;Schlagwort\nBrief;Offen, Olga [ID {hidden.identifier}];Tresor\n"
    import_table(make_plan(table.encode(), collection_of_b, Choices(), by=b), by=b)
    assert (hidden.links.count(), topic.links.count()) == (0, 0)
    assert Record.objects.filter(institution__isil=OTHER_ISIL).count() == 3


def test_a_list_of_names_finds_none_that_is_hidden(a, b, client):
    for by in (a, b):
        client.force_login(by)
        upload_names(client, "Name\nGeheim Gerda\n").confirm()
        run_pending()
        edit_record(Record.objects.latest("pk"), {}, by=SYSTEM, is_publishable=False)
    assert [record.institution.isil for record in Record.objects.order_by("pk")] == [ISIL, OTHER_ISIL]


def test_the_api_counts_only_the_versions_that_its_caller_may_read(a, b, client):
    erna, token = person(a), {"Authorization": f"Bearer {issue_token('Skript', by=b)}"}
    edit_record(erna, {"history": [SECRET, SECRET | {"text": "<p>Mehr</p>"}]}, by=a)
    change = {"version": 1, "description": {"existence": [{"text": "1900-1980"}]}}
    address = f"/api/v1/records/{erna.identifier}"
    first, again = (client.patch(address, change, "application/json", headers=token) for _time in range(2))
    assert (first.json()["version"], again.status_code) == (2, 409)


@pytest.mark.parametrize("role", ["trainee", "administrator"])
def test_the_history_and_undo_work_beside_another_institution(a, b, make_user, client, role):
    erna, editor = person(a), make_user(role, at=Institution.objects.get(isil=OTHER_ISIL))
    edit_record(erna, {"history": [{"text": "<p>Offen</p>"}]}, by=editor)
    number = ChangeSet.objects.first().pk
    client.force_login(editor)
    for page in (reverse("core:history"), reverse("core:change_set", args=[number])):
        text = client.get(page).text
        assert ("Offen" in text, "Vertraulich" in text.replace("Vertrauliches", "")) == (True, False)
    client.post(reverse("core:undo", args=[number]))
    assert history(erna, a) == ["<p>Vertraulich</p>"]


def told(*texts, **parts):
    return {"history": [{"text": f"<p>{text}</p>", **parts} for text in texts]}


def history_page(client, by, record):
    client.force_login(by)
    return client.get(reverse("core:object_history", args=["record", record.pk])).text


def test_the_history_keeps_what_stood_in_a_withdrawn_record(a, b, collection_of_b, client):
    erna = add_record("person", described(name="Muster, Erna") | told("Kindheit"), by=a)
    make_unit(collection_of_b, "Brief", by=b, actors=[link(erna, "Verfasser")])
    edit_record(erna, told("Kindheit", "Klinik"), by=a, is_publishable=False)
    edit_record(erna, told("Reisen"), by=b)

    def read_at_b():
        page = history_page(client, b, erna)
        return [word for word in ("Kindheit", "Klinik", "Reisen") if word in page]

    assert read_at_b() == ["Reisen"]
    edit_record(erna, told("Kindheit", "Reisen"), by=a, is_publishable=True)
    assert read_at_b() == ["Kindheit", "Reisen"]


def test_a_statement_that_is_made_internal_leaves_the_history_of_the_others(a, b, client):
    erna = add_record("person", described(name="Muster, Erna"), by=b)
    edit_record(erna, told("Klinik"), by=a)
    assert "Klinik" in history_page(client, b, erna)
    edit_record(erna, told("Klinik", internal=True), by=a)
    assert ["Klinik" in history_page(client, by, erna) for by in (a, b)] == [True, False]
    assert history(erna, b) == []


def test_a_statement_that_another_makes_internal_stays_with_its_writer(a, b, make_user):
    erna = add_record("person", described(name="Muster, Erna") | told("Kindheit"), by=a)
    edit_record(erna, told("Kindheit", internal=True), by=b)
    assert history(erna, a) == history(erna, b) == ["<p>Kindheit</p>"]
    assert all(statement["internal"] for statement in reloaded(erna).description["history"])
    undo(ChangeSet.objects.first(), by=make_user("archivist", at=Institution.objects.get(isil=OTHER_ISIL)))
    assert reloaded(erna).description == erna.description


@pytest.mark.parametrize("hidden_survives", [True, False])
def test_a_merge_with_a_withdrawn_record_takes_nothing_and_tells_nothing(a, b, collection, client, hidden_survives):
    public = add_record("person", described(name="Muster, Erna") | told("Kindheit"), by=a)
    make_unit(collection, "Brief", by=a, actors=[link(public, "Verfasser")])
    hidden = add_record("person", described(name="Muster, E.") | told("Klinik"), by=b, is_publishable=False)
    duplicate, survivor = (public, hidden) if hidden_survives else (hidden, public)
    merge_records(duplicate, into=survivor, by=b)
    assert (history(survivor, a), len(history(survivor, b))) == (["<p>Kindheit</p>"], 2)
    assert "Klinik" not in history_page(client, a, survivor)


def test_undoing_a_merge_does_not_lift_a_later_withdrawal(a, b):
    erna, twin = (add_record("person", described(name=name), by=b) for name in ("Muster, Erna", "Muster, E."))
    merge_records(twin, into=erna, by=b)
    merge = ChangeSet.objects.first()
    edit_record(erna, {}, by=a, is_publishable=False)
    with pytest.raises(Refused, match="wieder öffentlich"):
        undo(merge, by=b)
    edit_record(erna, {}, by=a, is_publishable=True)
    undo(merge, by=b)
    assert reloaded(twin).is_publishable


def test_the_page_of_a_withdrawn_record_offers_nothing_that_would_be_refused(a, b, collection_of_b, client):
    erna = person(a)
    make_unit(collection_of_b, "Brief", by=b, actors=[link(erna, "Verfasser")])
    edit_record(erna, {}, by=a, is_publishable=False)
    offers = [reverse(f"authority:{name}", args=[erna.pk]) for name in ("choose_duplicate", "gnd_link")]
    for by, is_offered in ((a, True), (b, False)):
        client.force_login(by)
        page = client.get(erna.get_absolute_url()).text
        assert [address in page for address in (*offers, reverse("authority:delete_records"))] == [is_offered] * 3


def test_saving_a_record_out_of_sight_leads_to_the_list(a, b, client):
    address = reverse("authority:edit_record", args=[person(a).pk])
    client.force_login(b)
    answer = PageForm(client.get(address)).send(client, address, status="incidental")
    assert answer.url == reverse("authority:records")
