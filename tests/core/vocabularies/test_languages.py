import pytest

from core.text.folding import fold, sort_key
from core.vocabularies.actor_roles import role_key
from core.vocabularies.languages import language_code, language_name, script_code
from core.vocabularies.lists import terms_of


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("Deutsch", "ger"),
        ("deu", "ger"),
        ("DE", "ger"),
        ("french", "fre"),
        ("Altgriechisch", "grc"),
        ("Kauderwelsch", ""),
    ],
)
def test_languages_get_their_bibliographic_code(typed, code):
    assert language_code(typed) == code


def test_languages_are_named_in_german_or_english():
    assert [language_name("fre"), language_name("fre", "en"), language_name("qqq")] == ["Französisch", "French", "qqq"]


@pytest.mark.parametrize(("vocabulary", "code_of"), [("languages", language_code), ("scripts", script_code)])
def test_each_offered_term_gives_the_code_listed_for_it(db, vocabulary, code_of):
    terms = terms_of(vocabulary)
    assert terms
    assert {term.label: code_of(term.label) for term in terms} == {term.label: term.code for term in terms}


@pytest.mark.parametrize(
    ("listed", "spellings"),
    [
        ("Verfasser", ["Verfasserin", "Verfasser/-in", "VerfasserIn", "Verfasser*in", "Verfasser(in)", "Autorin"]),
        ("Behandelte Person", ["Behandelt", "Behandelte Institution"]),
        ("Fotograf", ["Fotografin", "Photograph"]),
        ("Redakteur", ["Redakteurin"]),
    ],
)
def test_the_spellings_of_a_role_share_a_key(listed, spellings):
    assert {role_key(spelling) for spelling in spellings} == {role_key(listed)}


def test_different_roles_keep_different_keys(db):
    labels = [term.label for term in terms_of("roles") if not term.label.endswith("Institution")]
    assert len(set(map(role_key, labels))) == len(labels)


def test_folding_and_natural_order():
    assert fold("Bähler, HÉLÈNE (Straße)") == "bahler helene strasse"
    assert sorted(["NL 10", "NL 2a", "NL 2", "Ärger", "Zoo"], key=sort_key) == [
        "Ärger",
        "NL 2",
        "NL 2a",
        "NL 10",
        "Zoo",
    ]
