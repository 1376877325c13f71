import hashlib
import io
import zipfile

import pytest
import typst
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from lxml import html

from cataloguing.models import Attachment
from cataloguing.operations.change_files import release_files, set_captions
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.models import Institution, Job
from core.operations.institutions import change_institution
from core.vocabularies.rights_statements import IN_COPYRIGHT, PUBLIC_DOMAIN, UNDETERMINED
from tests.jobs import run_pending
from tests.konvolut.routes import filled_in
from tests.makers import link, make_record, make_unit
from tests.scans import attach, original_of, pdf, scan

pytestmark = pytest.mark.database
BRANCH = "zweig=1&alle=1"


@pytest.fixture
def letter(collection):
    return make_unit(collection, "Brief", shelfmark="NL 1/1")


def address(unit, rest=""):
    return f"/einheiten/{unit.pk}/dateien/{rest}"


def text_of(response):
    return " ".join(html.fromstring(response.text).xpath("string(//main)").split())


def rows(response):
    found = html.fromstring(response.text).xpath("//tbody/tr[td]")
    return [" ".join(row.text_content().split()) for row in found]


def confirm(client, url, **typed):
    return client.post(url, filled_in(client.get(url)) | typed)


def test_each_file_says_whether_the_public_sees_it_and_why_not(collection, letter, archivist_client):
    series = make_unit(collection, "Serie", "class", audience="internal")
    attach(letter, name="offen.jpg", is_public=True, rights=PUBLIC_DOMAIN.url)
    attach(letter, b"<svg/>", "<b>notiz.svg")
    release_files(letter, [attach(letter, pdf(3), "band.pdf")[0].pk], by=SYSTEM)
    attach(make_unit(series, "Darunter"), name="intern.jpg", is_public=True)
    attach(make_unit(collection, "Akte", closure=[{"until": "2190"}]), name="gesperrt.jpg", is_public=True)
    shown = rows(archivist_client.get(address(collection, "?zweig=1")))
    expected = [
        ("offen.jpg JPEG", "Public Domain Mark 1.0 öffentlich"),
        ("<b>notiz.svg", "nicht bewertet kein eigener Hinweis nicht öffentlich nicht freigegeben"),
        ("band.pdf 3 Seiten", "1 von 3 Seiten öffentlich 2 nicht freigegeben"),
        ("intern.jpg", "nicht öffentlich eine Einheit darüber ist intern"),
        ("gesperrt.jpg", "nicht öffentlich gesperrt bis 31.12.2190"),
    ]
    assert [(row[: len(a)], row[-len(z) :]) for row, (a, z) in zip(shown, expected, strict=True)] == expected
    assert len(rows(archivist_client.get(address(collection, "?zweig=1&nur=verborgen")))) == 2
    assert len(rows(archivist_client.get(address(letter, "?einzeln=1")))) == 5
    assert "wohl aber Einheiten darunter" in text_of(archivist_client.get(address(collection, "?zweig=0")))
    assert rows(archivist_client.get(address(collection), follow=True)) == shown


def test_releasing_a_download_tells_what_is_embedded_in_it(letter, archivist_client):
    attach(letter)
    url = address(letter, "freigeben/?alle=1")
    assert "unverändert" not in archivist_client.get(url).text
    attach(letter, typst.compile(b'#set document(title: "<b>Entwurf", author: "Erna Geheim")'), "brief.pdf")
    attach(letter, b"Notiz", "notiz.txt")
    told = text_of(archivist_client.get(url))
    assert "2 Dateien werden unverändert herausgegeben" in told
    assert "brief.pdf · Titel: <b>Entwurf · Autor: Erna Geheim" in told


def test_the_queries_do_not_grow_with_the_files(collection, archivist_client):
    counts = []
    for more in (1, 1, 12):
        for _unit in range(more):
            attach(make_unit(collection, "Brief"), pdf(3), "a.pdf")
        with CaptureQueriesContext(connection) as queries:
            archivist_client.get(address(collection, "?zweig=1"))
            archivist_client.get(address(collection, f"freigeben/?{BRANCH}"))
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_a_release_states_its_reach_and_takes_the_advice_only_on_request(collection, archivist_client):
    change_institution(collection.institution, by=SYSTEM, copy_licence=PUBLIC_DOMAIN.url)
    old, young = make_record("Alt, Anna", dates="1800-1870"), make_record("Jung, Jan", dates="1930-2020")
    attach(make_unit(collection, "Alt", actors=[link(old, "Verfasser")]), pdf(2), "a.pdf")
    attach(make_unit(collection, "Jung", actors=[link(young, "Verfasser")], closure=[{"until": "2190"}]))
    internal = make_unit(collection, "Intern", audience="internal")
    attach(internal)
    attach(internal, name="lizenziert.jpg", rights="https://creativecommons.org/licenses/by/4.0/")
    url = address(collection, f"freigeben/?{BRANCH}")
    said = text_of(archivist_client.get(url))
    for part in (
        "4 Dateien mit 5 Seiten, in 3 Einheiten",
        "Eine Datei ist danach für alle zu sehen",
        "Eine Datei liegt in einer gesperrten Einheit",
        "2 Dateien liegen in internen Einheiten",
        "Jung, Jan (Verfasser): gestorben 2020, also geschützt bis Ende 2090.",
        "Eine Datei ist noch geschützt, aber ihr jetziger Rechtehinweis erlaubt",
    ):
        assert part in said
    stated = Attachment.objects.order_by("pk").values_list("rights", flat=True)
    before = list(stated.all())
    assert confirm(archivist_client, url, rights="keep").status_code == 302
    assert (gate.public_attachments().count(), list(stated.all())) == (2, before)
    confirm(archivist_client, url, rights="advised")
    assert list(stated.all()) == [PUBLIC_DOMAIN.url, PUBLIC_DOMAIN.url, IN_COPYRIGHT.url, UNDETERMINED.url, before[-1]]


def test_a_file_that_came_after_the_question_is_not_released_unseen(collection, letter, archivist_client):
    attach(letter)
    url = address(collection, f"freigeben/?{BRANCH}")
    typed = filled_in(archivist_client.get(url)) | {"rights": IN_COPYRIGHT.url}
    attach(letter, name="neu.jpg")
    asked_again = archivist_client.post(url, typed)
    assert (asked_again.status_code, gate.public_attachments().count()) == (422, 0)
    assert "2 Dateien" in text_of(asked_again)
    archivist_client.post(url, filled_in(asked_again))
    assert gate.public_attachments().filter(rights=IN_COPYRIGHT.url).count() == 2


def test_a_tick_means_a_whole_file_or_one_page_and_nothing_outside_the_list(collection, letter, archivist_client):
    pages, (elsewhere,) = attach(letter, pdf(3), "a.pdf", is_public=True), attach(collection, is_public=True)
    url = address(letter, f"zurueckziehen/?einzeln=1&wahl={pages[0].pk}&wahl={elsewhere.pk}")
    assert "1 Seite aus a.pdf" in text_of(archivist_client.get(url))
    confirm(archivist_client, url)
    assert set(gate.public_attachments()) == {*pages[1:], elsewhere}
    confirm(archivist_client, address(letter, f"loeschen/?wahl={pages[0].pk}"))
    assert Attachment.objects.get() == elsewhere
    assert archivist_client.get(address(letter, "loeschen/?wahl=x")).status_code == 422


def test_pages_are_numbered_anew_in_each_unit(collection, letter, archivist_client):
    attach(letter, pdf(3), "a.pdf")
    attach(make_unit(collection, "Karte"))
    confirm(archivist_client, address(collection, f"zaehlen/?{BRANCH}"), scheme="leaves", before="Bl.", first=7)
    assert [page.label for page in Attachment.objects.order_by("pk")] == ["Bl. 7r", "Bl. 7v", "Bl. 8r", "Bl. 7r"]


def test_captions_do_not_overwrite_a_colleagues(letter, archivist_client):
    one, other = attach(letter, pdf(2), "a.pdf")
    url = address(letter, "beschriften/?alle=1")
    typed = filled_in(archivist_client.get(url)) | {f"caption-{one.pk}": "Umschlag", f"caption-{other.pk}": ""}
    set_captions(letter, {other.pk: "Beilage"}, by=SYSTEM)
    archivist_client.post(url, typed)
    assert [page.label for page in Attachment.objects.order_by("pk")] == ["Umschlag", "Beilage"]


def test_many_pages_are_released_by_a_job(collection, letter, archivist_client, few_are_many):
    attach(letter, pdf(40), "a.pdf")
    answer = confirm(archivist_client, address(collection, f"freigeben/?{BRANCH}"), rights="advised")
    assert (answer.url, gate.public_attachments().count()) == (Job.objects.get().get_absolute_url(), 0)
    run_pending()
    assert gate.public_attachments().filter(rights=UNDETERMINED.url).count() == 40


def test_the_list_and_the_originals_can_be_downloaded(collection, letter, archivist_client):
    contents = [scan(), scan((1, 2, 3)), pdf(2)]
    for content, name in zip(contents, ("a.jpg", "A.jpg", "../b.pdf"), strict=True):
        attach(letter, content, name)
    listed = archivist_client.get(address(collection, "?zweig=1&tabelle=csv")).getvalue().decode()
    assert [hashlib.sha256(content).hexdigest() in listed for content in contents] == [True] * 3
    sent = archivist_client.get(address(collection, f"originale/?{BRANCH}")).getvalue()
    with zipfile.ZipFile(io.BytesIO(sent)) as archive:
        *names, checksums = archive.namelist()
        assert [archive.read(name) for name in names] == contents
        assert len({name.casefold() for name in names}) == 3
        assert all(name.startswith("NL 1_1/") and name.count("/") == 1 for name in names)
        assert f"{hashlib.sha256(contents[0]).hexdigest()}  NL 1_1/a.jpg" in archive.read(checksums).decode()


def test_each_role_is_offered_what_it_may_do(letter, client, make_user):
    attach(letter)
    outsider = make_user("archivist", "fremd", Institution.objects.create(isil="DE-2", name="B"))
    for user, offered, status in ((make_user("trainee"), 3, 403), (make_user("reader"), 0, 403), (outsider, 0, 404)):
        client.force_login(user)
        assert len(html.fromstring(client.get(address(letter)).text).xpath("//*[@data-needs][@hx-get]")) == offered
        assert client.post(address(letter, "freigeben/?alle=1")).status_code == status
    assert client.get(address(letter, "originale/?alle=1")).status_code == 404


def test_a_lost_original_is_named_in_the_zip_and_does_not_cut_it_off(letter, archivist_client, settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path
    (lost,), _kept = attach(letter, b"weg", "a.txt"), attach(letter, b"da", "b.txt")
    original_of(lost.file).unlink()
    sent = archivist_client.get(reverse("cataloguing:originals", args=[letter.pk]), {"alle": 1})
    with zipfile.ZipFile(io.BytesIO(sent.getvalue())) as archive:
        kept, checksums, missing = map(archive.read, archive.namelist())
    assert (kept, checksums.count(b"\n"), missing.endswith(b"/a.txt\n")) == (b"da", 1, True)
