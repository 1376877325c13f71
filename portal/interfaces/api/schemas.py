"""The API's requests and replies. Descriptions have the shape of the table of elements, which `/elements` lists."""

from typing import Any

from ninja import Field, Schema
from pydantic import ConfigDict

from authority.description.kinds import RecordKind
from cataloguing.description.levels import Audience, Level
from cataloguing.description.references import Relation
from core.models import StoredFile

JsonDescription = dict[str, list[dict[str, Any]]]
_EXAMPLE = {"title": [{"text": "Brief an Erna Muster"}], "dates": [{"text": "3.4.1921"}]}
_AWAITS_REVIEW = "This is the caller's own version. The public has the accepted one until a reviewer accepts this."


class Input(Schema):
    model_config = ConfigDict(extra="forbid")


class Paging(Schema):
    offset: int = Field(0, ge=0, le=10**9)
    limit: int = Field(50, ge=0, le=200)

    @property
    def window(self) -> slice:
        return slice(self.offset, self.offset + self.limit)


class RelatedUnit(Schema):
    relation: Relation = Field(description="What this unit is to the other one.")
    unit: str
    title: str
    shelfmark: str


class OwnCopyOut(Schema):
    viewer: str = Field(description="The unit's public page, at its files.")
    manifest: str = Field(description="IIIF Presentation 3.")
    mets: str | None = Field(description="For the DFG-Viewer, if it has pages, sound or film.")
    preview: str | None = Field(description="A JPEG of a page, with at least 800 × 600 pixels if one is so large.")
    rights: list[str] = Field(description="The rights statements of its public files.")


class FileOut(Schema):
    id: int
    form: StoredFile.Form
    media_type: str = Field(description="Of the original.")
    caption: str
    rights: str = Field(description="The address of its rights statement.")
    width: int | None = Field(description="Of a page, in pixels.")
    height: int | None
    is_public: bool = Field(description="It is released, and its unit is public and not closed.")
    image: str | None = Field(default=None, description="The IIIF image service of a public page.")
    thumbnail: str | None = None
    original: str | None = Field(default=None, description="Where the public can download the file, if it can.")
    name: str | None = Field(default=None, description="This and the following are for callers with a token.")
    checksum: str | None = Field(default=None, description="The SHA-256 of the original.")
    size: int | None = Field(default=None, description="Of the original, in bytes.")
    page: int | None = Field(default=None, description="Its number within the original, from 1.")
    is_released: bool | None = None


class FilePage(Schema):
    count: int
    items: list[FileOut]


class UnitOut(Schema):
    id: str
    level: Level
    parent: str | None
    collection: str
    institution: str = Field(description="The ISIL of the institution that catalogues it.")
    holder: str = Field(description="The same, unless it or a unit above names another holder; then its ISIL, if any.")
    audience: Audience
    is_public: bool
    title: str
    shelfmark: str
    url: str = Field(description="Its page in the public catalogue.")
    version: int | None = Field(description="For callers with a token. Send it back to guard against overwriting.")
    awaits_review: bool = Field(description=_AWAITS_REVIEW)
    description: JsonDescription = Field(description="A link holds the record's `id` as `record`, and its `heading`.")
    related: list[RelatedUnit] = Field(description="Its `related_units`, and the relations that others state to it.")
    is_not_to_be_issued: bool = Field(description="The original cannot be ordered at present. It is only read.")
    has_files: bool = Field(description="Whether `/units/{id}/files` lists any for this caller.")
    public_files: OwnCopyOut | None = Field(description="The lasting links to its public files, if it has any.")


class UnitPage(Schema):
    count: int
    items: list[UnitOut]


class SavedUnit(UnitOut):
    warnings: list[str] = Field(description="Such as that a move made it public, or that a linked term is rejected.")


class UnitChange(Input):
    description: JsonDescription = Field(
        {}, description="Elements left out stay; an empty list removes one.", examples=[_EXAMPLE]
    )
    level: Level | None = None
    audience: Audience | None = None
    version: int | None = None


class NewUnit(Input):
    level: Level
    description: JsonDescription = Field(examples=[_EXAMPLE])
    audience: Audience | None = None
    after: str | None = Field(None, description="The sibling that it follows; by default it comes last.")


class NewCollection(Input):
    institution: str = Field(description="An ISIL.")
    description: JsonDescription = Field(examples=[_EXAMPLE])
    audience: Audience = Audience.INTERNAL


class Move(Input):
    parent: str
    after: str | None = None
    first: bool = False


class RecordOut(Schema):
    id: str
    kind: RecordKind
    name: str
    dates: str
    gnd_id: str | None
    is_publishable: bool
    url: str
    version: int | None
    awaits_review: bool = Field(description=_AWAITS_REVIEW)
    description: JsonDescription = Field(description="What was written here.")
    from_gnd: JsonDescription


class RecordPage(Schema):
    count: int
    items: list[RecordOut]


class NewRecord(Input):
    kind: RecordKind
    description: JsonDescription = Field(examples=[{"name": [{"text": "Muster, Erna"}]}])
    gnd_id: str | None = None
    is_publishable: bool = True
    is_incidental: bool = Field(False, description="Public only while a public unit links to it, instead of at once.")


class RecordChange(Input):
    description: JsonDescription = {}
    is_publishable: bool | None = None
    version: int | None = None


class PartOut(Schema):
    name: str
    label: str
    type: str = Field(description="What it takes, such as `text`, `prose` (HTML), `date` or `record`.")


class ElementOut(Schema):
    name: str
    number: str = Field(description="In the RNAB, whose later editions renumber.")
    label: str
    repeatable: bool
    parts: list[PartOut]


class Elements(Schema):
    units: list[ElementOut]
    records: list[ElementOut]
