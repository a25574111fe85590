"""Writing a changed job into the text of the file that it came from, so that its comments and layout stay."""

from collections.abc import Mapping, MutableMapping
from typing import Any

import tomlkit


def rewritten(text: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> str:
    """`old` is the job that the text holds, and `new` the one that it is to hold."""
    document = tomlkit.parse(text)
    _change(document, old, new)
    return tomlkit.dumps(document)


def _change(table: MutableMapping[str, Any], old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
    for name in old.keys() - new.keys():
        table.pop(name, None)
    for name, value in new.items():
        if isinstance(value, Mapping) and isinstance(table.get(name), MutableMapping):
            _change(table[name], old.get(name, {}), value)
        elif old.get(name) != value:
            table[name] = value
