from urllib.parse import unquote, urljoin, urlsplit

import lxml.html

from core.manual import views as manual


def test_every_link_and_picture_leads_somewhere(archivist_client):
    waiting, anchors, wanted = ["/hilfe/", *(f"/hilfe/{name}" for name in manual.files())], {}, set()
    while waiting:
        if (address := waiting.pop()) in anchors:
            continue
        response = archivist_client.get(address)
        content = response.getvalue()
        assert response.status_code == 200, address
        anchors[address] = set()
        if address.endswith(".png"):
            assert content.startswith(b"\x89PNG"), address
        elif address.startswith("/hilfe/"):
            page = lxml.html.fromstring(content.decode())
            anchors[address] = set(page.xpath("//@id"))
            for target in page.xpath("//main//a/@href | //main//img/@src"):
                if not (url := urlsplit(urljoin(address, target))).scheme:
                    waiting.append(url.path)
                    wanted.add((url.path, unquote(url.fragment)))
    assert [(path, anchor) for path, anchor in wanted if anchor and anchor not in anchors[path]] == []


def test_headings_have_the_anchors_that_github_gives_them(tmp_path):
    (tmp_path / "a.md").write_text("# Titel\n## Prüfen, `dann` liefern (DDB)\n", encoding="utf-8")
    assert '<h2 id="prüfen-dann-liefern-ddb">' in manual.chapter(tmp_path / "a.md").html


def test_nothing_but_the_manual_is_served(archivist_client):
    for name in ("../operating.md", "%2e%2e/operating.md", "fehlt.md"):
        assert archivist_client.get(f"/hilfe/{name}").status_code == 404
