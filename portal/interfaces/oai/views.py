"""Answers OAI-PMH requests."""

import time

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from core.text.folding import clean_line
from core.web.http import site_url
from exports.formats.xml import add, new_root
from portal.access import public_view
from portal.interfaces.formats import xml_response
from portal.interfaces.oai.arguments import OaiError, checked
from portal.interfaces.oai.datestamps import catch_up
from portal.interfaces.oai.repository import Repository, moment

OAI = "http://www.openarchives.org/OAI/2.0/"


@csrf_exempt
@public_view
@require_http_methods(["GET", "HEAD", "POST"])
def oai(request: HttpRequest) -> HttpResponse:
    base = site_url(request)
    root = new_root(OAI, "OAI-PMH", f"{OAI}OAI-PMH.xsd")
    add(root, "responseDate", moment(time.time()))
    echo = add(root, "request", f"{base}/oai")
    try:
        arguments = checked(request.POST if request.method == "POST" else request.GET)
        echo.attrib.update({name: clean_line(value) for name, value in arguments.items()})
        catch_up()
        Repository(base).answer(add(root, arguments["verb"]), arguments)
    except OaiError as error:
        del root[2:]
        add(root, "error", clean_line(error.message), {"code": error.code})
    return xml_response(root)
