import pytest
from django.utils import timezone

from authority.models.relation import AUTHOR
from authority.operations.relate_records import add_relation
from cataloguing.attachments.copyright import Capacity, Doubt, Verdict, advice_on
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from tests.makers import link, make_record, make_unit

pytestmark = pytest.mark.database
YEAR = timezone.localdate().year


def dead_for(years, name="Muster, Erna"):
    return make_record(name, dates=f"{YEAR - years - 60}-{YEAR - years}")


def advice(unit):
    return advice_on([unit], SYSTEM).of_units[unit]


@pytest.fixture
def by(collection):
    return lambda *actors, **elements: advice(make_unit(collection, "Stück", actors=list(actors), **elements))


def test_protection_lasts_to_the_end_of_the_seventieth_year(by):
    last_year = by(link(dead_for(70), "Verfasserin"))
    assert (last_year.verdict, last_year.authors[0].protected_until) == (Verdict.PROTECTED, YEAR)
    assert by(link(dead_for(71, "Alt, Anna"), "Verfasser")).verdict is Verdict.FREE


def test_the_last_author_counts_and_no_addressee(by):
    old, young = dead_for(100, "Alt, Anna"), dead_for(10, "Jung, Jan")
    assert by(link(old, "Verfasser"), link(young, "Adressat", "Erwähnte Person")).verdict is Verdict.FREE
    assert by(link(old, "Verfasser"), link(young, "Übersetzer")).verdict is Verdict.PROTECTED


@pytest.mark.parametrize(("kind", "dates"), [("person", None), ("person", "1850"), ("body", "1800-1850")])
def test_an_author_without_a_death_leaves_it_open_unless_another_is_protected(by, kind, dates):
    unknown = link(make_record("Ungewiss", kind, dates=dates), "Verfasser")
    assert by(unknown, link(dead_for(100), "Verfasser")).verdict is Verdict.OPEN
    assert by(unknown, link(dead_for(5, "Jung, Jan"), "Verfasser")).verdict is Verdict.PROTECTED


def test_it_names_what_it_cannot_judge(by, collection):
    old, other = link(dead_for(100), "Verfasser"), make_record("Andere, Anke")
    photograph = [link(make_record("Fotografie", "genre"))]
    assert by().doubts == [Doubt.NO_AUTHOR]
    assert by(old, link(other)).doubts == by(old, link(other, "Ghostwriter")).doubts == [Doubt.ROLE]
    assert by(old, link(other, "Sprecherin")).doubts == [Doubt.PERFORMANCE]
    assert by(old, resource_types=photograph).doubts == [Doubt.PHOTOGRAPH]
    assert by(old, resource_types=photograph).verdict is Verdict.OPEN
    folder = make_unit(collection, "Mappe", "file", actors=[old])
    make_unit(folder, "Beilage")
    assert advice(folder).doubts == [Doubt.BELOW]


def test_authors_from_above_and_creators_are_only_presumed(by, collection):
    creator, writer = dead_for(100), dead_for(10, "Jung, Jan")
    edit_unit(collection, {"actors": [link(creator, "Bestandsbildner")]}, by=SYSTEM)
    assert (by().verdict, by().authors[0].capacity) == (Verdict.PRESUMABLY_FREE, Capacity.CREATOR)
    assert by(link(creator, "Adressat")).doubts == [Doubt.NO_AUTHOR]
    assert by(link(creator, "Verfasser", remark="vermutlich")).verdict is Verdict.PRESUMABLY_FREE
    letter = make_unit(make_unit(collection, "Briefe", "file", actors=[link(writer, "Verfasser")]), "Brief")
    assert (advice(letter).verdict, advice(letter).authors[0].capacity) == (Verdict.PROTECTED, Capacity.ABOVE)


def test_the_authors_of_a_work_count_where_the_unit_holds_its_text(by):
    old, new, anonymous = (make_record(name, "work") for name in ("Alter Roman", "Neuer Roman", "Volkslied"))
    writer = dead_for(100)
    add_relation(old, AUTHOR, writer, by=SYSTEM)
    add_relation(new, AUTHOR, dead_for(10, "Jung, Jan"), by=SYSTEM)
    assert by(works=[link(old, "Fassung")]).verdict is Verdict.FREE
    assert by(works=[link(old)]).verdict is Verdict.PRESUMABLY_FREE
    assert by(works=[link(old, "Übersetzung")]).verdict is Verdict.OPEN
    assert by(link(writer, "Übersetzer"), works=[link(new, "Übersetzung")]).verdict is Verdict.PROTECTED
    assert by(link(writer, "Verfasser"), works=[link(new, "Rezension")]).verdict is Verdict.FREE
    assert by(works=[link(anonymous, "Fassung")]).doubts == [Doubt.WORK]


def test_a_branch_is_summed_up_with_a_few_queries(collection, django_assert_max_num_queries):
    writers = [dead_for(100), *(dead_for(10 + n, f"Jung, Nr. {n}") for n in range(12))]
    units = [make_unit(collection, "Brief", actors=[link(writer, "Verfasser")]) for writer in [*writers, writers[0]]]
    with django_assert_max_num_queries(10):
        protected, free = advice_on(units, SYSTEM).groups
    assert (len(protected.units), protected.until) == (12, YEAR + 60)
    assert [(one.author.name, one.grounds, one.units) for one in free.mentions] == [("Muster, Erna", ["Verfasser"], 2)]
