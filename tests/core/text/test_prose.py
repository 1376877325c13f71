import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import Refused
from core.text.prose import (
    DEEPEST_LIST,
    Bullets,
    Paragraph,
    TextRun,
    clean_prose,
    is_safe_link,
    prose_blocks,
    prose_from_blocks,
    prose_from_text,
    prose_text,
    replace_in_prose,
)

TAGS = ["p", "div", "h2", "ul", "ol", "li", "em", "b", "span", "table", "tr", "td", "pre", "a"]
FRAGMENTS = [
    *(f"<{slash}{tag}>" for tag in TAGS for slash in ("", "/")),
    *('<a href="https://example.org/?a=1&amp;b=2">', '<a href="javascript:x">', "<br>", "Wort", "Wort", "&amp;lt;"),
    *(" ", "\n", "&nbsp;", "\x01", "e\u0308", "\u0338", "\u2028"),
]
SOUP = st.lists(st.sampled_from(FRAGMENTS), max_size=30).map("".join)


@pytest.mark.parametrize(
    ("html", "canonical"),
    [
        (" lose \n Worte ", "<p>lose Worte</p>"),
        ("<p> </p><ul><li><br></li></ul>&nbsp;", ""),
        ("<i><b>a</b></i><b> b </b>c", "<p><strong><em>a</em> b</strong> c</p>"),
        ("<h1>a</h1><blockquote>b<div>c</div></blockquote>", "<p>a</p><p>b</p><p>c</p>"),
        ("<table><tr><td>a</td><td>b</td></tr><tr><th>c</th></tr></table>", "<p>a b</p><p>c</p>"),
        ("<ul><li><p>a</p><p>b</p><ol><li><p>c</p></li></ol></li></ul>", "<ul><li>a<br>b<ol><li>c</li></ol></li></ul>"),
        ("<ul><li>a</li><ul><li>b</li></ul></ul>", "<ul><li>a<ul><li>b</li></ul></li></ul>"),
        ("<p><br>a <br> b<br></p>", "<p>a<br>b</p>"),
        ("<pre>a\nb</pre>", "<p>a<br>b</p>"),
        ('<p onclick="x">a<script>x</script><img src=x onerror=x></p>', "<p>a</p>"),
        ('<a href=" JaVa\tscript:x">a</a> <a href="/b">b</a>', "<p>a b</p>"),
        ('<a title=">" href="https://example.org/?a&b">a</a>', '<p><a href="https://example.org/?a&amp;b">a</a></p>'),
        ("Mu\u0308l\x01ler\ud800 &lt; 5&nbsp;m", "<p>Müller &lt; 5\xa0m</p>"),
    ],
)
def test_clean_prose(html, canonical):
    assert clean_prose(html) == canonical


@given(SOUP)
def test_cleaning_is_final_and_keeps_every_word(html):
    prose = clean_prose(html)
    assert clean_prose(prose) == prose
    assert prose_from_blocks(prose_blocks(prose)) == prose
    assert prose_text(prose).count("Wort") == html.count("Wort")


def test_deep_lists_are_flattened():
    prose = clean_prose("<ul><li>Wort" * 100)
    assert (prose.count("<ul>"), prose_text(prose).split()) == (DEEPEST_LIST, ["Wort"] * 100)


def test_only_deep_markup_is_refused():
    assert clean_prose("<p><b>a</b><br>" * 1000).count("<p>") == 1000
    with pytest.raises(Refused, match="500"):
        clean_prose("<div></span>" * 1000)


def test_plain_text_stays_text():
    prose = prose_from_text(" <b> &amp;  x\r\ny\n \n\nz ")
    assert prose == "<p>&lt;b&gt; &amp;amp; x<br>y</p><p>z</p>"
    assert prose_text(prose) == "<b> &amp; x\ny\n\nz"


@given(st.one_of(st.text(), st.text("a<&\n\r\t \xa0\x0c\x1c\u2000\u2028\u2029\u0338")))
def test_prose_from_text_is_canonical(text):
    prose = prose_from_text(text)
    assert clean_prose(prose) == prose
    assert prose_from_text(prose_text(prose)) == prose


def test_list_items_stand_on_their_own_lines():
    prose = "<p>a</p><ul><li>b<ol><li>c</li></ol></li><li><em>d</em></li></ul><p>e</p>"
    assert prose_text(prose) == "a\n\nb\nc\nd\n\ne"


def test_blocks():
    assert prose_blocks("") == []
    assert prose_blocks("<p>a &amp; b</p>") == [Paragraph([TextRun("a & b")])]
    assert prose_blocks('<p>a<br><a href="mailto:a@example.org"><em>b</em></a></p><ol><li>c</li></ol>') == [
        Paragraph([TextRun("a\n"), TextRun("b", emphasis=True, href="mailto:a@example.org")]),
        Bullets([[Paragraph([TextRun("c")])]], ordered=True),
    ]


def test_blocks_from_a_reader_are_made_safe():
    blocks = [Paragraph([TextRun(" <a> ", href="javascript:x"), TextRun(" b ")]), Bullets([[]]), Paragraph([])]
    assert prose_from_blocks(blocks) == "<p>&lt;a&gt; b</p>"


def test_replacing_changes_only_text():
    prose = '<p><a href="https://example.org/em"><em>em</em></a> &amp; amp</p>'
    replaced = replace_in_prose(prose, lambda text: text.replace("em", "<b>").replace("amp", "x"))
    assert replaced == '<p><a href="https://example.org/em"><em>&lt;b&gt;</em></a> &amp; x</p>'


@pytest.mark.parametrize(
    "url", ["HTTPS://example.org", "ftp://example.org/a", "mailto:a@example.org", "scans/a b:1.jpg"]
)
def test_safe_links(url):
    assert is_safe_link(url)


@pytest.mark.parametrize(
    "url", ["", "javascript:x", " JaVa\tScript:x", "\x01javascript:x", "data:text/html,x", "file:///a"]
)
def test_unsafe_links(url):
    assert not is_safe_link(url)
