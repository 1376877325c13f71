import io
import os
from datetime import UTC, datetime
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from cataloguing.attachments.order import in_order
from cataloguing.models import Attachment, Unit
from cataloguing.operations.add_units import add_units
from cataloguing.visibility import gate
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet, StoredFile
from core.text.checksums import checksum
from tests.makers import described, make_unit, titles_in
from tests.scans import original_of, pdf, scan

pytestmark = pytest.mark.database


@pytest.fixture(autouse=True)
def _own_home(settings, tmp_path_factory):
    settings.KONVOLUT_HOME = tmp_path_factory.mktemp("home")


@pytest.fixture
def letters(collection):
    return [make_unit(collection, f"Brief {n}", shelfmark=f"NL 1/{n}") for n in (1, 2)]


@pytest.fixture
def folder(tmp_path):
    def fill(*names, **contents):
        for number, name in enumerate((*names, *contents), len(list(tmp_path.rglob("*")))):
            (path := tmp_path / "Scans" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(contents.get(name, scan(width=20 + number, height=20)))
        return tmp_path / "Scans"

    return fill


def run(*arguments, into="NL 1"):
    out, err = io.StringIO(), io.StringIO()
    call_command("attach_files", *map(str, arguments), "--into", into, stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


def names_in(unit):
    return [row.name for row in in_order(unit.attachments.all())]


def test_pages_find_their_units_in_natural_order_as_one_change(letters, folder):
    pages = ["nl-1-1-1r.jpg", "NL 1_1_1v.jpg", "1_S2.jpg", "NL_01_01_010.jpg"]
    scans = folder(*pages, "Urlaub.jpg", "NL 1_2b.jpg", "Thumbs.db", "._NL 1_1_3.jpg", **{"NL 1_2.pdf": pdf(2)})
    before = ChangeSet.objects.count()
    out, err = run(scans)
    assert (names_in(letters[0]), names_in(letters[1])) == (pages, ["NL 1_2.pdf"] * 2)
    assert "5 Dateien wurden an 2 Einheiten angehängt." in out
    assert [line.split("„")[0] for line in err.splitlines()] == [
        *["Übergangen: "] * 2,
        "Zweifelhaft und weggelassen: ",
        "Für ",
    ]
    assert not gate.public_attachments().exists()
    assert (ChangeSet.objects.count(), StoredFile.objects.count()) == (before + 1, 5)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert not Attachment.objects.exists()


def test_a_second_run_adds_only_what_is_new(letters, folder):
    run(scans := folder("NL 1_1_1.jpg"), "--public")
    before = ChangeSet.objects.count()
    assert run(scans)[0].startswith("= Scans/NL 1_1_1.jpg")
    assert ChangeSet.objects.count() == before
    run(folder("NL 1_1_2.jpg", **{"NL 1_1_3.jpg": (scans / "NL 1_1_1.jpg").read_bytes()}))
    assert names_in(letters[0]) == ["NL 1_1_1.jpg", "NL 1_1_2.jpg"]
    assert [row.name for row in gate.public_attachments()] == ["NL 1_1_1.jpg"]


@pytest.mark.parametrize("options", [[], ["--as-tree"]])
def test_a_dry_run_stores_nothing(letters, folder, settings, options):
    before = ChangeSet.objects.count()
    assert "NL 1_1.jpg" in run(folder("NL 1_1.jpg"), "--dry-run", *options)[0]
    assert (ChangeSet.objects.count(), StoredFile.objects.count()) == (before, 0)
    assert not list(Path(settings.KONVOLUT_HOME).glob("[fd]*/*"))


@pytest.mark.parametrize("options", [[], ["--dry-run"], ["--as-tree"]])
@pytest.mark.parametrize("content", [scan()[:2000], b"%PDF-1.4 kaputt"], ids=["pixels", "header"])
def test_a_damaged_file_stops_all(letters, folder, content, options):
    scans = folder("NL 1_1.jpg", **{"NL 1_2.dat": content})
    with pytest.raises(CommandError, match=r"„Scans/NL 1_2\.dat“ ist beschädigt"):
        run(scans, *options)
    assert (Attachment.objects.count(), Unit.objects.count()) == (0, 3)
    assert "NL 1_2.dat" in run(scans, "--skip-refused", *options)[1]
    assert Attachment.objects.count() == (0 if "--dry-run" in options else 1)


def test_a_single_letter_gets_all_but_what_cites_something_else(letters, folder):
    _out, err = run(folder("10.jpg", "2.jpg", "1.jpg", "NL 1_2_1.jpg", "NL 1_9.jpg"), into=letters[0].identifier)
    assert (names_in(letters[0]), names_in(letters[1])) == (["1.jpg", "2.jpg", "10.jpg"], [])
    assert len(err.splitlines()) == 2


def test_a_letter_is_found_among_any_number_with_its_shelfmark(collection, folder):
    *_others, last = add_units(collection, "item", [described("Brief", shelfmark="NL 1/2")] * 120, by=SYSTEM)
    scans = folder("NL 1_2_1.jpg")
    assert "Mehrere Einheiten" in run(scans)[1]
    run(scans, into=last.identifier)
    assert Attachment.objects.get().unit == last


def test_only_the_branch_is_searched_and_the_rest_may_be_a_pile(collection, letters, folder):
    inside = make_unit(series := make_unit(collection, "Werke", "class"), "Gedicht", shelfmark="NL 1/3")
    scans = folder("NL 1_1.jpg", "NL 1_3.jpg")
    run(scans, into=series.identifier)
    assert [names_in(unit) for unit in (letters[0], series, inside)] == [[], [], ["NL 1_3.jpg"]]
    run(scans, "--pile", into=series.identifier)
    assert names_in(series) == ["NL 1_1.jpg"]


def test_a_pile_that_has_been_handed_down_is_not_attached_again(collection, letters, folder):
    scans = folder("IMG_1.jpg")
    run(scans, into=letters[0].identifier)
    run(scans, "--pile")
    run(scans, into=letters[1].identifier)
    assert [len(names_in(unit)) for unit in (collection, *letters)] == [0, 1, 1]


def test_links_pipes_and_empty_files_are_passed_over(letters, folder, tmp_path):
    scans = folder("NL 1_1_1.jpg", **{"NL 1_1_2.jpg": b""})
    (tmp_path / "elsewhere.jpg").write_bytes(scan())
    (link := scans / "NL 1_2.jpg").symlink_to(tmp_path / "elsewhere.jpg")
    (scans / "loop").symlink_to(scans)
    os.mkfifo(scans / "NL 1_1_3.jpg")
    assert run(scans)[1].count("Übergangen") == 4
    assert Attachment.objects.count() == 1
    run(link)
    assert names_in(letters[1]) == ["NL 1_2.jpg"]


@pytest.mark.skipif(os.geteuid() == 0, reason="root reads every file")
def test_what_cannot_be_read_is_named(letters, folder):
    scans = folder("NL 1_1.jpg", "Mappe/NL 1_2.jpg")
    for name in ("NL 1_1.jpg", "Mappe"):
        (scans / name).chmod(0)
    with pytest.raises(CommandError, match=r"(?s)Mappe“ lässt sich nicht lesen.*NL 1_1\.jpg“ lässt sich nicht lesen"):
        run(scans)
    (scans / "Mappe").chmod(0o700)


def test_a_missing_path_is_refused(letters, tmp_path):
    with pytest.raises(CommandError, match="keinen Ordner"):
        run(tmp_path / "fehlt")


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac_roman"])
def test_names_in_old_encodings(collection, folder, encoding):
    unit = make_unit(collection, "Brief", shelfmark="Müller 3")
    run(folder(os.fsdecode("Müller 3 Rückseite.jpg".encode(encoding))))
    assert names_in(unit) == ["Müller 3 Rückseite.jpg"]


def test_brackets_in_a_name(letters, folder):
    run(folder("NL 1_1 [Kopie]"))
    assert letters[0].attachments.get().picture


class TestTree:
    @pytest.fixture
    def disk(self, folder):
        disk = folder("Fotos/10.jpg", "Fotos/2.jpg", ".DS_Store", **{"Roman *neu*.txt": b"Es war einmal"})
        for day, name in enumerate(("Fotos/10.jpg", "Fotos/2.jpg", "Roman *neu*.txt"), 3):
            os.utime(disk / name, (0, datetime(1998, 4, day, 12, tzinfo=UTC).timestamp()))
        return disk

    def test_folders_and_files_become_internal_units(self, collection, disk):
        before = ChangeSet.objects.count()
        run(disk, "--as-tree")
        top, photos, novel = (Unit.objects.get(title=title) for title in ("Scans", "Fotos", "Roman *neu*.txt"))
        assert (titles_in(top), titles_in(photos)) == (["Fotos", "Roman *neu*.txt"], ["2.jpg", "10.jpg"])
        assert (photos.level, photos.first_day, photos.last_day) == ("file", 19980403, 19980404)
        assert (novel.level, novel.date_text, names_in(novel)) == ("item", "05.04.1998", ["Roman *neu*.txt"])
        assert all(fact in str(novel.description) for fact in ("13 Bytes", "text/plain", checksum(b"Es war einmal")))
        assert set(Unit.objects.exclude(pk=collection.pk).values_list("audience", flat=True)) == {"internal"}
        assert not Attachment.objects.filter(is_public=True).exists()
        assert ChangeSet.objects.count() == before + 1
        undo(ChangeSet.objects.first(), by=SYSTEM)
        assert (Unit.objects.count(), Attachment.objects.count()) == (1, 0)

    def test_a_second_run_adds_only_what_is_new(self, collection, disk, folder):
        run(disk, "--as-tree", "--public")
        run(disk, "--as-tree")
        assert (Unit.objects.count(), gate.public_attachments().count()) == (6, 3)
        run(folder("Fotos/11.jpg"), "--as-tree")
        assert (Unit.objects.count(), titles_in(Unit.objects.get(title="Fotos"))[-1]) == (7, "11.jpg")

    def test_within_an_item_all_are_items(self, letters, disk):
        for _run in range(2):
            run(disk, "--as-tree", into=letters[0].identifier)
        assert [unit.level for unit in Unit.objects.all().branch(letters[0])] == ["item"] * 6

    @pytest.mark.django_db(transaction=True)
    def test_many_are_written_in_turns(self, collection, disk, folder, few_are_many):
        run(folder("a.jpg", "b.jpg"), "--as-tree", "--public")
        assert ChangeSet.objects.first().pk == Unit.objects.get(title="a.jpg").staged_in
        assert gate.public_attachments().count() == 5
        call_command("verify", stdout=io.StringIO())
        undo(ChangeSet.objects.first(), by=SYSTEM)
        assert (Unit.stored.count(), Attachment.objects.count()) == (1, 0)


def test_it_tells_of_downloads_of_a_mended_original_and_of_what_an_identifier_is(letters, folder):
    scans = folder(**{"NL 1_1.pdf": pdf(1)})
    _out, err = run(scans, "--public")
    assert ("unverändert herausgegeben" in err, "wieder heil" in err) == (True, False)
    original_of(StoredFile.objects.get()).unlink()
    assert "„Scans/NL 1_1.pdf“ fehlte oder war beschädigt" in run(scans)[1]
    with pytest.raises(CommandError, match="sieht aus wie DE-1a-17"):
        run(scans, into="NL 1/1")
