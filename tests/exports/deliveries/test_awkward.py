"""Whatever is typed, each file is valid, or the check has named the cause beforehand."""

from django.db import transaction
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from cataloguing.description.levels import levels_within
from cataloguing.operations.add_units import add_unit
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.errors import Invalid
from core.operations.institutions import change_institution
from core.text.folding import clean_line
from exports.deliveries.pipeline import check, make
from exports.deliveries.targets import TARGETS
from tests.makers import link, make_record, make_unit
from tests.targets import (
    assert_valid,
    give_settings,
    made,
    marc_records,
    pdf_text,
    select,
    source_of,
    statements_for_every_element,
)

AWKWARD = [
    *("<i>beschädigt", "A&B <1>", "]]>", "&amp;", '#panic("x") $x$ *fett* @ref \\', "a\x00b\x1d\x1e\x1fc\ufffe"),
    *("Ζεύς Жук שלום 漢字", "ü" * 6000, "Wort " * 2500, "\u202e", "%zz", "{0}", " "),
]
DATES = [
    *("3.4.1921", "um 1920", "Mai–Juli 1933", "o. D.", "[1921]", "nach 1945", "vor 1900", "19. Jh.", "1920, 1932"),
    *("Ostern", "1921?", "800", "3.4.[19]21", "1920er"),
]
LINKS = [
    "https://example.org/a b/ü[1].jpg#x#y",
    "scan/1.jpg",
    "https://[",
    "https://bücher.example/%zz",
    "mailto:a@b.de",
]
texts = st.sampled_from(AWKWARD) | st.text(max_size=20)
plain = st.lists(st.fixed_dictionaries({"text": texts}), min_size=1, max_size=1)
kinded = st.lists(st.fixed_dictionaries({"text": texts}, optional={"kind": texts}), max_size=2)
prose = st.lists(
    st.fixed_dictionaries({"text": texts | st.just("<ol><li>a<ul><li><b>b<br>c")}, optional={"heading": texts}),
    max_size=2,
)
dates = st.fixed_dictionaries({"text": st.sampled_from(DATES)}, optional={"remark": texts}) | st.fixed_dictionaries(
    {"normal": st.sampled_from(["1921-04", "1920/..", "../1930", "2990/3010", "0001"])}
)
descriptions = st.fixed_dictionaries(
    {},
    optional={
        **dict.fromkeys(("title", "shelfmark", "extent", "material", "scripts"), plain),
        **dict.fromkeys(("identifiers", "further_titles", "containers"), kinded),
        **dict.fromkeys(("contents", "notes", "access", "use_conditions", "biography"), prose),
        "dates": st.lists(dates, max_size=3),
        "languages": st.lists(
            st.fixed_dictionaries({"code": st.sampled_from(["ger", "gsw", "zxx", "bar"])}), max_size=2
        ),
        "digital_copies": st.lists(st.fixed_dictionaries({"url": st.sampled_from(LINKS), "text": texts}), max_size=2),
    },
)
actors = st.lists(
    st.tuples(texts.filter(clean_line), st.sampled_from(["Verfasser", "Adressat", "<&>", "Vorbesitzer"])), max_size=2
)
units = st.lists(st.tuples(st.integers(0, 9), st.integers(0, 4), descriptions, actors), min_size=1, max_size=4)
houses = st.fixed_dictionaries(
    {
        "name": st.sampled_from(AWKWARD[:7]),
        "address": texts,
        "url": st.sampled_from(["https://bücher.example/%zz", "https://example.org/ü[1]?a=<b>#x#y", ""]),
        "isil": st.sampled_from(["DE-1a", "DE-a/b:c"]),
    }
)


def edit_each(unit, description):
    """A form may refuse an element; the rest is kept."""
    for name, statements in description.items():
        try:
            edit_unit(unit, {name: statements}, by=SYSTEM)
        except Invalid:
            continue


@settings(max_examples=12, phases=[Phase.generate])
@given(top=descriptions, below=units, sector=st.sampled_from(["Sonstige", "Medienarchive", ""]), house=houses)
def test_each_export_is_valid_or_refused_beforehand_with_a_named_cause(collection, shared, top, below, sector, house):
    with transaction.atomic():
        give_settings(sector=sector)
        change_institution(collection.institution, by=SYSTEM, **house)
        edit_each(collection, top)
        tree = [collection]
        for parent, level, description, names in below:
            above = tree[parent % len(tree)]
            links = [link(make_record(name), role) for name, role in names]
            tree.append(
                make_unit(
                    above, None, levels_within(above.level)[::-1][level % len(levels_within(above.level))], actors=links
                )
            )
            edit_each(tree[-1], description)
        source = source_of(collection)
        for name, target in TARGETS.items():
            errors = {group.rule.name for group in check(target, source) if group.rule.is_error}
            assert errors <= {"no_sector", "no_copy", "record_too_long"}
            assert ("no_sector" in errors) == (name.startswith("ddb") and not sector)
            if not errors:
                assert_valid(name, make(target, source), shared)
        transaction.set_rollback(True)


def test_x1_x2_special_characters_and_typed_markup_come_back_as_they_were_typed(collection):
    name, shelfmark, extent = 'Müller & Söhne "Archiv"', "A&B <1>", "3 Bl. <i>beschädigt"
    give_settings(name=name)
    make_unit(collection, "Brief an #emph[sie] $x$", shelfmark=shelfmark, extent=extent)
    findbuch = made("ddb", collection)
    assert (
        select(findbuch, "//e:corpname/text()")
        == select(made("ddb-tectonics", collection), "//e:corpname/text()")
        == [name]
    )
    assert select(findbuch, "//e:c/e:c//*[self::e:unitid or self::e:extent]/text()") == [shelfmark, extent]
    assert select(made("cmif", collection), "//t:publisher/text() | //@key") == [name, shelfmark]
    for target in ("marc", "marc-iso2709"):
        record = marc_records(made(target, collection))[1]
        assert (record["852"]["a"], record["852"]["j"], record["300"]["a"]) == (name, shelfmark, extent)
    printed = pdf_text(made("pdf", collection))
    assert all(text in printed for text in (name, shelfmark, extent, "#emph[sie] $x$"))


def test_x4_a_nearly_empty_and_a_very_full_unit_are_valid_in_every_target(collection, shared):
    give_settings()
    empty = make_unit(collection, None)
    everything = statements_for_every_element("Wert", empty)
    edit_unit(collection, everything, by=SYSTEM)
    add_unit(add_unit(collection, "class", everything, by=SYSTEM), "file", everything, by=SYSTEM)
    for name in TARGETS:
        assert_valid(name, made(name, collection), shared)
    assert not select(made("ddb", collection), "//e:c//*[not(node())][not(self::e:lb or self::e:daoloc)]")
