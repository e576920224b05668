"""Every declared table of the project file, by the key that it stands under."""

from planbuilder.core.keys import Named, Table, Tables
from planbuilder.project.reader import ProjectKeys


def _tables(name, keys):
    yield name, keys
    for inner, key in keys.declared().items():
        key = key.each if isinstance(key, Named) else key
        if isinstance(key, Table | Tables):
            yield from _tables(inner, key.keys)


TABLES = dict(_tables("project", ProjectKeys))
