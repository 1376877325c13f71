"""The check and every target on one collection, each from reading the database to the validated file."""

from functools import partial

from benchmarks.harness import command, make_ead, peak_megabytes, report, scratch, seconds, start

XML_TARGETS = ("kalliope", "ddb", "marc", "marc-ddb", "cmif")


def main() -> None:
    size = start(__doc__, 10_000)

    from cataloguing.operations.edit_unit import edit_unit
    from cataloguing.search.by_identifier import find_unit
    from core.accounts.rights import SYSTEM
    from core.operations.institutions import change_institution
    from exports.deliveries.pipeline import make
    from exports.deliveries.report import report_on
    from exports.deliveries.targets import TARGETS
    from exports.formats.common.source import Source

    identifier = command("import_ead", make_ead(size, "--public")).output.strip()
    collection = find_unit(identifier)
    rights = "https://creativecommons.org/publicdomain/mark/1.0/"
    change_institution(collection.institution, by=SYSTEM, sector="Sonstige", state="Berlin", copy_licence=rights)
    collection = edit_unit(collection, {"digital_copies": [{"url": "https://example.org/digitalisat"}]}, by=SYSTEM)
    scale, address = max(1, size / 10_000), "https://archiv.example.org"

    targets = [target for target in TARGETS.values() if target.is_of_units]
    checking = seconds(lambda: report_on(Source.of(collection, address), targets))
    report(f"Check of {size:,} units for all {len(targets)} targets", checking, "s", under=3 * scale)
    run = command("check_delivery", identifier, "--profile", "ddb")
    report("check_delivery --profile ddb, start-up included", run.seconds, "s", under=3 * scale)
    for name in (*XML_TARGETS, "marc-iso2709"):
        speed = size / seconds(partial(make, TARGETS[name], Source.of(collection, address)))
        report(
            f"{name}: read, check, write, validate", speed, "units/s", at_least=4000 if name in XML_TARGETS else None
        )
    report("Peak memory of the above", peak_megabytes(), "MB")
    run = command("export_pdf", identifier, "-o", scratch() / "findbuch.pdf")
    report("export_pdf, start-up included", run.seconds, "s", under=20 * scale)
    report("Peak memory of export_pdf", run.megabytes, "MB", under=500 * scale)


if __name__ == "__main__":
    main()
