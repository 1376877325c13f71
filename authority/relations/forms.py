"""A relation in a dialog of its own, and the relations as rows of a record's form."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.kinds import ACTORS, RecordKind
from authority.models import Record, Relation
from authority.models.relation import AUTHOR
from authority.picker.fields import RecordField
from authority.relations.kinds import fits
from authority.relations.roles import CATEGORIES, Related, RelationRole, Roles
from authority.review.relations import own_relations_of
from core.accounts.rights import By, Right, may
from core.elements.merging import MergeDecision
from core.web.merging_form import MergingForm

_MOST_ROWS_SHOWN, _MOST_ROWS_SENT = 30, 200


def role_hint(record: Record) -> StrOrPromise:
    if record.kind == RecordKind.PERSON:
        return _("As seen from this record: its “parent” is the other party, or it is a “member of” it.")
    return _("The role reads from this record to the other party.")


class RelationForm(MergingForm):
    first_role: str | None = None
    """That of a new relation."""
    party_label: StrOrPromise = _("Related to")
    party_kinds: Sequence[str] = tuple(RecordKind.values)

    role = forms.ChoiceField(label=_("Role"))
    name = forms.CharField(label=_("Name"), required=False)
    url = forms.CharField(label=_("Web address"), required=False)
    dates = forms.CharField(label=_("Dates"), required=False)
    note = forms.CharField(label=_("Note"), required=False, widget=forms.Textarea({"rows": 1}))

    def __init__(
        self, data: QueryDict | None, related: Related | None, roles: Iterable[RelationRole], by: By, prefix: str = ""
    ) -> None:
        super().__init__(data, initial=_shown(related, self.first_role), prefix=prefix)
        self.related, offered = related, list(roles)
        is_reference = all(role.is_reference for role in offered)
        self.fields["other"] = RecordField(self.party_label, self.party_kinds, by=by, offers_headings=is_reference)
        self.order_fields(["role", "other"])
        if related and related.role not in offered:
            offered.append(related.role)
        groups = [
            (label, [(r.key, r.label) for r in offered if r.category == key]) for key, label in CATEGORIES.items()
        ]
        self.fields["role"].choices = [  # type: ignore[attr-defined]
            *([] if is_reference else [("", "")]),
            *(group for group in groups if group[1]),
        ]

    def arguments(self) -> dict[str, Any]:
        """For `add_relation`."""
        key = self.cleaned_data["role"]
        return {name: self.cleaned_data[name] for name in ("other", "name", "url", "dates", "note")} | {
            "role": key.removeprefix("~"),
            "is_inverse": key.startswith("~"),
            "replacing": self.related.relation if self.related else None,
            "publishes_new_party": True,
        }

    @property
    def names_outsider(self) -> bool:
        return any(self[name].value() or self[name].initial for name in ("name", "url"))


class RelationRow(RelationForm):
    use_required_attribute = False
    is_removed = forms.BooleanField(label=_("Remove"), required=False)

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.empty_permitted = True
        if not self.related and self.has_changed():
            self.take_as_typed()  # if its relation has been removed meanwhile, the whole row is entered anew

    def columns(self) -> list[forms.BoundField]:
        return [self[name] for name in ("role", "other", "dates", "note")]

    def has_changed(self) -> bool:
        """A row that is left alone or removed is not checked, unless a colleague has changed what is to go."""
        if self["is_removed"].data:
            return bool(self.related and self.changed_by_others())
        return len(self.decided(MergeDecision.KEEP)) < len(self.initial)

    def clean(self) -> None:
        if self["is_removed"].data:
            message = _("Someone else has changed a relation that you are removing. Save again to remove it.")
            raise forms.ValidationError(message)
        super().clean()


class AuthorRow(RelationRow):
    """In a work's form. Its role is settled, so it asks for the name alone."""

    first_role, party_label, party_kinds = AUTHOR, _("Author of the work"), ACTORS

    def __init__(self, data: QueryDict | None, related: Related | None, roles: Roles, by: By, prefix: str) -> None:
        super().__init__(data, related, [roles.side(AUTHOR)], by, prefix)
        self.fields["role"].disabled = True


class RelationRows:
    """A row for each of the first few relations, and an empty one. Rows that were sent come back as they were typed.

    A row that was typed in while it was being saved stays in the browser under its first prefix. The form's address
    then says in its `query` which relation that row has become.
    """

    def __init__(self, data: QueryDict | None, by: By, record: Record, query: Mapping[str, Any] | None = None) -> None:
        may_refer = may(by, Right.MANAGE_RECORDS)
        vocabulary, is_work = Roles(), record.kind == RecordKind.WORK
        roles = [role for role in vocabulary.offered() if fits(role, record.kind) and role.code != AUTHOR]
        roles = [role for role in roles if may_refer or not role.is_reference]
        related = own_relations_of(record.pk, by) if record.pk else []
        self._by, self._pks_before = by, {one.relation.pk for one in related}
        self._earlier = {key: str(pk) for key, pk in (query or {}).items() if key.startswith(("relation", "author"))}
        editable = [one for one in related if (may_refer or not one.role.is_reference) and not one.is_work]
        authors = self._by_prefix("author", [one for one in editable if is_work and one.is_author])
        known = self._by_prefix("relation", [one for one in editable if not (is_work and one.is_author)])
        empty = f"relation-new{len(self._earlier)}" if self._earlier else "relation"
        prefixes = _sent(data, "relations") if data else [*list(known)[:_MOST_ROWS_SHOWN], empty]
        of_authors = _sent(data, "authors") if data else list(authors) or [f"author-new{len(self._earlier)}"]
        self.authors = [AuthorRow(data, authors.get(one), vocabulary, by, one) for one in of_authors if is_work]
        self.others = [RelationRow(data, known.get(prefix), roles, by, prefix) for prefix in prefixes]
        self.rows = [*self.authors, *self.others]
        self.pattern = RelationRow(None, None, roles, by, "__row__")
        self.author_pattern = AuthorRow(None, None, vocabulary, by, "__row__") if is_work else None
        self.hint = role_hint(record)
        self.further = len(known.keys() - set(prefixes))

    def _by_prefix(self, start: str, related: Iterable[Related]) -> dict[str, Related]:
        prefix_of = {pk: prefix for prefix, pk in self._earlier.items()}
        return {prefix_of.get(str(one.relation.pk), f"{start}-{one.relation.pk}"): one for one in related}

    def removed(self) -> list[Relation]:
        return [row.related.relation for row in self.rows if row.related and row["is_removed"].data]

    def changed(self) -> list[RelationRow]:
        return [row for row in self.rows if row.has_changed()]

    def query_after_saving(self, record: Record) -> dict[str, str]:
        """New rows are stored in their order."""
        prefixes = [str(row.prefix) for row in self.changed() if not row.related]
        pks = {one.relation.pk for one in own_relations_of(record.pk, self._by)} if prefixes else set()
        added = [str(pk) for pk in sorted(pks - self._pks_before)]
        return self._earlier | (dict(zip(prefixes, added, strict=True)) if len(added) == len(prefixes) else {})


def _sent(data: QueryDict, name: str) -> list[str]:
    return list(dict.fromkeys(data.getlist(name)[:_MOST_ROWS_SENT]))


def _shown(related: Related | None, role: str | None) -> dict[str, Any]:
    shown: dict[str, Any] = {"role": role} | dict.fromkeys(("other", "name", "url", "dates", "note"))
    if related:
        shown |= {"role": related.role.key, "dates": related.dates, "note": related.note}
        outsider = {"name": related.relation.target_name, "url": related.relation.target_url}
        shown |= {"other": related.other.pk} if related.other else outsider
    return shown
