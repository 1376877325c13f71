"""Reads a page's form as a browser would send it."""

from urllib.parse import urlencode

import lxml.html
from django.http import QueryDict


class PageForm:
    def __init__(self, page, having=""):
        """The form with that field, or else the one with a description."""
        tree = lxml.html.fromstring(page if isinstance(page, str) else page.content.decode())
        for template in tree.xpath("//template"):
            template.drop_tree()
        (form,) = tree.xpath("//form[.//*[@name=$name]]" if having else "//form[.//*[@data-statements]]", name=having)
        self.data = QueryDict(mutable=True)
        for name, value in form.form_values():
            self.data.appendlist(name, value or "")

    def type(self, element, value, part="text", row=0):
        """Fill in a part of a row. The row after the last one is added."""
        if row == len(self.rows(element)):
            self.data.appendlist(f"{element}.rows", f"new{row}")
        name = f"{element}.{self.rows(element)[row]}.{part}"
        self.data.setlist(name, value if isinstance(value, list) else [str(value)])
        return self

    def typed(self, element, part="text", row=0):
        return self.data.get(f"{element}.{self.rows(element)[row]}.{part}")

    def rows(self, element):
        return self.data.getlist(f"{element}.rows")

    def send(self, client, url, headers=None, **fields):
        body = urlencode(dict(self.data.lists()) | fields, doseq=True)
        return client.post(url, body, "application/x-www-form-urlencoded", headers=headers)


def previewed(client, url, sent):
    """The context of a bulk change's preview, and what its button sends."""
    context = client.post(url, sent | {"preview": "1"}).context
    return context, sent | {"apply": context["preview"].signature}
