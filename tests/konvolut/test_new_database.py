"""A new database gets its tables from the models, where the one that the tests use gets them from the migrations."""

import pytest
from django.db import connection, connections

from core.schema import known_migrations


def schema_of(database):
    """Without the names of constraints, which tell of how they came about."""
    look = database.introspection
    with database.cursor() as cursor:
        return {
            table: (
                {(c.name, c.type_code, c.null_ok, c.collation) for c in look.get_table_description(cursor, table)},
                sorted(map(repr, look.get_constraints(cursor, table).values())),
            )
            for table in look.table_names(cursor)
            if table != "auth_group_permissions"  # Django's own and unused; its key is 32 bits wide in one of the ways
        }


@pytest.mark.django_db
def test_both_ways_give_the_same_tables(installation):
    installation.run("verify")
    url = installation.settings["DATABASE_URL"]
    name = url.rpartition("/")[2] if url else next(installation.home.glob("*.sqlite3"))
    new = type(connections["default"])(connection.settings_dict | {"NAME": name})
    try:
        assert schema_of(new) == schema_of(connection)
        with new.cursor() as cursor:
            cursor.execute("SELECT app, name FROM django_migrations")
            assert set(cursor.fetchall()) == known_migrations()
    finally:
        new.close()
