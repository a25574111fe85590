"""The forms that a key's value may take, read from its annotation.

msgspec.inspect tells the same, but takes longer than the rest of a short run's start-up.
"""

from enum import Enum, StrEnum, auto
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from msgspec import Meta, Struct

LENGTH = {"length": True}  # marks a number that is given in the job's units
_UNLIMITED = 1e6  # a limit this high only keeps nonsense out, and is not worth naming


class Kind(Enum):
    WHOLE = auto()
    NUMBER = auto()
    SWITCH = auto()
    TEXT = auto()
    CHOICE = auto()
    LIST = auto()
    TABLE = auto()


_PLAIN = {int: Kind.WHOLE, float: Kind.NUMBER, bool: Kind.SWITCH, str: Kind.TEXT}


class Form(Struct, frozen=True):
    kind: Kind
    limits: Meta = Meta()
    choices: tuple[str, ...] = ()
    item: "Form | None" = None
    count: int | None = None  # of a list's items, where that is fixed
    table: Any = None

    @property
    def is_length(self) -> bool:
        return self.item.is_length if self.item else self.limits.extra == LENGTH

    def __str__(self) -> str:
        low, high, pattern = self.limits.ge or 0, self.limits.le or 0, self.limits.pattern
        match self.kind:
            case Kind.WHOLE:
                return f"a whole number from {low} to {high}" if high < _UNLIMITED else "a whole number, 0 or more"
            case Kind.NUMBER if high < _UNLIMITED:
                return f"a number from {low:g} to {high:g}"
            case Kind.NUMBER if low > 0:
                return "a positive number"
            case Kind.NUMBER:
                return "a number, 0 or more" if low == 0 else "a number"
            case Kind.SWITCH:
                return "true or false"
            case Kind.TEXT if pattern:
                return "one line of ASCII" if " -~" in pattern else f"like {pattern}"
            case Kind.TEXT:
                return "text"
            case Kind.CHOICE:
                return " or ".join(f'"{choice}"' for choice in self.choices)
            case Kind.LIST:
                return f"a list{f' of {self.count}' if self.count else ''}, each {self.item}"
            case Kind.TABLE:
                names = self.table.__struct_fields__
                return f"a table of {', '.join(names)}" if len(names) < 6 else "a table"


def forms_of(hint: Any, limits: Meta = Meta()) -> tuple[Form, ...]:  # noqa: B008
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return forms_of(arguments[0], next((note for note in arguments if isinstance(note, Meta)), limits))
    if origin in (Union, UnionType):
        return tuple(form for option in arguments if option is not NoneType for form in forms_of(option))
    if origin is Literal:
        return (Form(Kind.CHOICE, choices=arguments),)
    if origin is tuple:
        return (Form(Kind.LIST, item=forms_of(arguments[0])[0], count=None if ... in arguments else len(arguments)),)
    if issubclass(hint, StrEnum):
        return (Form(Kind.CHOICE, choices=tuple(member.value for member in hint)),)
    return (Form(_PLAIN[hint], limits) if hint in _PLAIN else Form(Kind.TABLE, table=hint),)
