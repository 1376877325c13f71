import pytest

from cataloguing.attachments.rights import statement_of
from cataloguing.models import Attachment
from core.models import Institution
from core.vocabularies.rights_statements import IN_COPYRIGHT, NOT_EVALUATED, PUBLIC_DOMAIN, statement_at


def test_a_file_has_its_own_statement_or_else_the_institutions():
    institution = Institution(copy_licence="http://creativecommons.org/publicdomain/mark/1.0/deed.de")
    assert statement_of(Attachment(rights=IN_COPYRIGHT.url), institution) == IN_COPYRIGHT
    assert statement_of(Attachment(), institution) == PUBLIC_DOMAIN
    assert statement_of(Attachment(), Institution()) == NOT_EVALUATED


@pytest.mark.parametrize(
    ("url", "label", "uri"),
    [
        ("https://creativecommons.org/licenses/by/4.0", "CC BY 4.0", "http://creativecommons.org/licenses/by/4.0/"),
        (
            "https://creativecommons.org/licenses/by/3.0/de/",
            "CC BY 3.0 DE",
            "http://creativecommons.org/licenses/by/3.0/de/",
        ),
        ("https://example.org/rechte", "https://example.org/rechte", ""),
    ],
)
def test_any_address_has_a_label_and_a_standard_one_a_name_for_programs(url, label, uri):
    assert (statement_at(url).label, statement_at(url).uri) == (label, uri)


def test_the_page_of_a_statement_stands_for_it():
    assert statement_at("https://rightsstatements.org/page/InC/1.0/?language=de") == IN_COPYRIGHT
