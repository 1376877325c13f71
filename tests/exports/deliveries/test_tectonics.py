import pytest

from cataloguing.operations.add_units import add_collection
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history.undo import undo
from core.models import ChangeSet
from exports.operations.arrange_tectonics import place, shift, tectonics_of
from tests.makers import described
from tests.targets import give_settings, made, select

pytestmark = pytest.mark.database


def test_collections_are_arranged_under_headings_and_the_tektonik_follows(collection, institution):
    def key(name):
        return next(node.key for node in tectonics_of(institution).walk() if str(node) == name)

    def outline():
        components = select(made("ddb-tectonics", collection), "//e:c/e:c")
        return [(len(list(c.iterancestors("{*}c"))), c.findtext("{*}did/{*}unittitle")) for c in components]

    give_settings()
    for title in ("Verlag", "Plakate"):
        add_collection(institution, described(title), by=SYSTEM, audience="external")
    place(institution, key("Nachlass Erna Muster"), key(""), "Nachlässe", by=SYSTEM)
    place(institution, key("Verlag"), key("Nachlässe"), "Firmen", by=SYSTEM)
    assert outline() == [(1, "Plakate"), (1, "Nachlässe"), (2, "Nachlass Erna Muster"), (2, "Firmen"), (3, "Verlag")]
    with pytest.raises(Refused, match="unter sich selbst"):
        place(institution, key("Nachlässe"), key("Firmen"), by=SYSTEM)

    place(institution, key("Nachlässe"), key(""), name="Archive", by=SYSTEM)
    shift(institution, key("Archive"), down=False, by=SYSTEM)
    assert [title for depth, title in outline() if depth == 1] == ["Archive", "Plakate"]
    undo(ChangeSet.objects.latest("pk"), by=SYSTEM)
    assert [title for depth, title in outline() if depth == 1] == ["Plakate", "Archive"]
