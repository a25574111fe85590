"""Opening a DXF file, and walking its entities through every block."""

import codecs
import io
import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from gearcam.files import decode, read_bytes
from gearcam.findings import InputError
from gearcam.schema import did_you_mean

MOST_BYTES = 32 * 2**20
MOST_ENTITIES = 200_000  # with every block written out
DEEPEST_BLOCK = 16
CURVES = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE")
_BINARY, _DWG = b"AutoCAD Binary DXF", b"AC10"
_CURVE_LINE = rf"\n *0\n(?:{'|'.join(CURVES)})\n".encode()
_MILLIMETERS = {1: 25.4, 2: 304.8, 4: 1.0, 5: 10.0, 6: 1000.0, 8: 25.4e-6, 9: 0.0254, 10: 914.4, 13: 1e-3, 14: 100.0}


class Frame(NamedTuple):
    """Where a block's origin and its three axes lie in the plan."""

    origin: complex = 0
    x: complex = 1
    y: complex = 1j
    z: complex = 0

    def vector(self, vector: Any) -> complex:
        return complex(vector[0] * self.x + vector[1] * self.y + vector[2] * self.z)

    def point(self, point: Any) -> complex:
        return self.origin + self.vector(point)

    def within(self, origin: Any, x: Any, y: Any, z: Any) -> "Frame":
        return Frame(self.point(origin), self.vector(x), self.vector(y), self.vector(z))


class Drawn(NamedTuple):
    entity: Any
    frame: Frame
    layer: str


class Document:
    def __init__(self, path: str) -> None:
        data = _tidied(read_bytes(path, MOST_BYTES), path)
        if (count := len(re.findall(_CURVE_LINE, data))) > MOST_ENTITIES:  # opening so many would take a minute
            raise _too_many(path, count)
        self._path, self._drawing = path, _opened(data, path)
        # With no header, the library would supply units of its own.
        self.millimeters = _MILLIMETERS.get(self._drawing.header.get("$INSUNITS")) if b"$INSUNITS" in data else None
        self.skipped: Counter[str] = Counter()
        self._counts: dict[str, int] = {}

    def curves(self, layers: str | None) -> list[Drawn]:
        """Those on the layers that are named, or else on all that are shown."""
        with _damage_named(self._path):
            if (count := self._count(self._drawing.modelspace(), 0)) > MOST_ENTITIES:
                raise _too_many(self._path, count)
            found = list(self._walk(self._drawing.modelspace(), Frame(), "0"))
            hidden = {each.dxf.name.casefold() for each in self._drawing.layers if each.is_off() or each.is_frozen()}
        known = {each.layer.casefold(): each.layer for each in found}
        hidden.add("defpoints")  # where dimensions keep their points
        if layers:
            named = [name.strip() for name in layers.split(",")] if layers.casefold() not in known else [layers]
            if missing := [name for name in named if name.casefold() not in known]:
                hint = did_you_mean(missing[0], known) or f"; it has {', '.join(sorted(known.values()))}"
                raise InputError(f"{self._path} has no curves on a layer {missing[0]!r}{hint}", "profile.layers")
            return [each for each in found if each.layer.casefold() in map(str.casefold, named)]
        self.skipped.update(f"on the hidden layer {each.layer!r}" for each in found if each.layer.casefold() in hidden)
        return [each for each in found if each.layer.casefold() not in hidden]

    def _count(self, entities: Iterable[Any], depth: int) -> int:
        """Without writing the blocks out, which could take for ever."""
        count = 0
        for entity in entities:
            count += 1
            if entity.dxftype() == "INSERT":
                name = entity.dxf.name
                if name not in self._counts:
                    self._counts[name] = self._count(self._block(entity, depth), depth + 1)
                count += max(entity.mcount, 1) * (self._counts[name] + 1) - 1
        return count

    def _block(self, insert: Any, depth: int) -> Any:
        if depth >= DEEPEST_BLOCK:
            raise InputError(f"{self._path} nests blocks more than {DEEPEST_BLOCK} deep", "profile.file")
        block = insert.block()
        if block is None or block.block.is_xref:
            raise InputError(f"{self._path} inserts a block {insert.dxf.name!r} that it does not hold", "profile.file")
        return block

    def _walk(self, entities: Iterable[Any], frame: Frame, outer_layer: str, depth: int = 0) -> Iterator[Drawn]:
        for entity in entities:
            kind = entity.dxftype()
            if kind not in (*CURVES, "INSERT") or entity.dxf.get("invisible"):
                self.skipped[kind] += 1
                continue
            layer = outer_layer if entity.dxf.layer == "0" else entity.dxf.layer
            if kind != "INSERT":
                yield Drawn(entity, frame, layer)
                continue
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                matrix = insert.matrix44()
                inner = frame.within(matrix.origin, matrix.ux, matrix.uy, matrix.uz)
                yield from self._walk(self._block(entity, depth), inner, layer, depth + 1)


def _tidied(data: bytes, path: str) -> bytes:
    """A text editor may have changed the encoding or the line ends, or padded the lines."""
    if data.startswith((_BINARY, _DWG)):
        return data
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = decode(data, path).encode()
    return b"\n".join(line.rstrip() for line in data.removeprefix(codecs.BOM_UTF8).splitlines()) + b"\n"


def _too_many(path: str, count: int) -> InputError:
    return InputError(f"{path} has {count:,} entities; the most is {MOST_ENTITIES:,}", "profile.file")


def _opened(data: bytes, path: str) -> Any:
    from ezdxf import recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if data.startswith(_DWG):
        raise InputError(f"{path} is a DWG file; save it as DXF", "profile.file")
    with _damage_named(path):
        if data.startswith(_BINARY):
            return Drawing.load(binary_tags_loader(data))
        # Read as found: an audit would delete what it dislikes, and nothing may be dropped in silence.
        found, drawing = recover.Recover.run(io.BytesIO(data)), Drawing()
        drawing._load_section_dict(found.section_dict)
        return drawing


@contextmanager
def _damage_named(path: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as problem:  # the library raises many kinds for a damaged file
        raise InputError(f"{path} cannot be read as DXF: {problem}", "profile.file") from None
