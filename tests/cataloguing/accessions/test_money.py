import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from cataloguing.accessions.money import clean_money, money_shown
from core.errors import Refused


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("12.500,- €", "12500.00 EUR"),
        ("12.500", "12500.00 EUR"),
        ("EUR 12\xa0500,5", "12500.50 EUR"),
        ("12.50", "12.50 EUR"),
        ("1.250.000,00 Euro", "1250000.00 EUR"),
        ("Fr. 12’500.–", "12500.00 CHF"),
        ("$12,500.00", "12500.00 USD"),
        ("8000,-- DM", "8000.00 DEM"),
        (" ", ""),
    ],
)
def test_sums_as_people_type_them(typed, stored):
    assert clean_money(typed, "EUR") == stored


@pytest.mark.parametrize("typed", ["12,500", "-5", "viel", "1.2.3", "12.500.00", "$5 €", "0.500", "9" * 13, "1e5"])
def test_what_is_no_sum_or_could_be_two_is_refused(typed):
    with pytest.raises(Refused):
        clean_money(typed, "EUR")


@given(st.integers(0, 10**14 - 1), st.sampled_from(["EUR", "CHF", "ATS"]), st.sampled_from(["de", "en"]))
def test_what_is_shown_or_stored_reads_back(cents, currency, language):
    stored = f"{cents // 100}.{cents % 100:02} {currency}"
    with translation.override(language):
        assert clean_money(money_shown(stored), "GBP") == clean_money(stored, "GBP") == stored
