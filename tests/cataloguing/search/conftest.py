from functools import partial

import pytest

from tests.cataloguing.search.pages import PUBLIC, STAFF, Found


@pytest.fixture(params=[PUBLIC, STAFF])
def search(request, client, archivist):
    """The search of a visitor, and that of an archivist."""
    if request.param == STAFF:
        client.force_login(archivist)
    return partial(Found, client, request.param)
