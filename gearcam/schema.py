"""Typed tables of keys. One declaration gives the checks, the flags, the help and the reference page."""

import math
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Self, get_args, get_type_hints

import msgspec
from msgspec import Meta, inspect
from msgspec.structs import asdict, force_setattr

from gearcam.findings import InputError

_LENGTH = {"length": True}  # given in the job's units
Length = Annotated[float, Meta(ge=1e-6, le=1e6, extra=_LENGTH)]
Allowance = Annotated[float, Meta(ge=0, le=1e6, extra=_LENGTH)]
Coordinate = Annotated[float, Meta(ge=-1e6, le=1e6, extra=_LENGTH)]
Positive = Annotated[float, Meta(ge=1e-6, le=1e12)]

_YES_NO = dict.fromkeys(["true", "yes", "y", "1"], True) | dict.fromkeys(["false", "no", "n", "0"], False)


class Section(msgspec.Struct, frozen=True):
    """A table of a job or machine file. It checks its values however it is made."""

    def __post_init__(self) -> None:
        for key in keys(type(self)).values():
            value = getattr(self, key.name)
            if value is not key.default:
                force_setattr(self, key.name, key.check(value))
        self.check()

    def check(self) -> None:
        """Raise InputError where keys contradict each other."""

    @classmethod
    def from_table(cls, table: Mapping[str, Any]) -> Self:
        known = keys(cls)
        for name in table:
            if name not in known:
                raise InputError(f"unknown key {name!r}{did_you_mean(name, known)}", name)
        for key in known.values():
            if key.default is msgspec.NODEFAULT and key.name not in table:
                raise InputError(f"{key.name} is missing", key.name)
        return cls(**table)

    def dump(self) -> dict[str, Any]:
        """The keys that differ from their defaults, as `from_table` takes them."""
        return {
            name: value.dump() if isinstance(value, Section) else msgspec.to_builtins(value)
            for name, value in asdict(self).items()
            if value != keys(type(self))[name].default
        }

    def replace(self, **changes: Any) -> Self:
        return self.from_table(asdict(self) | changes)

    def scaled(self, factor: float) -> Self:
        """The same table with every length multiplied."""
        return self if factor == 1 else self.from_table(scale_lengths(type(self), asdict(self), factor))


@dataclass(frozen=True)
class Key:
    name: str
    type: Any
    default: Any
    help: str
    forms: tuple[inspect.Type, ...]  # the alternatives that a value may take
    is_length: bool

    @property
    def section(self) -> "type[Section] | None":
        return next((form.cls for form in self.forms if isinstance(form, inspect.StructType)), None)  # type: ignore[misc]

    @property
    def expects(self) -> str:
        return " or ".join(_describe(form) for form in self.forms)

    def takes(self, *kinds: "type[inspect.Type]") -> bool:
        return any(isinstance(form, kinds) for form in self.forms)

    @property
    def is_switch(self) -> bool:
        return self.takes(inspect.BoolType)

    @property
    def is_list(self) -> bool:
        return self.takes(inspect.TupleType, inspect.VarTupleType)

    @property
    def is_number(self) -> bool:
        return self.takes(inspect.IntType, inspect.FloatType)

    @property
    def is_whole(self) -> bool:
        return self.takes(inspect.IntType)

    @property
    def default_text(self) -> str:
        """The default, unless it is nothing or the help explains it."""
        if isinstance(self.default, bool) or not isinstance(self.default, str | int | float):
            return ""
        return self.default if isinstance(self.default, str) else f"{self.default:g}"

    @property
    def metavar(self) -> str:
        """What stands for the value in `--help`."""
        value = "LENGTH" if self.is_length else "N" if self.is_whole else "NUMBER"
        forms = [value] * self.is_number + [choice for form in self.forms for choice in _choices(form)]
        forms += ["X,Y"] * self.takes(inspect.TupleType) + ["A,B,..."] * self.takes(inspect.VarTupleType)
        return "|".join(forms + ["{...}"] * bool(self.section)) or "TEXT"

    def check(self, value: Any) -> Any:
        if self.section and isinstance(value, Mapping):
            try:
                return self.section.from_table(value)
            except InputError as problem:
                path = ".".join(filter(None, [self.name, problem.key]))
                raise InputError(f"[{self.name}] {problem}", path) from None
        if self.section and isinstance(value, self.section):
            return value
        given = _builtin(value)
        if self.is_whole and isinstance(given, float) and given.is_integer():
            given = int(given)
        if self.takes(inspect.VarTupleType) and not self.is_number and isinstance(given, str | int | float):
            given = [given]
        try:
            if _is_finite(given):
                return msgspec.convert(given, self.type)
        except (msgspec.ValidationError, OverflowError, UnicodeError):
            pass
        choices = [choice for form in self.forms for choice in _choices(form)]
        hint = did_you_mean(value, choices) if isinstance(value, str) else ""
        raise InputError(f"{self.name} must be {self.expects}, not {given!r:.60}{hint}", self.name)

    def parse(self, text: str) -> Any:
        """The value that a flag or a table's cell spells. What makes no sense is left for `check` to name."""
        if self.takes(inspect.StrType):
            return text
        text = text.strip()
        if text.startswith(("{", "[")):
            try:
                return tomllib.loads(f"value = {text}")["value"]
            except (ValueError, RecursionError):
                return text
        if self.is_switch:
            return _YES_NO.get(text.lower(), text)
        if self.is_list:
            return [_number(part) for part in text.replace(",", " ").split()]
        return _number(text.lower()) if self.is_number else text.lower()


@cache
def keys(section: type[Section]) -> dict[str, Key]:
    hints = get_type_hints(section, include_extras=True)
    found = {}
    for field in msgspec.structs.fields(section):
        hint, *notes = get_args(hints[field.name])
        info = inspect.type_info(hints[field.name])
        options = info.types if isinstance(info, inspect.UnionType) else (info,)
        forms = tuple(_bare(form) for form in options if not isinstance(form, inspect.NoneType))
        default = field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
        annotation = Annotated[(hint, *notes)] if len(notes) > 1 else hint  # type: ignore[valid-type]
        found[field.name] = Key(field.name, annotation, default, notes[-1], forms, any(map(_is_length, options)))
    return found


def scale_lengths(section: type[Section], table: Mapping[str, Any], factor: float) -> dict[str, Any]:
    """Multiply the lengths in a table that is not checked yet."""

    def scale(key: Key | None, value: Any) -> Any:
        if isinstance(value, Section):
            return value.scaled(factor)
        if key and key.section and isinstance(value, Mapping):
            return scale_lengths(key.section, value, factor)
        if key and key.is_length and isinstance(value, list | tuple):
            return [scale(key, item) for item in value]
        return value * factor if key and key.is_length and type(value) in (int, float) else value

    return {name: scale(keys(section).get(name), value) for name, value in table.items()}


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(str(word).lower(), list(choices), n=1)
    return f"; did you mean {close[0]!r}?" if close else ""


def _bare(form: inspect.Type) -> inspect.Type:
    return form.type if isinstance(form, inspect.Metadata) else form


def _is_length(form: inspect.Type) -> bool:
    if isinstance(form, inspect.TupleType):
        return _is_length(form.item_types[0])
    if isinstance(form, inspect.VarTupleType):
        return _is_length(form.item_type)
    return isinstance(form, inspect.Metadata) and (form.extra == _LENGTH or _is_length(form.type))


def _builtin(value: Any) -> Any:
    """Scripts pass numpy's numbers and arrays, and paths."""
    if isinstance(value, list | tuple):
        return [_builtin(item) for item in value]
    if hasattr(value, "__fspath__"):
        return value.__fspath__()
    return value.tolist() if hasattr(value, "tolist") else value


def _is_finite(value: Any) -> bool:
    if isinstance(value, list):
        return all(map(_is_finite, value))
    return not isinstance(value, float) or math.isfinite(value)


def _number(text: str) -> int | float | str:
    for kind in (int, float) if "_" not in text else ():
        try:
            return kind(text)
        except ValueError:
            continue
    return text


def _choices(form: inspect.Type) -> list[str]:
    if isinstance(form, inspect.EnumType):
        return [member.value for member in form.cls]
    return [str(value) for value in form.values] if isinstance(form, inspect.LiteralType) else []


def _describe(form: inspect.Type) -> str:
    match _bare(form):
        case inspect.IntType(ge=low, le=high):
            return f"a whole number from {low} to {high}"
        case inspect.FloatType(ge=float() | int() as low, le=float() | int() as high):
            if high < 1e6:
                return f"a number from {low:g} to {high:g}"
            return "a positive number" if low > 0 else "a number, 0 or more" if low == 0 else "a number"
        case inspect.BoolType():
            return "true or false"
        case inspect.TupleType(item_types=items):
            return f"a list of {len(items)}, each {_describe(items[0])}"
        case inspect.VarTupleType(item_type=item):
            return f"a list, each {_describe(item)}"
        case inspect.StructType(fields=fields):
            return f"a table of {', '.join(field.name for field in fields)}" if len(fields) < 6 else "a table"
        case inspect.StrType(pattern=pattern):
            return "text" if not pattern else "one line of ASCII" if " -~" in pattern else f"like {pattern}"
        case other:
            return " or ".join(f'"{choice}"' for choice in _choices(other))
