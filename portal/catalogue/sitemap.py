"""For search engines: robots.txt, and a sitemap in parts. It gives no dates, which would tell of internal edits."""

from collections.abc import Iterable
from math import ceil

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from cataloguing.search.finder import Finder
from cataloguing.visibility import gate
from core.accounts.rights import VISITOR
from core.db.bulk import among
from core.models import Site
from core.web.http import site_url
from exports.formats.xml import add, as_file, new_root
from portal.access import catalogue_page
from portal.addresses import record_url, unit_url

ADDRESSES_A_PART = 10_000
NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
_OPEN = ("/katalog/", "/static/", "/sitemap", "/beacon.txt", "/oai")
_ENDLESS_OR_COSTLY = (
    *("/katalog/suche/", "/katalog/karte/", "/katalog/namen/", "/katalog/register/", "/katalog/merkliste/"),
    *("/katalog/*/korrespondenz/", "/katalog/*.pdf", "/katalog/*/ead.xml", "/katalog/*/eac-cpf"),
)


@login_not_required
@require_safe
def robots(request: HttpRequest) -> HttpResponse:
    lines = ["Disallow: /"]
    if Site.current().is_public:
        rules = [*(f"Disallow: {path}" for path in _ENDLESS_OR_COSTLY), *(f"Allow: {path}" for path in _OPEN)]
        lines = [*rules, *lines, "", f"Sitemap: {site_url(request)}/sitemap.xml"]
    return HttpResponse("\n".join(["User-agent: *", *lines, ""]), "text/plain; charset=utf-8")


@catalogue_page
def index(request: HttpRequest) -> HttpResponse:
    counts = {"einheiten": len(Finder(VISITOR).visible), "normdaten": gate.public_records().count()}
    parts = [f"{name}-{n + 1}" for name, count in counts.items() for n in range(ceil(count / ADDRESSES_A_PART))]
    return _listing(
        "sitemapindex", "sitemap", [f"{site_url(request)}/sitemap-{part}.xml" for part in ("seiten", *parts)]
    )


@catalogue_page
def pages(request: HttpRequest) -> HttpResponse:
    return _listing(
        "urlset", "url", [f"{site_url(request)}/katalog/{path}" for path in ("", "bestaende/", "thesaurus/")]
    )


@catalogue_page
def units(request: HttpRequest, number: int) -> HttpResponse:
    visible, base = Finder(VISITOR).visible, site_url(request)
    part = gate.public_units().filter(pk__in=among(list(visible[_part(number, len(visible))]))).order_by("pk")
    return _listing("urlset", "url", (unit_url(base, name) for name in part.values_list("identifier", flat=True)))


@catalogue_page
def records(request: HttpRequest, number: int) -> HttpResponse:
    names, base = gate.public_records().order_by("pk").values_list("identifier", flat=True), site_url(request)
    return _listing("urlset", "url", (record_url(base, name) for name in names[_part(number, names.count())]))


def _part(number: int, total: int) -> slice:
    if not 0 <= (start := (number - 1) * ADDRESSES_A_PART) < total:
        raise Http404
    return slice(start, min(start + ADDRESSES_A_PART, total))


def _listing(root_name: str, entry_name: str, addresses: Iterable[str]) -> HttpResponse:
    root = new_root(NAMESPACE, root_name)
    for address in addresses:
        add(add(root, entry_name), "loc", address)
    return HttpResponse(as_file(root, is_indented=False), "application/xml")
