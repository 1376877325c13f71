"""A short fictional list as a Word file, and the way through the workbench's pages."""

from html import escape

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from exports.imports.documents.lists import document_of
from exports.models.documents import OldList
from tests.documents.as_word import docx
from tests.exports.imports.pages import ImportPage

PREFACE = "Die fiktive Dichterin Erna Muster lebte in Weimar und vermachte ihre Papiere dem Musterarchiv."
LIST = [
    "*Vorwort",
    PREFACE,
    "*I. Werke",
    "A 1\tGedichte der Jugend\t1901-1905",
    "A 2\tRoman einer Reise\t1912",
    "A 3\tReden und Aufsätze\t1920-1931",
    "\f*II. Lebensdokumente",
    "A 4\tZeugnisse der Schule\t1895-1899",
    "A 5\tReisepass <b> & Visum\t1924",
    "A 6\tVerträge mit Verlagen\t1926",
]


def word_file(paragraphs=LIST):
    """A form feed before a paragraph begins a page, and a star makes it bold."""
    return docx("".join(map(_paragraph, paragraphs)))


def _paragraph(text):
    stops = "".join(f'<w:tab w:val="left" w:pos="{twips}"/>' for twips in (900, 6000, 7800))
    setting = "<w:pageBreakBefore/>" * text.startswith("\f") + f"<w:tabs>{stops}</w:tabs>"
    text = text.removeprefix("\f")
    look = "<w:rPr><w:b/></w:rPr>" * text.startswith("*")
    runs = (f'<w:r>{look}<w:t xml:space="preserve">{escape(part)}</w:t></w:r>' for part in text.lstrip("*").split("\t"))
    return f"<w:p><w:pPr>{setting}</w:pPr>{'<w:r><w:tab/></w:r>'.join(runs)}</w:p>"


def send_list(client, into, content=None, name="liste.docx", **fields):
    data = {"into": into.pk, "institution": into.institution_id} | fields
    file = {} if "text" in fields else {"file": SimpleUploadedFile(name, word_file() if content is None else content)}
    return client.post(reverse("exports:import_document"), data | file)


class Bench:
    def __init__(self, client, answer):
        """`answer` leads to it: a response, or an address."""
        url = answer if isinstance(answer, str) else answer["Location"]
        self.client, self.old_list = client, OldList.objects.get(pk=url.strip("/").split("/")[-1])

    def url(self, name):
        return reverse(f"exports:{name}", args=[self.old_list.pk])

    def line(self, words):
        return next(line for line in document_of(self.old_list).lines if words in line.text)

    def correct(self, kind, words, headers=None, **said):
        """In the first line that has these words, which a mark or a split also points at."""
        line = self.line(words)
        place = {"line": line.number, "start": line.text.index(words), "end": line.text.index(words) + len(words)}
        return self.client.post(self.url("correct_old_list"), {"kind": kind} | place | said, headers=headers)

    def preview(self):
        return ImportPage(self.client, self.client.post(self.url("preview_old_list")))
