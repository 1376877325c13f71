"""Importing a spreadsheet with a hierarchy, dates and names, exporting it, and importing that export unchanged."""

from collections.abc import Iterator

from benchmarks.harness import command, report, scratch, start

HEADER = ["Stufe", "Signatur", "Titel", "Datum", "Umfang", "Verfasser", "Adressat", "Enthält", "Interne Notiz"]


def rows(count: int) -> Iterator[list[str]]:
    for n in range(count):
        level = "Serie" if n % 1000 == 0 else "Konvolut" if n % 25 == 1 else "Einzelressource"
        date, writer = f"{n % 28 + 1}.{n % 12 + 1}.{1880 + n % 97}", f"Schreiber {n % (count // 5 + 1)}, Anna"
        yield [level, f"B {n}", f"Brief {n}", date, "2 Bl.", writer, "Muster, Erna", f"Über das Heft {n}", "geprüft"]


def main() -> None:
    size = start(__doc__, 10_000)
    from cataloguing.operations.add_units import add_collection
    from core.accounts.rights import SYSTEM
    from core.models import Institution
    from core.spreadsheets.sheets import write_sheet

    institution = Institution.objects.create(isil="DE-Bench1", name="Benchmark")
    into = add_collection(institution, {"title": [{"text": "Benchmark"}]}, by=SYSTEM).identifier
    source, export = scratch() / "source.xlsx", scratch() / "export.xlsx"
    with source.open("wb") as file:
        write_sheet(file, "xlsx", HEADER, rows(size))
    imported = command("import_table", source, "--into", into)
    report(f"import of {size:,} rows", imported.seconds, "s", under=size / 1000)
    report("peak memory of the import", imported.megabytes, "MB")
    report("export as XLSX", command("export_table", into, "-o", export).seconds, "s")
    report("import of the untouched export", command("import_table", export, "--into", into).seconds, "s")


if __name__ == "__main__":
    main()
