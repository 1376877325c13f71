import hashlib

import pytest

from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.models import Institution
from portal.interfaces.api.tokens import issue_token
from tests.makers import make_unit
from tests.portal.interfaces.test_api import caller
from tests.publishing import CC_BY, SITE, address_of, release_scan
from tests.scans import attach, pdf

pytestmark = pytest.mark.database
PDF = pdf(2)


@pytest.fixture
def letter(collection):
    letter = make_unit(collection, "Brief")
    letter.files = [*attach(letter, PDF, "intern.pdf"), release_scan(letter, rights=CC_BY)]
    letter.files += attach(letter, pdf(3), "offen.pdf", is_public=True, rights=CC_BY)
    return letter


def test_a_visitor_gets_the_public_files_with_lasting_links_and_nothing_of_the_originals(letter, client):
    listed = caller()("get", f"/units/{letter.identifier}/files").json()
    assert [item["id"] for item in listed["items"]] == [file.pk for file in letter.files[2:]]
    image, *pages = listed["items"]
    assert (image["form"], image["width"], image["rights"], image["original"]) == ("image", 1500, CC_BY, None)
    assert {page["original"] for page in pages} == {f"{SITE}/katalog/datei/{letter.files[3].pk}/original"}
    assert {item[key] for item in listed["items"] for key in ("name", "checksum", "size", "page")} == {None}
    links = caller()("get", f"/units/{letter.identifier}").json()["public_files"]
    assert (links["manifest"], links.pop("rights")) == (SITE + address_of(letter, "manifest.json"), [CC_BY])
    for url in (*links.values(), image["thumbnail"], image["image"] + "/info.json", pages[0]["original"]):
        assert client.get(url).status_code == 200, url


def test_a_token_gets_all_files_of_its_institution_and_links_only_where_they_lead(letter, archivist, make_user):
    call, path = caller(issue_token("Test", by=archivist)), f"/units/{letter.identifier}"
    listed = call("get", f"{path}/files", offset=1, limit=2).json()
    internal, public = listed["items"]
    assert (listed["count"], internal["is_released"], internal["image"], public["is_public"]) == (6, False, None, True)
    facts = ["intern.pdf", hashlib.sha256(PDF).hexdigest(), len(PDF), 2]
    assert [internal[key] for key in ("name", "checksum", "size", "page")] == facts

    edit_unit(letter, {"closure": [{"until": "2190"}]}, by=SYSTEM)
    unit, last = call("get", path).json(), call("get", f"{path}/files").json()["items"][-1]
    assert (unit["has_files"], unit["public_files"]) == (True, None)
    assert (last["is_released"], last["is_public"], last["original"]) == (True, False, None)
    outsider = make_user("archivist", "fremd", Institution.objects.create(isil="DE-2", name="B"))
    assert caller(issue_token("Test", by=outsider))("get", f"{path}/files").status_code == 404
