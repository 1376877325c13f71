import pytest


@pytest.fixture
def curator(make_user):
    return make_user("authority_editor")


@pytest.fixture
def curator_client(client, curator):
    client.force_login(curator)
    return client
