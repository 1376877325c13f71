"""EAC-CPF: the export of one person with many letters, and the import of a ZIP of related actors."""

import zipfile

from benchmarks.harness import command, report, scratch, start

_ACTOR = """<eac-cpf xmlns="urn:isbn:1-931666-33-4" xmlns:xlink="http://www.w3.org/1999/xlink">
<control><recordId>p{0}</recordId><maintenanceAgency><agencyName>Test</agencyName></maintenanceAgency></control>
<cpfDescription><identity><entityType>person</entityType><nameEntry><part>Person {0}</part></nameEntry></identity>
<relations><cpfRelation cpfRelationType="family" xlink:href="p{1}"/></relations></cpfDescription></eac-cpf>"""


def _write_letters(count: int) -> None:
    from authority.models import Record
    from cataloguing.operations.add_units import add_collection
    from cataloguing.store.units import new_units, save_units
    from core.accounts.rights import SYSTEM, Right
    from core.history.recording import changing
    from core.models import Institution

    institution = Institution.objects.create(isil="DE-Test", name="Test")
    collection = add_collection(institution, {"title": [{"text": "Briefe"}]}, by=SYSTEM, audience="external")
    writer = {"record": Record.objects.get(identifier="p0").pk, "roles": ["Verfasser"]}
    with changing(SYSTEM, "Letters", Right.IMPORT_EXPORT) as log:
        drafts = new_units(["item"] * count, institution)
        for number, draft in enumerate(drafts):
            draft.parent_id, draft.position = collection.pk, number
            date = {"text": str(1900 + number % 50), "normal": str(1900 + number % 50)}
            draft.description = {"title": [{"text": f"Brief {number}"}], "actors": [writer], "dates": [date]}
        save_units(log, drafts)


def main() -> None:
    letters = start(__doc__, 10_000)
    folder, actors = scratch(), max(letters // 10, 2)
    with zipfile.ZipFile(folder / "actors.zip", "w") as archive:
        for number in range(actors):
            archive.writestr(f"{number}.xml", _ACTOR.format(number, (number + 1) % actors))
    report(f"import of {actors:,} related actors", command("import_eac", folder / "actors.zip").seconds, "s")
    _write_letters(letters)
    run = command("export_eac", "p0", "-o", folder / "p0.xml")
    assert (folder / "p0.xml").read_bytes().count(b"<resourceRelation") == letters
    report(f"export of a person with {letters:,} letters", run.seconds, "s")
    report("its peak memory", run.megabytes, "MB")


if __name__ == "__main__":
    main()
