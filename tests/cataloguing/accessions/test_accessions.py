import io

import lxml.html
import pytest
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from authority.operations.delete_records import delete_records
from authority.operations.merge_records import merge_records
from cataloguing.models.accessions import Accession, Contact
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_accessions import delete_accession, delete_contact, save_accession, save_contact
from core.accounts.rights import SYSTEM
from core.errors import Forbidden, Refused
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet, Institution
from tests.makers import described, make_record

pytestmark = pytest.mark.database

LIST, NEW = reverse("cataloguing:accessions"), reverse("cataloguing:new_accession")


@pytest.fixture
def donor(institution):
    return make_record("Muster, Karl")


@pytest.fixture
def accession(institution, collection, donor):
    address = {"name": "Erben Verschwiegen", "address": "Heimlichweg 3", "record": donor}
    values = {"content": "Briefe", "terms": "Kaufpreis geheim", "collection_pks": [collection.pk]}
    values |= {"record_pks": [donor.pk], "contact": save_contact(Contact(institution=institution), address, by=SYSTEM)}
    return save_accession(Accession(institution=institution), values, by=SYSTEM)


def test_entered_with_a_new_contact_and_its_links(archivist_client, collection, donor, accession):
    sent = {"content": "Fotos", "date": "31.2.2021", "new_contact": "Käthe Müller", "mode": "gift"}
    sent |= {"add_collection": collection.pk, "add_record": donor.pk}
    assert set(archivist_client.post(NEW, sent).context["form"].errors) == {"date"}
    sent["date"] = "Frühjahr 2021"
    assert set(archivist_client.post(NEW, sent | {"number": accession.number}).context["form"].errors) == {"number"}
    assert Contact.objects.count() == 1
    archivist_client.post(NEW, sent)
    ((found, collections),) = archivist_client.get(LIST, {"q": "mueller", "bestand": collection.pk}).context["page"]
    assert (found.number, found.contact.name) == (f"{timezone.localdate().year}/2", "Käthe Müller")
    assert collections == [collection]
    assert found.get_absolute_url() in archivist_client.get(donor.get_absolute_url()).text


@pytest.mark.parametrize(("route", "field"), [("new_accession", "new_contact"), ("new_contact", "name")])
def test_a_known_name_makes_a_contact_only_for_a_namesake(archivist_client, accession, route, field):
    address, sent = reverse(f"cataloguing:{route}"), {"content": "Fotos", field: "verschwiegen, Erben"}
    page = archivist_client.post(address, sent)
    assert "„Erben Verschwiegen“ gibt es schon" in page.context["form"].errors[field][0]
    assert 'name="namesake"' in page.text
    assert (Contact.objects.count(), Accession.objects.count()) == (1, 1)
    archivist_client.post(address, sent | {"namesake": "on"})
    assert Contact.objects.count() == 2


def test_an_older_form_overwrites_only_what_it_changes(archivist_client, accession, donor):
    page = lxml.html.fromstring(archivist_client.get(accession.get_absolute_url()).text)
    sent = dict(page.xpath("//form[.//@name='terms']")[0].form_values())
    save_accession(accession, {"terms": "Neu verhandelt"}, by=SYSTEM)
    archivist_client.post(accession.get_absolute_url(), sent | {"extent": "3 Kästen", "drop_record": donor.pk})
    accession.refresh_from_db()
    assert (accession.terms, accession.extent, accession.record_pks) == ("Neu verhandelt", "3 Kästen", [])


def test_a_field_that_two_people_change_is_overwritten_only_once_both_were_shown(archivist_client, accession):
    def send(page, **typed):
        sent = dict(lxml.html.fromstring(page.text).xpath("//form[.//@name='terms']")[0].form_values())
        return archivist_client.post(accession.get_absolute_url(), sent | typed)

    older = archivist_client.get(accession.get_absolute_url())
    save_accession(accession, {"terms": "Neu verhandelt", "extent": "3 Kästen"}, by=SYSTEM)
    refused = send(older, terms="Geschenkt", note="Eilt")
    (clash,) = refused.context["form"].non_field_errors()
    assert clash.startswith(f"{refused.context['form']['terms'].label}: Jemand anderes")
    assert ">Neu verhandelt</p>" in refused.text
    send(refused)
    accession.refresh_from_db()
    assert (accession.terms, accession.extent, accession.note) == ("Geschenkt", "3 Kästen", "Eilt")


def test_they_follow_a_merge_and_come_back_with_a_deleted_record(accession, donor, make_user):
    def linked():
        return Accession.objects.get().record_pks, Contact.objects.get().record_id

    survivor, curator = make_record("Muster, Carl"), make_user("authority_editor")
    merge_records(donor, into=survivor, by=curator)
    assert linked() == ([survivor.pk], survivor.pk)
    undo(ChangeSet.objects.first(), by=curator)
    assert linked() == ([donor.pk], donor.pk)
    with pytest.raises(Refused, match="1 Zugang"):
        delete_records([donor], by=curator)
    delete_records([donor], by=curator, unlink=True)
    assert linked() == ([], None)
    restore(trash_for(curator).get(), by=curator)
    assert linked() == ([donor.pk], donor.pk)


def test_the_trash(archivist_client, accession, collection, donor):
    with pytest.raises(Refused, match="Erben Verschwiegen"):
        delete_contact(accession.contact, by=SYSTEM)
    delete_units([collection], by=SYSTEM)
    assert archivist_client.get(accession.get_absolute_url()).context["form"].collections == []
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    delete_accession(accession, by=SYSTEM)
    survivor = merge_records(donor, into=make_record("Muster, Carl"), by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    form = archivist_client.get(accession.get_absolute_url()).context["form"]
    assert (form.collections, [heading.pk for heading in form.records]) == ([collection], [survivor.pk])


@pytest.mark.parametrize("role", ["authority_editor", "trainee", "archivist elsewhere"])
def test_others_see_nothing_of_them(client, make_user, institution, accession, donor, role):
    elsewhere = Institution.objects.create(isil="DE-2", name="Anderes")
    user = make_user(role.split()[0], at=elsewhere if "elsewhere" in role else institution)
    client.force_login(user)
    survivor = merge_records(donor, into=make_record("Muster, Carl"), by=SYSTEM)
    contact = accession.contact
    own = [accession.get_absolute_url(), contact.get_absolute_url()]
    assert {client.get(url).status_code for url in own} <= {403, 404}
    with pytest.raises(Forbidden):
        save_accession(accession, {"note": "x"}, by=user)
    delete_accession(accession, by=SYSTEM)
    pages = [LIST, survivor.get_absolute_url(), *map(reverse, ["core:history", "core:trash"])]
    pages += [reverse("core:change_set", args=[one.pk]) for one in ChangeSet.objects.all()]
    pages += [reverse("core:object_history", args=["contact", contact.pk]), reverse("cataloguing:contacts")]
    for url in pages:
        page = client.get(url).text
        assert not [text for text in ("Verschwiegen", "Heimlichweg", "Kaufpreis", accession.number) if text in page], (
            url
        )


def test_no_export_holds_them(accession, collection, tmp_path):
    call_command(
        "export_ead", collection.identifier, profile="full", output=tmp_path / "full.xml", stderr=io.StringIO()
    )
    exported = (tmp_path / "full.xml").read_text(encoding="utf-8")
    assert "Nachlass Erna Muster" in exported
    assert "Verschwiegen" not in exported and "Kaufpreis" not in exported


def test_no_link_to_another_institutions_collection(accession):
    foreign = add_collection(Institution.objects.create(isil="DE-2", name="Anderes"), described("NL"), by=SYSTEM)
    with pytest.raises(Refused):
        save_accession(accession, {"collection_pks": [foreign.pk]}, by=SYSTEM)


def test_undoing_a_new_contact_on_its_page_leads_to_the_change(archivist_client, archivist, institution):
    contact = save_contact(Contact(institution=institution), {"name": "Muster, Erben"}, by=archivist)
    number = ChangeSet.objects.first().pk
    page = f"http://testserver{contact.get_absolute_url()}"
    answer = archivist_client.post(reverse("core:undo", args=[number]), headers={"Referer": page})
    assert answer.url == reverse("core:change_set", args=[number])


@pytest.mark.parametrize(("date", "warns"), [("2.1.27", True), ("gestern", True), ("2.1.2027", False), ("", False)])
def test_a_date_without_a_year_is_remarked_on(make_accession, archivist_client, date, warns):
    page = archivist_client.get(make_accession(date=date).get_absolute_url()).text
    assert ("kein eindeutiges Jahr" in page) is warns
