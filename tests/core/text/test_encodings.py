import pytest

from core.errors import Refused
from core.text.encodings import Encoding, NoText, codec_named, decode

GERMAN = "Titel;Verfasser\r\nGrüße aus Köln;Bär, Jürgen\r\n"


@pytest.mark.parametrize(
    ("written", "named"),
    [
        *((name, name) for name in ("utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *((name, name) for name in ("cp850", "mac-roman")),
        ("utf-8-sig", "utf-8"),
    ],
)
def test_the_encoding_is_detected_and_named(written, named):
    assert decode(GERMAN.encode(written)) == (GERMAN, named)


@pytest.mark.parametrize(
    "rows", ["Lettera di Niccolò", "Forlì", "3 £", "Ærø", "Lettera di Niccolò\nForlì\n3 £\nÆrø", "Grüße aus Köln"]
)
def test_windows_1252_is_not_taken_for_another_code_page(rows):
    text = f"Titel\n{rows}\n"
    assert decode(text.encode("cp1252")) == (text, Encoding.WINDOWS_WESTERN)


def test_polish_in_windows_1250():
    text = "Titel\nList do Miłosza\nŁódź\n"
    assert decode(text.encode("cp1250")) == (text, Encoding.WINDOWS_CENTRAL)


@pytest.mark.parametrize("written", ["utf-8", "cp1252"])
def test_the_only_umlaut_may_come_last(written):
    text = "Brief\n" * 100_000 + "Köln"
    assert decode(text.encode(written)).text == text


@pytest.mark.parametrize("encoding", Encoding.values)
def test_a_chosen_encoding_is_taken(encoding):
    text = "Köln, Łódź, Москва, Αθήνα".encode(encoding, "ignore").decode(encoding)
    assert decode(text.encode(encoding), encoding) == (text, encoding)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_chosen_encoding_that_does_not_fit_is_refused_with_the_line(end):
    with pytest.raises(Refused, match="Zeile 3 lässt sich nicht als UTF-8 lesen"):
        decode(end.join(["Titel", "Brief", "Äpfel", "Öl"]).encode("cp1252"), "utf-8")


def test_an_empty_file_is_text_and_a_picture_is_not():
    assert decode(b"").text == ""
    with pytest.raises(NoText):
        decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")


def test_an_encoding_goes_by_any_of_its_names():
    assert [codec_named(name) for name in Encoding.values] == Encoding.values
    assert [codec_named(name) for name in ("latin1", "Windows-1252", "UTF8", "")] == ["cp1252", "cp1252", "utf-8", ""]
