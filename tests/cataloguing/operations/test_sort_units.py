import pytest

from cataloguing.operations.add_units import add_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.sort_units import sort_children
from core.accounts.rights import SYSTEM
from tests.makers import described, link, make_record, make_unit, titles_in


@pytest.mark.parametrize(
    ("order", "element", "ascending"),
    [
        ("shelfmark", "shelfmark", ["A 2", "A 2a", "A 10", "B 1"]),
        ("date", "dates", ["3.4.1899", "Mai 1900", "bis 1910", "1.1.1921"]),
    ],
)
def test_those_without_a_value_go_last_in_both_directions(collection, order, element, ascending):
    shuffled = [described(ascending[index], **{element: ascending[index]}) for index in (2, 0, 3, 1)]
    add_units(collection, "item", [described("ohne"), *shuffled], by=SYSTEM)
    sort_children(collection, order, by=SYSTEM)
    assert titles_in(collection) == [*ascending, "ohne"]
    sort_children(collection, order, by=SYSTEM, descending=True)
    assert titles_in(collection) == [*reversed(ascending), "ohne"]


def test_titles_sort_without_case_and_umlauts(collection):
    add_units(collection, "item", [described(title) for title in ("Zug", "Heft 10", "Äpfel", "heft 2")], by=SYSTEM)
    sort_children(collection, "title", by=SYSTEM)
    assert titles_in(collection) == ["Äpfel", "heft 2", "Heft 10", "Zug"]


@pytest.mark.parametrize("names_its_creator", [True, False])
def test_the_correspondent_is_the_other_party_whoever_wrote(collection, names_its_creator):
    own, adler, zweig = (make_record(name) for name in ("Muster, Erna", "Adler, Anna", "Zweig, Zeno"))
    if names_its_creator:
        edit_unit(collection, {"actors": [link(own, "Bestandsbildner")]}, by=SYSTEM)
    make_unit(collection, "ohne")
    for title, writer, addressee, year in (
        ("an Zweig", own, zweig, "1900"),
        ("von Adler", adler, own, "1930"),
        ("an Adler", own, adler, "1920"),
    ):
        make_unit(collection, title, dates=year, actors=[link(writer, "Verfasser"), link(addressee, "Adressatin")])
    sort_children(collection, "correspondent", by=SYSTEM)
    assert titles_in(collection) == ["an Adler", "von Adler", "an Zweig", "ohne"]


def test_an_unmatched_namesake_of_the_creator_is_no_correspondent(collection):
    own, imported = make_record("Muster, Erna", dates="1880-1950"), make_record("Muster, Erna")
    edit_unit(collection, {"actors": [link(own, "Bestandsbildner")]}, by=SYSTEM)
    for name, year in (("Zweig, Zeno", "1900"), ("Adler, Anna", "1920")):
        make_unit(
            collection, name, dates=year, actors=[link(imported, "Absender"), link(make_record(name), "Adressat")]
        )
    make_unit(collection, "an Unbekannt", actors=[link(own, "Absender")])
    sort_children(collection, "correspondent", by=SYSTEM)
    assert titles_in(collection) == ["Adler, Anna", "Zweig, Zeno", "an Unbekannt"]
