import pytest

from core.files import derivatives
from tests.scans import attach, original_of

SOUND = b"RIFF\0\0\0\0WAVE" + bytes(range(88))


@pytest.mark.parametrize(
    ("asked", "status", "told", "content"),
    [
        ("bytes=10-19", 206, "bytes 10-19/100", SOUND[10:20]),
        ("bytes=90-", 206, "bytes 90-99/100", SOUND[90:]),
        ("bytes=0-0", 206, "bytes 0-0/100", SOUND[:1]),
        ("bytes=-5", 206, "bytes 95-99/100", SOUND[95:]),
        ("bytes=50-500", 206, "bytes 50-99/100", SOUND[50:]),
        ("bytes=100-", 416, "bytes */100", b""),
        ("bytes=20-10", 200, None, SOUND),
        ("bytes=1-2,5-6", 200, None, SOUND),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_player_gets_the_part_that_it_asks_for(letter, client, asked, status, told, content):
    (sound,) = attach(letter, SOUND, "a.wav", is_public=True)
    response = client.get(f"/katalog/datei/{sound.pk}/original", headers={"Range": asked})
    assert (response.status_code, response.get("Content-Range"), response.getvalue()) == (status, told, content)
    assert int(response["Content-Length"]) == len(content)


def test_a_copy_is_continued_or_used_only_if_it_is_of_this_file(letter, archivist_client):
    address = f"/dateien/{attach(letter, SOUND, 'a.wav')[0].pk}/original/"
    head = archivist_client.head(address)
    assert (head["Content-Length"], head["Content-Type"], head["Accept-Ranges"]) == ("100", "audio/wav", "bytes")
    asked = [{"If-None-Match": head["ETag"]}, {"If-Range": head["ETag"]}, {"If-Range": '"other"'}]
    answers = [archivist_client.get(address, headers={"Range": "bytes=5-"} | headers) for headers in asked]
    assert [(answer.status_code, len(answer.getvalue())) for answer in answers] == [(304, 0), (206, 95), (200, 100)]


@pytest.mark.parametrize("name", ["a.html", "a.svg", "a.mp4"])
def test_no_upload_is_shown_as_a_page(letter, archivist_client, name):
    (page,) = attach(letter, b'<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>', name)
    response = archivist_client.get(f"/dateien/{page.pk}/original/")
    assert b"alert" in response.getvalue()
    assert (response["Content-Type"], response["X-Content-Type-Options"]) == ("application/octet-stream", "nosniff")
    assert response["Content-Disposition"].startswith("attachment")
    assert response["Content-Security-Policy"].startswith("sandbox")


def test_a_lost_original_is_said_to_be_lost_without_its_name(letter, client):
    (sound,), (page,) = attach(letter, SOUND, "geheim.wav", is_public=True), attach(letter, is_public=True)
    original_of(sound.file).write_bytes(SOUND[:50])
    original_of(page.file).unlink()
    derivatives.remove(page.file.checksum)
    for address in (f"{sound.pk}/original", f"{page.pk}/bild/full/max/0/default.jpg"):
        response = client.get(f"/katalog/datei/{address}")
        assert 400 < response.status_code < 500
        assert ("fehlt oder ist beschädigt" in response.text, "geheim" in response.text) == (True, False)
