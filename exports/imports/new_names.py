"""The list of a plan's new names, in which they are split, joined or linked before anything is written."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from django import forms
from django.db.models import Count
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authority.description.kinds import RecordKind, interchangeable
from authority.gnd.numbers import clean_number
from authority.gnd.territories import stands_for, with_territories
from authority.models import Record
from authority.operations.pick_record import require_linkable
from authority.picker.fields import RecordField
from authority.picker.options import namesakes_of, option_for
from authority.resolving.resolver import Decision, Decisions
from authority.resolving.written import LONGEST_NAME, WrittenName, likely_kind, read_name
from authority.sharing.access import as_read_by, linkable_for
from cataloguing.models.links import readable_links
from core.accounts.rights import By
from core.elements.cleaning import MOST_STATEMENTS
from core.text.folding import clean_line
from core.text.shortening import shortened
from core.web.forms import checked_by
from exports.imports.preview import ListedName
from exports.imports.report import quoted

_MOST_SUGGESTED, _COLLECTIONS_NAMED = 3, 3


class Namesake(NamedTuple):
    """A record that a new name may mean, with what tells it from others of that name."""

    record: Record
    detail: str
    units: int
    collections: str


class NameRow(NamedTuple):
    name: ListedName
    kind: str
    decision: str
    """In words, if there is one."""
    namesakes: list[Namesake]
    alike: list[ListedName]


def name_rows(
    shown: Iterable[ListedName], names: Sequence[ListedName], decisions: Decisions, by: By, *, are_records: bool
) -> list[NameRow]:
    """`are_records`: each name stands for a whole record of the file, and so cannot be joined with another."""
    undecided = {} if are_records else {name["key"]: name for name in names if name["key"] not in decisions}
    rows = []
    for name in shown:
        kind = str(RecordKind(name["kind"]).label)
        if decision := decisions.get(name["key"]):
            rows.append(NameRow(name, kind, _in_words(decision, by), [], []))
        else:
            alike = [undecided[key] for key in name["alike"] if key in undecided]
            rows.append(NameRow(name, kind, "", _namesakes(name, by), alike))
    return rows


def _namesakes(name: ListedName, by: By) -> list[Namesake]:
    """Those that are withdrawn come first, and then the most used."""
    written, kinds = WrittenName(*name["fields"]), name["kinds"]
    records = dict.fromkeys(
        hit.record for hit in namesakes_of(written.text[:LONGEST_NAME], with_territories(kinds), by)
    )
    usable = [r for r in records if r.is_linkable and stands_for(r, kinds) and not (written.number and r.gnd_id)]
    links = readable_links(by).filter(record__in=usable).values_list("record", "unit__collection__title")
    uses: dict[int, Counter[str]] = defaultdict(Counter)
    for pk, collection, units in links.annotate(units=Count("unit", distinct=True)).order_by("unit__collection__title"):
        uses[pk][collection] += units
    usable.sort(key=lambda record: (record.is_publishable, -uses[record.pk].total()))
    return [_namesake(as_read_by(by, record), kinds, uses[record.pk]) for record in usable[:_MOST_SUGGESTED]]


def _namesake(record: Record, kinds: Sequence[str], uses: Counter[str]) -> Namesake:
    titles = [shortened(title, 60) for title, _units in uses.most_common(_COLLECTIONS_NAMED)]
    collections = quoted(titles) + (" …" if len(uses) > len(titles) else "")
    return Namesake(record, option_for(record, kinds=kinds).detail, uses.total(), collections)


def _in_words(decision: Decision, by: By) -> str:
    if "record" in decision:
        record = linkable_for(by).filter(pk=decision["record"]).first()
        return gettext("Is linked to “%(name)s”.") % {"name": record or gettext("(deleted)")}
    names = (f"{WrittenName(*fields)} · {RecordKind(kind).label}" for kind, fields in decision["names"])
    return gettext("Becomes: %(names)s") % {"names": "; ".join(names)}


class NameForm(forms.Form):
    names = forms.CharField(
        label=_("Name"),
        help_text=_("Mend the spelling here. To split the name, write each of the names on a line of its own."),
        widget=forms.Textarea({"rows": 3}),
        required=False,
    )
    kind = forms.ChoiceField(label=_("Kind"), required=False)
    same_as = forms.ChoiceField(label=_("Or join it with this new name"), required=False)

    def __init__(
        self, name: ListedName, others: Mapping[str, ListedName], data: QueryDict | None, by: By, *, is_record: bool
    ) -> None:
        """`others` are the new names on which nothing has been decided."""
        super().__init__(data, initial={"names": name["text"], "kind": name["kind"]})
        self.name, self.others = name, others
        fields: dict[str, Any] = self.fields
        fields["record"] = RecordField(_("Or link it to this authority record"), name["kinds"], by=by)
        fields["kind"].choices = [(kind, RecordKind(kind).label) for kind in name["kinds"]]
        alike = (one for one in others.values() if one is not name and interchangeable(one["kind"], name["kind"]))
        fields["same_as"].choices = [("", ""), *((one["key"], one["text"]) for one in alike)]
        unneeded = {"names": is_record, "kind": not name["kinds"][1:], "same_as": is_record}
        self.fields = {key: field for key, field in fields.items() if not unneeded.get(key)}

    def clean_names(self) -> list[WrittenName]:
        lines = [line for line in map(clean_line, self.cleaned_data["names"].replace(";", "\n").splitlines()) if line]
        if not lines or clean_line(self.cleaned_data["names"]) == self.name["text"]:
            return []
        if len(lines) > MOST_STATEMENTS or max(map(len, lines)) > LONGEST_NAME:
            raise forms.ValidationError(
                gettext("A name can have at most %(count)s characters.") % {"count": LONGEST_NAME}
            )
        names = list(map(read_name, lines))
        for name in names:
            if not name.text:
                raise forms.ValidationError(gettext("An authority record needs a name."))
            if name.number:
                checked_by(clean_number, name.number)
        return names

    def clean_record(self) -> Record | None:
        record: Record | None = self.cleaned_data["record"]
        if record:
            checked_by(lambda one: require_linkable(one, self.name["kinds"]), record)
        return record

    def clean(self) -> None:
        if sum(bool(self.cleaned_data.get(field)) for field in ("names", "same_as", "record")) > 1:
            raise forms.ValidationError(gettext("Do one of these: change the name, join it, or link it."))

    def decision(self) -> Decision | None:
        """None if all is left as it was."""
        given, own = self.cleaned_data, self.name
        if given["record"]:
            return {"record": given["record"].pk}
        if other := self.others.get(given.get("same_as", "")):
            return {"names": [(other["kind"], other["fields"])]}
        kind, names = given.get("kind") or own["kind"], given.get("names", [])
        if kind == own["kind"] and len(names) > 1:
            return {"names": [(likely_kind(name.text, own["kinds"]), list(name)) for name in names]}
        if kind == own["kind"] and not names:
            return None
        return {"names": [(kind, list(name)) for name in names] or [(kind, own["fields"])]}
