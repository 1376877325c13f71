"""A deposit from its contract to its return."""

from playwright.sync_api import expect

from cataloguing.models import Unit
from cataloguing.models.accessions import Accession
from cataloguing.operations.edit_accessions import save_accession
from core.accounts.rights import SYSTEM
from tests.makers import make_record


def test_a_deposit_governs_its_collection_until_it_is_returned(page, login, archivist, institution, assert_accessible):
    values = {"content": "Briefe", "record_pks": [make_record("Muster, Erna").pk]}
    accession = save_accession(Accession(institution=institution), values, by=SYSTEM)
    login(archivist).goto(accession.get_absolute_url())
    page.get_by_label("Rechtstitel").select_option(label="Depositum")
    page.get_by_label("Vertrag endet am").fill("2020")
    page.get_by_label("Versicherungswert").fill("12.500,- €")
    page.get_by_label("Benutzungsbedingungen").fill("Kein Abdruck.")
    page.get_by_role("button", name="Speichern").click()
    expect(page.get_by_text("Der Vertrag endete am 31.12.2020.")).to_be_visible()
    assert_accessible(page)

    page.get_by_role("link", name="Bestand anlegen").click()
    page.get_by_role("button", name="Bestand anlegen").dblclick()
    demand = page.locator(".accession-demand")
    expect(demand).to_contain_text("Kein Abdruck.")
    assert Unit.objects.collections().count() == 1

    save_accession(accession, {"closure": [{"until": "2090"}]}, by=SYSTEM)
    page.reload()
    assert_accessible(page)
    demand.get_by_role("link", name="Als D-18 übernehmen").click()
    expect(page.get_by_text("D-18 ist öffentlich")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Als D-18 übernehmen").click()
    expect(demand).not_to_contain_text("In D-18 fehlt")

    page.goto("/")
    page.get_by_role("link", name="Der Vertrag endete").click()
    page.get_by_role("link", name="Rückgabe oder Kassation").click()
    page.get_by_label("der ganze Zugang").check()
    page.get_by_label("Abgegeben an").fill("Erben Muster")
    page.on("dialog", lambda question: question.accept())
    page.reload()
    expect(page.get_by_label("Abgegeben an")).to_have_value("Erben Muster")
    assert_accessible(page)
    page.get_by_role("button", name="Speichern").click()
    expect(page.get_by_role("region", name="Rückgaben und Kassationen")).to_contain_text("Erben Muster")
    expect(page.get_by_text("Der Vertrag endete")).to_have_count(0)
