import pytest
from django.test import Client

from tests.makers import make_unit


@pytest.fixture
def trainee(make_user):
    return make_user("trainee")


@pytest.fixture
def trainee_client(trainee):
    client = Client()
    client.force_login(trainee)
    return client


@pytest.fixture
def letter(collection):
    return make_unit(collection, "Brief an Kubin", dates="1921")
