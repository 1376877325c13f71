"""Terms, values, the receipt, the search, and returns."""

import datetime
import io

import lxml.html
import pypdf
import pytest
from django.urls import reverse
from django.utils import timezone

from cataloguing.accessions.contract import notice_day
from cataloguing.accessions.reading import due_accessions
from cataloguing.models.accessions import Accession, Disposal
from cataloguing.operations.change_units import set_audience
from cataloguing.operations.edit_accessions import delete_accession, save_accession
from cataloguing.operations.record_disposals import record_disposal
from cataloguing.tracked.accessions import ACCESSIONS
from core.accounts.rights import SYSTEM
from core.history.trash import restore, trash_for
from core.history.undo import undo
from core.models import ChangeSet, Institution
from core.spreadsheets.lists import PARAMETER
from tests.makers import make_unit

pytestmark = pytest.mark.database


def in_days(days):
    return timezone.localdate() + datetime.timedelta(days=days)


def send(client, accession, **typed):
    page = lxml.html.fromstring(client.get(accession.get_absolute_url()).text)
    return client.post(
        accession.get_absolute_url(), dict(page.xpath("//form[.//@name='terms']")[0].form_values()) | typed
    )


def test_the_contract_is_typed_shown_listed_and_undone(archivist_client, archivist, make_accession):
    accession = make_accession()
    typed = {"title_kind": "deposit", "term_end": "2040", "notice_months": "6", "insurance_value": "12.500,- €"}
    send(archivist_client, accession, **typed, closure_until="2050", closure_hides="on", use_conditions="Nur lesen")
    accession.refresh_from_db()
    assert (accession.term_end, accession.closure) == (
        datetime.date(2040, 12, 31),
        [{"until": "2050-12-31", "hides": True}],
    )
    edit = ChangeSet.objects.first()
    assert send(archivist_client, accession).status_code == 302
    assert ChangeSet.objects.first() == edit
    history = archivist_client.get(reverse("core:change_set", args=[edit.pk])).text
    assert all(text in history for text in ("12.500,00 €", "31.12.2040", "Gesperrt bis 31.12.2050"))
    listed = archivist_client.get(reverse("cataloguing:accessions"), {PARAMETER: "csv"}).getvalue().decode()
    assert all(text in listed for text in ("Depositum", "2040-06-30", "12.500,00 €", "Nur lesen", "31.12.2050"))
    undo(edit, by=archivist)
    accession.refresh_from_db()
    assert (accession.term_end, accession.closure, accession.insurance_value) == (None, [], "")


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"term_end": "31.12.40"}, "term_end"),
        ({"term_end": "ab 2030"}, "term_end"),
        ({"notice_months": "999"}, "notice_months"),
        ({"insurance_value": "viel"}, "insurance_value"),
        ({"closure_until": "bald"}, "closure_until"),
        ({"closure_until": "2050", "closure_years": "30"}, "closure_until"),
        ({"closure_years": "x"}, "closure_years"),
        ({"closure_after": "death"}, "closure_years"),
        ({"closure_hides": "on"}, "closure_until"),
    ],
)
def test_a_fault_is_told_beside_its_field(archivist_client, make_accession, typed, field):
    page = send(archivist_client, make_accession(), **typed, note="Getippt")
    assert set(page.context["form"].errors) == {field}
    assert "Getippt" in page.text


def test_an_accession_without_a_contract_has_the_state_that_the_first_release_recorded(make_accession):
    """Its creation is undone only while the checksum of that state fits."""
    accession = make_accession(terms="Preis")
    assert set(ACCESSIONS.load([accession.pk])[accession.pk]) == {
        *("institution_id", "number", "date", "mode", "content", "extent", "terms", "note"),
        *("collection_pks", "record_pks"),
    }
    delete_accession(accession, by=SYSTEM)
    restore(trash_for(SYSTEM).get(), by=SYSTEM)
    assert Accession.objects.values_list("terms", "closure", "branch_pks").get() == ("Preis", [], [])


@pytest.mark.parametrize(
    ("end", "months", "day"),
    [("2040-06-30", 3, "2040-03-31"), ("2040-05-30", 3, "2040-02-29"), ("2040-01-15", 13, "2038-12-15")],
)
def test_the_last_day_for_notice(end, months, day):
    assert str(notice_day(Accession(term_end=datetime.date.fromisoformat(end), notice_months=months))) == day


def test_terms_that_end_soon_are_on_the_start_page_until_they_are_dealt_with(
    archivist_client, archivist, make_user, make_accession
):
    over = make_accession(term_end=in_days(-9), title_kind="loan")
    by_notice = make_accession(term_end=in_days(400), notice_months=12)
    soon = make_accession(term_end=in_days(100))
    make_accession(term_end=in_days(400), notice_months=1)
    assert due_accessions(archivist) == [over, by_notice, soon]
    assert due_accessions(make_user("trainee")) == []
    assert soon.get_absolute_url() in archivist_client.get("/").text
    returned = {"kind": "return", "date": in_days(0), "recipient": "Erben", "by": archivist}
    record_disposal(by_notice, is_whole=False, what="Fotos", **returned)
    record_disposal(soon, is_whole=True, **returned)
    save_accession(over, {"title_kind": "property"}, by=archivist)
    assert soon.get_absolute_url() not in archivist_client.get("/").text
    listed = archivist_client.get(reverse("cataloguing:accessions"), {"ansicht": "fristen"}).context["page"]
    assert [one for one, _units in listed] == [by_notice]


def test_a_return_reminds_of_public_units(archivist_client, make_accession, collection):
    folder = make_unit(collection, "Mappe", "file")
    make_unit(folder, "Brief")
    accession = make_accession(date="2020", branch_pks=[folder.pk])
    address = reverse("cataloguing:record_disposal", args=[accession.pk])

    def errors(**typed):
        return set(archivist_client.post(address, typed).context["form"].errors)

    assert errors(kind="return", reach="part", date=in_days(1)) == {"date", "what", "recipient"}
    assert errors(kind="disposal", reach="whole", date="2019-12-31") == {"date", "reason"}
    whole = {"kind": "return", "reach": "whole", "date": "2021-03-04", "recipient": "Erben"}
    assert "2 öffentliche Einheiten" in archivist_client.post(address, whole, follow=True).text
    assert errors(**whole) == {"__all__"}
    set_audience([folder.pk], "internal", by=SYSTEM)
    assert archivist_client.get(accession.get_absolute_url()).context["still_public"] == []
    delete_accession(accession, by=SYSTEM)
    restore(trash_for(SYSTEM).get(kind="accession"), by=SYSTEM)
    archivist_client.post(reverse("cataloguing:delete_disposal", args=[Disposal.objects.get().pk]))
    assert not Disposal.objects.exists()


def test_the_receipt_prints_text_as_text_and_no_note(archivist_client, make_accession):
    content = '#panic("x") *Briefe* $5 <b>'
    accession = make_accession("Erben Muster", content=content, note="Schwierig", insurance_value="900", terms="A\r\nB")
    pdf = archivist_client.get(reverse("exports:receipt", args=[accession.pk])).getvalue()
    text = pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    assert all(part in text for part in (content, "Erben Muster", "900,00 €", accession.number, "A\nB"))
    assert "Schwierig" not in text


def test_the_main_search_finds_them_for_those_with_the_right(client, archivist, make_user, make_accession):
    def found(user, text):
        client.force_login(user)
        return client.get(reverse("cataloguing:search"), {"q": text}).context["accessions"]

    first = make_accession("Käthe Müller", number="2020/1", content="Fotoalben")
    second = make_accession(number="2020/11", content="Fotos", title_kind="deposit")
    assert found(archivist, "mueller") == found(archivist, "Foto* -Depositum") == [first]
    assert found(archivist, "2020/1") == [first, second]
    assert found(archivist, "") == found(archivist, "-nichts") == found(make_user("trainee"), "Foto*") == []
    assert (
        found(make_user("archivist", name="fremd", at=Institution.objects.create(isil="DE-2", name="Anderes")), "Foto*")
        == []
    )
