"""Short ways to make test data, through the operations."""

from itertools import cycle

from authority.operations.add_record import add_record
from authority.operations.change_records import ChangeRecords
from cataloguing.description.works import authors_of
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_unit
from cataloguing.operations.set_work_state import set_work_state
from cataloguing.operations.write_comments import add_comment, answer_comment
from cataloguing.visibility.reading import Edition, describe_one
from core.accounts.rights import SYSTEM


def described(title=None, **elements):
    """A description in which a plain string stands for one statement with that text."""
    elements = {"title": title, **elements} if title else elements
    return {name: [{"text": value}] if isinstance(value, str) else value for name, value in elements.items()}


def make_unit(parent, title, level="item", *, audience="external", by=SYSTEM, **elements):
    return add_unit(parent, level, described(title, **elements), by=by, audience=audience)


def make_record(name, kind="person", *, dates=None, elements=None, **options):
    description = described(name=name, **({"existence": dates} if dates else {}), **(elements or {}))
    return add_record(kind, description, by=SYSTEM, **options)


def link(record, *roles, **parts):
    return {"record": record.pk, "roles": list(roles), **parts}


def reply_to(unit):
    return {"relation": "reply_to", "unit": unit.identifier}


def cited_by(unit, edition=Edition.PUBLIC):
    """The authors of each work that it links."""
    return [authors_of(link) for link in describe_one(unit, edition).get("works")]


def titles_in(parent):
    return list(Unit.objects.all().filter(parent=parent).in_order().values_list("title", flat=True))


def add_teamwork(text, units, records):
    """A state of work for each unit, and an answered comment with this text on each unit and record."""
    for unit, stage in zip(units, cycle(["to_review", "done", "draft"])):
        set_work_state([unit.pk], stage, by=SYSTEM)
    for about in (*units, *records):
        answer_comment(add_comment(about, text, by=SYSTEM), text, by=SYSTEM)


def flag_records(pks, flags, *, by):
    return ChangeRecords(pks, flags, by=by).carry_out()
