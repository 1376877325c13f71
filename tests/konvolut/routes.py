"""Finds every route of the site, and an address for it at which something exists."""

import re
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product

import lxml.html
from django.db import connection, transaction
from django.urls import URLResolver, get_resolver

_PARAMETER = re.compile(r"<(?:(\w+):)?(\w+)>")


@dataclass
class Route:
    pattern: str
    is_public: bool

    def addresses(self, numbers, words):
        parameters = _PARAMETER.findall(self.pattern)
        choices = [numbers if kind == "int" else words.get(name, words["any"]) for kind, name in parameters]
        for values in map(iter, product(*choices)):
            yield "/" + _PARAMETER.sub(lambda _match, values=values: str(next(values)), self.pattern)


def all_routes(patterns=None, prefix=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(entry, URLResolver):
            yield from all_routes(entry.url_patterns, prefix + str(entry.pattern))
        else:
            yield Route(prefix + str(entry.pattern), not getattr(entry.callback, "login_required", True))


@contextmanager
def rolled_back():
    """Gives a list that collects the statements that may have written something."""
    writes = []

    def note(execute, sql, *arguments):
        if not sql.lstrip("( ").startswith(("SELECT", "SAVEPOINT", "RELEASE", "ROLLBACK")):
            writes.append(sql)
        return execute(sql, *arguments)

    with transaction.atomic(), connection.execute_wrapper(note):
        yield writes
        transaction.set_rollback(True)


def filled_in(response):
    """What the forms of a page would send, with a word in each required field that is empty."""
    if response.streaming or b"<form" not in response.content:
        return {}
    values = {}
    for form in lxml.html.fromstring(response.text).xpath("//form[@method='post' or @hx-post][not(ancestor::header)]"):
        values |= {name: value or "" for name, value in form.form_values()}
        for name in form.xpath(".//*[@required]/@name"):
            values[name] = values.get(name) or "Neu"
    return values
