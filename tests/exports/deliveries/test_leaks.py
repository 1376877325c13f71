"""A marker in every kind of hidden thing, looked for in whatever the list of targets holds."""

import re

import pytest

from authority.models import Record
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection, add_unit
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from exports.deliveries.targets import TARGETS
from tests.makers import add_teamwork, described, link, make_record, make_unit
from tests.stacks import make_box, make_place
from tests.targets import assert_valid, give_settings, made, pdf_text, statements_for_every_element

MARKER = "Geheimwort"
HIDDEN_NUMBERS = ("118540238", "4065105-8", "11854523X")
_MOMENT = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+|\d{14}")


@pytest.fixture
def riddled(collection, institution):
    give_settings()
    hidden = make_record(f"{MARKER}, Person", gnd_id=HIDDEN_NUMBERS[0], is_publishable=False)
    place = make_record(f"{MARKER}stadt", "place", gnd_id=HIDDEN_NUMBERS[1], is_publishable=False)
    incidental = make_record(f"{MARKER}, Nebenbei", gnd_id=HIDDEN_NUMBERS[2], is_incidental=True)
    known = make_record("Offen, Olga", gnd_id="118567365")
    series = make_unit(collection, f"{MARKER} Reihe", "class", audience="internal", shelfmark=MARKER)
    below = make_unit(series, f"Brief an {MARKER}", "file", actors=[link(incidental, "Adressat")])
    make_unit(collection, f"{MARKER} gesperrt", "file", closure=[{"until": "2999", "hides": True}])
    box = [{"text": MARKER, "kind": "Kasten"}]
    inner = make_unit(collection, f"{MARKER} Beilage", audience="internal", containers=box)
    letter = make_unit(
        collection,
        "Brief an eine Freundin",
        shelfmark="NL 1/1",
        actors=[link(known, "Verfasser"), link(hidden, "Adressat"), link(known, MARKER, internal=True, note=MARKER)],
        places=[link(place, "Entstehungsort")],
        enclosures=[{"unit": below.identifier}, {"unit": inner.identifier}],
        location=f"Regal {MARKER}",
        digital_copies=[{"url": "https://example.org/1.jpg"}],
    )
    edit_unit(inner, {"enclosures": [{"unit": letter.identifier}]}, by=SYSTEM)
    internal = statements_for_every_element(MARKER, letter, internal=True, is_incidental=True)
    add_unit(collection, "file", internal, by=SYSTEM)
    edit_unit(collection, {name: s for name, s in internal.items() if ELEMENTS[name].repeatable}, by=SYSTEM)
    make_box(collection, 5, make_place(institution, f"Haus {MARKER}", f"Schrank {MARKER}"), shelfmark="NL 1/2")
    add_collection(institution, described(f"Nachlass {MARKER}", tectonics=MARKER), by=SYSTEM)
    return collection


def text_of(content):
    return content.decode("latin-1") + pdf_text(content) if content.startswith(b"%PDF") else content.decode()


def test_l2_no_outward_target_holds_anything_hidden_and_the_internal_ones_do(riddled, shared):
    for name, target in TARGETS.items():
        content = made(name, riddled)
        assert_valid(name, content, shared)
        text = text_of(content).lower()
        if target.is_internal:
            assert MARKER.lower() in text, name
        else:
            assert not [word for word in (MARKER, *HIDDEN_NUMBERS) if word.lower() in text], name
            assert any(word in text for word in ("offen, olga", "erna muster", "118567365", "freundin")), name


def test_no_target_holds_a_comment_or_a_state_of_work_not_even_the_internal_ones(riddled):
    def outputs():
        files = {name: made(name, riddled) for name in TARGETS}
        texts = {name: pdf_text(file) if file.startswith(b"%PDF") else file.decode() for name, file in files.items()}
        return {name: _MOMENT.sub("", text) for name, text in texts.items()}

    before = outputs()
    add_teamwork("Randbemerkung", Unit.objects.all(), Record.objects.all())
    assert outputs() == before


def test_only_targets_that_say_so_in_their_file_name_are_internal():
    assert all(target.is_internal == ("INTERN" in target.file_name) for target in TARGETS.values())
