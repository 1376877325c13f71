"""Reads the page of a search, which visitors and staff share."""

from lxml import html

from cataloguing.models import Unit
from cataloguing.search.forms import SearchForm

PUBLIC, STAFF = "/katalog/suche/", "/suche/"


class Found:
    def __init__(self, client, address, query="", **parameters):
        self.client, self.address = client, address
        response = client.get(address + query, parameters or None)
        assert response.status_code == 200
        self.main = html.fromstring(response.text).find(".//main")

    def texts(self, path):
        return [" ".join(node.text_content().split()) for node in self.main.xpath(path)]

    def follow(self, label):
        links = [a for a in self.main.iter("a") if " ".join(a.text_content().split()).startswith(label)]
        return Found(self.client, self.address, links[0].get("href"))

    @property
    def count(self):
        return int(found[0].split()[0]) if (found := self.texts(".//*[@id='found']")) else 0

    @property
    def titles(self):
        return self.texts(".//ol[contains(@class, 'found')]//h3 | .//a[@class='hit-title']")

    @property
    def suggestions(self):
        return self.texts(".//*[contains(@class, 'did-you-mean')]//a")

    @property
    def cards(self):
        return self.texts(".//a[@class='name-card']/strong")


def editor_search(by, parameters):
    """All units that the staff's search finds for this query string."""
    return Unit.objects.filter(pk__in=list(SearchForm.of(parameters, by).hits().units))
