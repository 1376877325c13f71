import pytest

from core.history.kinds import kind_named


@pytest.mark.parametrize(
    ("kind", "key", "stored", "shown"),
    [
        ("box", "since", "2026-04-03", "03.04.2026"),
        ("accession", "term_end", "2031-12-31", "31.12.2031"),
        ("comment", "written_at", "2026-04-03T17:05:00+00:00", "03.04.2026 19:05"),
    ],
)
def test_the_history_shows_days_and_moments_as_people_write_them(kind, key, stored, shown):
    assert kind_named(kind).show(key, stored) == [shown]
