"""Every declared table of the project file, by the key that it stands under."""

from planbuilder.core.keys import Named, Table, Tables
from planbuilder.project.reader import ProjectKeys


def tables_under(name, keys):
    yield name, keys
    for inner, key in keys.declared().items():
        while isinstance(key, Named):
            key = key.each
        if isinstance(key, Table | Tables):
            yield from tables_under(inner, key.keys)


TABLES = dict(tables_under("project", ProjectKeys))
