"""METS with MODS: its schemas, and each rule of the DFG-Viewer's validators."""

import pytest
from lxml import etree

from cataloguing.operations.add_units import add_unit
from core.accounts.rights import SYSTEM
from core.operations.institutions import change_institution
from core.operations.site import change_site
from tests.makers import link, make_record, make_unit
from tests.portal.schemas import schema_of
from tests.publishing import CC_BY, IN_COPYRIGHT, SITE, address_of, change, release_scan, sound
from tests.scans import attach, pdf, picture_in, scan

PREFIXES = {
    "m": "http://www.loc.gov/METS/",
    "mods": "http://www.loc.gov/mods/v3",
    "dv": "http://dfg-viewer.de/",
    "xlink": "http://www.w3.org/1999/xlink",
}
_MODS = "/m:mets/m:dmdSec/m:mdWrap[@MDTYPE='MODS']/m:xmlData/mods:mods"
_RIGHTS = "//m:rightsMD/m:mdWrap[@MDTYPE='OTHER'][@OTHERMDTYPE='DVRIGHTS']/m:xmlData/dv:rights"
_LINKS = "//m:digiprovMD/m:mdWrap[@MDTYPE='OTHER'][@OTHERMDTYPE='DVLINKS']/m:xmlData/dv:links"
_LOGICAL = "/m:mets/m:structMap[@TYPE='LOGICAL']/m:div"
_STEPS = "/m:mets/m:structMap[@TYPE='PHYSICAL']/m:div[@TYPE='physSequence']/m:div"
_TYPES = "letter manuscript file folder photograph document image map"
RULES = {
    "one title without a type": f"count({_MODS}/mods:titleInfo[not(@type)][mods:title != '']) = 1",
    "one record identifier": f"count({_MODS}/mods:recordInfo/mods:recordIdentifier) = 1",
    "it has a source and no blank": "//mods:recordIdentifier[@source != ''][not(contains(., ' '))]",
    "an origin has its event": "not(//mods:originInfo[not(@eventType)])",
    "a location has an address or a place": "not(//mods:location[not(mods:url or mods:physicalLocation)])",
    "one amdSec with both parts": "count(//m:amdSec) = 1 and //m:amdSec[m:rightsMD and m:digiprovMD]",
    **{
        f"one {name}": f"count({_RIGHTS}/dv:{name}[. != '']) = 1"
        for name in ("owner", "ownerLogo", "ownerSiteURL", "ownerContact")
    },
    "the contact is an address": f"{_RIGHTS}/dv:ownerContact[starts-with(., 'http') or starts-with(., 'mailto:')]",
    "the licence is an address or listed": f"{_RIGHTS}/dv:license[starts-with(., 'http') or . = 'reserved']",
    "one reference": f"count({_LINKS}/dv:reference) = 1",
    "one default group": "count(//m:fileGrp[@USE='DEFAULT'][m:file]) = 1",
    "only listed groups": "not(//m:fileGrp[not(contains(' DEFAULT THUMBS DOWNLOAD ', concat(' ', @USE, ' ')))])",
    "a file has a type and one place": "not(//m:file[not(@ID and @MIMETYPE and count(m:FLocat[@LOCTYPE='URL']) = 1)])",
    "the logical part is described": f"{_LOGICAL}[@ID][@DMDID = //m:dmdSec/@ID][@ADMID = //m:amdSec/@ID]",
    "its type is listed": f"contains(' {_TYPES} ', concat(' ', {_LOGICAL}/@TYPE, ' '))",
    "pages are counted": f"{_STEPS} and not({_STEPS}[not(@ID) or @ORDER != position()])",
    "each has a default file": f"not({_STEPS}[not(m:fptr/@FILEID = //m:fileGrp[@USE='DEFAULT']/m:file/@ID)])",
    "each pointer finds its file": "not(//m:fptr[not(@FILEID = //m:file/@ID)])",
    "links lead from logical to physical": f"//m:smLink and not(//m:smLink[@xlink:from != {_LOGICAL}/@ID])",
    "and reach every page": f"not({_STEPS}[not(@ID = //m:smLink/@xlink:to)])",
}


@pytest.fixture
def mets_of(client, shared):
    """Gives a function that asks the file, once it has passed the schemas and the rules."""
    schema = schema_of(shared / "schemas", "mets/mets-1.12.1.xsd", "mods/mods-3.8.xsd")

    def fetch(unit):
        root = etree.fromstring(client.get(address_of(unit, "mets.xml")).content)
        schema.assertValid(root)
        assert [name for name, rule in RULES.items() if not root.xpath(rule, namespaces=PREFIXES)] == []
        return lambda path: root.xpath(path, namespaces=PREFIXES)

    return fetch


def files_in(group):
    return f"//m:fileGrp[@USE='{group}']/m:file/m:FLocat/@xlink:href"


@pytest.mark.parametrize(("dates", "days"), [("3.4.1921", ["1921-04-03"]), ("1920-1925", ["1920", "1925"])])
def test_a_letter_has_its_description_and_pages_in_the_viewers_sizes(collection, mets_of, client, dates, days):
    kubin, verlag = make_record("Kubin, Alfred", gnd_id="118567365"), make_record("Piper & Co", "body")
    elements = {
        "actors": [link(kubin, "Verfasser"), link(verlag, "Adressat"), link(make_record("Muster", "family"))],
        "places": [link(make_record("Bern", "place"), "Entstehungsort")],
        "languages": [{"code": "ger"}],
    }
    letter = make_unit(collection, "Brief <1>", shelfmark="A&B 1", dates=dates, extent="1 Bl.", **elements)
    release_scan(letter, rights=CC_BY), attach(letter)
    change(release_scan(letter, 600, 400, rights=CC_BY), label="1v")
    found = mets_of(letter)
    assert found(f"{_MODS}/mods:titleInfo/mods:title/text() | //mods:shelfLocator/text()") == ["Brief <1>", "A&B 1"]
    assert found("//mods:name[mods:role/mods:roleTerm = 'aut']/@valueURI") == ["https://d-nb.info/gnd/118567365"]
    assert found("//mods:placeTerm/text() | //mods:dateCreated/text()") == ["Bern", *days]
    assert found(f"{_LOGICAL}/@TYPE | {_STEPS}[@TYPE='page']/@ORDERLABEL") == ["letter", "1", "1v"]
    assert found("//dv:license/text() | //dv:ownerContact/text()") == ["mailto:post@example.org", CC_BY]
    assert [picture_in(client.get(url)).width for url in found(files_in("DEFAULT"))] == [1400, 600]
    thumbnails = [picture_in(client.get(url)) for url in found(files_in("THUMBS"))]
    assert [max(picture.width, picture.height) for picture in thumbnails] == [150, 150]


def test_the_catalogue_stands_in_for_what_nobody_has_entered(collection, mets_of, client):
    change_institution(collection.institution, by=SYSTEM, email="")
    unit = add_unit(collection, "file", {}, by=SYSTEM, audience="external")
    release_scan(unit, 300, 400), release_scan(unit, 300, 400, rights=IN_COPYRIGHT)
    found = mets_of(unit)
    assert found("//dv:ownerContact/text() | //dv:license/text()") == [f"{SITE}/katalog/impressum/", "reserved"]
    for url in found("//dv:*[starts-with(., 'http')][not(*)]/text()"):
        assert client.get(url).status_code == 200, url


@pytest.mark.parametrize(
    ("logo", "colour"),
    [
        (b"", None),
        (b"GIF89a", None),
        (scan((0, 0, 200), suffix=".png"), [0, 0, 200]),
        (b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle r="20" fill="red"/></svg>', [255, 0, 0]),
    ],
    ids=["none", "damaged", "png", "svg"],
)
def test_the_logo_has_the_size_that_the_viewer_demands(collection, client, logo, colour):
    change_institution(collection.institution, by=SYSTEM, name='Archiv #panic("x") $ der Stadt')
    change_site(by=SYSTEM, logo=logo)
    picture = picture_in(client.get(address_of(collection, "logo.png")))
    assert (picture.width, picture.height) == (108, 50)
    assert picture(54, 25)[:3] == colour if colour else picture.min() < 100


def test_only_a_pdf_of_all_the_pages_is_offered_as_the_whole(collection, mets_of):
    unit = make_unit(collection, "Typoskript")
    first, _second = attach(unit, pdf(2), "a.pdf", is_public=True)
    assert mets_of(unit)(files_in("DOWNLOAD")) == [f"{SITE}/katalog/datei/{first.pk}/original"]
    release_scan(unit, 300, 400)
    assert mets_of(unit)(files_in("DOWNLOAD")) == []


def test_sound_takes_the_place_of_pages(collection, mets_of):
    (track,) = attach(unit := make_unit(collection, "Lesung"), sound(), "a.wav", is_public=True)
    assert mets_of(unit)(f"{files_in('DEFAULT')} | {_STEPS}/@TYPE") == [
        f"{SITE}/katalog/datei/{track.pk}/original",
        "track",
    ]
