import pytest
from django.template.loader import render_to_string
from hypothesis import given, settings
from hypothesis import strategies as st

from cataloguing.description.elements import ELEMENTS
from core.elements.cleaning import clean_description
from core.elements.forms import StatementForm
from core.elements.readings import date_reading
from tests.forms import PageForm

pytestmark = pytest.mark.django_db
SOME = {name: ELEMENTS[name] for name in ("title", "dates", "languages", "closure", "notes", "unmapped")}


def opened(stored):
    return PageForm(
        f"<form>{render_to_string('core/elements/_form.html', {'form': StatementForm(SOME, stored)})}</form>"
    )


def changes(stored, form):
    return clean_description(SOME, StatementForm(SOME, stored, form.data).changes(), stored)


texts = st.text("ab 1921-.\n\t\xa0<>&\"'", min_size=1, max_size=12)
extras = {"internal": st.just(True), "origin": st.just({"tag": "odd"})}


def statements(*parts):
    optional = dict.fromkeys(parts, texts) | extras
    return st.lists(st.fixed_dictionaries({"text": texts}, optional=optional), min_size=1, max_size=3)


@settings(max_examples=30)
@given(
    st.fixed_dictionaries(
        {},
        optional={
            "title": statements("kind"),
            "dates": statements("normal"),
            "languages": statements("code"),
            "notes": statements("heading"),
            "unmapped": statements("kind"),
        },
    )
)
def test_an_untouched_form_changes_nothing(stored):
    assert changes(stored, opened(stored)) == {}


def test_a_row_keeps_its_origin_and_its_neighbour_what_a_form_would_refuse():
    stored = {"dates": [{"text": "1960-1931"}, {"text": "1921", "normal": "1921", "origin": {"label": "x"}}]}
    form = opened(stored).type("dates", "1922", row=1)
    form.data.setlist("dates.rows", form.rows("dates")[::-1])
    assert changes(stored, form) == {
        "dates": [{"text": "1922", "normal": "1922", "origin": {"label": "x"}}, {"text": "1960-1931"}]
    }


@pytest.mark.parametrize(("text", "normal"), [("1932", "1932"), ("[1931]", "1931-03/1931-05")])
def test_an_overruled_normal_form_lasts_as_long_as_the_text_means_the_same(text, normal):
    stored = {"dates": [{"text": "1931", "normal": "1931-03/1931-05"}]}
    assert changes(stored, opened(stored).type("dates", text)) == {"dates": [{"text": text, "normal": normal}]}


def test_a_read_only_statement_can_be_removed_but_not_changed():
    stored = {"unmapped": [{"kind": "a", "text": "eins"}, {"kind": "b", "text": "zwei"}]}
    form = opened(stored).type("unmapped", "anders")
    assert changes(stored, form) == {}
    form.data.setlist("unmapped.rows", form.rows("unmapped")[:1])
    assert changes(stored, form) == {"unmapped": stored["unmapped"][:1]}


def test_t3_the_same_change_on_both_sides_is_no_clash():
    form = opened({"title": [{"text": "alt"}]}).type("title", "neu")
    assert changes({"title": [{"text": "neu"}]}, form) == {}


@pytest.mark.parametrize(
    ("text", "state", "normal"),
    [
        ("3.4.[19]21", "read", "1921-04-03"),
        ("o. D.", "read", ""),
        ("Kirmes", "unread", ""),
        ("30.2.1921", "impossible", ""),
    ],
)
def test_a_date_is_read_as_it_is_typed(archivist_client, text, state, normal):
    assert archivist_client.get("/datum/", {"text": text}).json() == {
        "state": state,
        "normal": normal,
        "message": normal or date_reading(text).message,
    }
