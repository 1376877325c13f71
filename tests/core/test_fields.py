from django.core import serializers

from cataloguing.models import Unit


def test_a_dumped_description_loads_back(collection):
    (loaded,) = serializers.deserialize("json", serializers.serialize("json", [collection]))
    assert loaded.object.description == Unit.objects.get().description
