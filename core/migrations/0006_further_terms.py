"""Resource types, photographic techniques and roles that the first release's lists lack."""

from typing import Any

from django.db import migrations
from django.db.models import Max

TERMS: list[tuple[str, str, str, str, dict[str, str]]] = [
    (
        "resource_types",
        "Lebensdokument",
        "Personal document",
        "",
        {"content_type": "txt", "media_type": "n", "carrier_type": "nb"},
    ),
    ("resource_types", "E-Mail", "E-mail", "", {"content_type": "txt", "media_type": "c"}),
    ("resource_types", "Datei", "Digital file", "", {"media_type": "c"}),
    (
        "resource_types",
        "Fotoalbum",
        "Photograph album",
        "",
        {"content_type": "sti", "media_type": "n", "carrier_type": "nc"},
    ),
    (
        "resource_types",
        "Theaterzettel",
        "Playbill",
        "",
        {"content_type": "txt", "media_type": "n", "carrier_type": "nb"},
    ),
    (
        "resource_types",
        "Druckgraphik",
        "Graphic print",
        "",
        {"content_type": "sti", "media_type": "n", "carrier_type": "nb"},
    ),
    ("resource_types", "Gemälde", "Painting", "", {"content_type": "sti", "media_type": "n", "carrier_type": "nr"}),
    ("resource_types", "Sammlung", "Collection", "4128844-0", {}),
    ("techniques", "Silbergelatineabzug", "Gelatin silver print", "", {}),
    ("techniques", "Albuminabzug", "Albumen print", "", {}),
    ("techniques", "Farbabzug", "Colour print", "", {}),
    ("techniques", "Daguerreotypie", "Daguerreotype", "", {}),
    ("techniques", "Glasnegativ", "Glass negative", "", {}),
    ("techniques", "Filmnegativ", "Film negative", "", {}),
    ("techniques", "Diapositiv", "Slide", "", {}),
    ("techniques", "Sofortbild", "Instant print", "", {}),
    ("techniques", "Digitalfotografie", "Digital photograph", "", {}),
    ("roles", "Aktenbildner", "Creator of the records", "", {}),
    ("roles", "Inhaber", "Proprietor", "", {}),
    ("roles", "Verwahrer", "Custodian", "", {}),
    ("roles", "Leihgeber", "Lender", "", {}),
    ("roles", "Leihnehmer", "Borrower", "", {}),
    ("roles", "Stifter", "Donor", "dnr", {}),
    ("roles", "Vertragspartner", "Contracting party", "ctr", {}),
    ("roles", "Protokollant", "Minute taker", "mtk", {}),
    ("roles", "Interviewter", "Interviewee", "ive", {}),
    ("roles", "Interpret", "Performer", "", {}),
    ("roles", "Texter", "Lyricist", "", {}),
    ("roles", "Buchbinder", "Binder", "", {}),
]


def add(apps: Any, _editor: Any) -> None:
    """A list that is still empty gets all its starting values later."""
    terms = apps.get_model("core", "Term").objects
    for vocabulary, label, english, code, details in TERMS:
        listed = terms.filter(vocabulary=vocabulary)
        if listed.exists() and not (listed.filter(label=label) | listed.filter(wording=label)).exists():
            sort = listed.aggregate(last=Max("sort"))["last"] + 10
            terms.create(vocabulary=vocabulary, label=label, english=english, code=code, details=details, sort=sort)


class Migration(migrations.Migration):
    dependencies = [("core", "0005_long_writes")]

    operations = [migrations.RunPython(add)]
