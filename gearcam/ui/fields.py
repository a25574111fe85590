"""A job as the page holds it: for each dotted key, the text that is typed."""

import json
import shlex
from collections.abc import Mapping
from typing import Any

from gearcam.findings import InputError
from gearcam.job.edit import Table, all_keys, edited, key_path, parse_value
from gearcam.units import plain

Fields = dict[str, str]
_DIGITS = 9


def table_of_fields(fields: object) -> Table:
    if not isinstance(fields, dict) or not all(isinstance(text, str) for text in fields.values()):
        raise InputError("the fields must be text")
    return edited({}, {path: parse_value(path, text) for path, text in fields.items() if text.strip()})


def fields_of(table: Mapping[str, Any], prefix: str = "") -> Fields:
    fields: Fields = {}
    for name, value in table.items():
        if isinstance(value, Mapping) and not prefix:
            fields |= fields_of(value, f"{name}.")
        elif prefix + name != "format":
            fields[key_path(prefix + name)] = as_typed(value)
    return fields


def as_typed(value: Any) -> str:
    if isinstance(value, list | tuple) and all(isinstance(item, int | float) for item in value):
        return ", ".join(map(_inline, value))
    return str(value) if isinstance(value, str) else _inline(value)


def _inline(value: Any) -> str:
    """As TOML spells it on one line."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{name} = {_inline(item)}" for name, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return plain(value, _DIGITS) if isinstance(value, float) else json.dumps(value)


def field_of(key: str | None, fields: Mapping[str, str]) -> str | None:
    """The field that an error or a cure means, which may name a key by its last part or as a gear's."""
    if not key:
        return None
    tables = dict.fromkeys(path.partition(".")[0] for path in fields if not path.startswith("mate."))
    name = key.removeprefix("gear.")
    choices = [*(f"{table}.{name}" for table in tables), key, f"cut.{key}", f"load.{key}", key.rpartition(".")[0]]
    return next((".".join(path.split(".")[:2]) for path in choices if path in all_keys()), None)


def command_line(fields: Mapping[str, str], part: str, output: str) -> str:
    """It writes the same bytes."""
    words = ["gearcam", "post"]
    for path, text in fields.items():
        if text.strip():
            words += ["--set", f"{path}={text}"]
    if part != "gear":
        words += ["--part", part]
    return shlex.join([*words, "-o", output])
