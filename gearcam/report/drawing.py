"""A part's outline in the formats that `export` writes."""

import io
import math
from collections.abc import Callable, Iterable
from html import escape

from gearcam.curves.fit import FitLimits, fit_arcs
from gearcam.curves.outline import Outline
from gearcam.curves.segment import Segment, reverse
from gearcam.gear.part import Part
from gearcam.report.text import csv_text
from gearcam.units import Units, plain


def outline_arcs(outline: Outline, tolerance: float) -> list[Segment]:
    """The whole outline, counter-clockwise."""
    period = fit_arcs(outline.period, FitLimits(0.95 * tolerance))
    path = [segment.turned(turn) for turn in outline.turns.tolist() for segment in period]
    return reverse(path) if outline.is_hole else path


def svg_path(path: Iterable[Segment], decimals: int = 5) -> str:
    """Path data with Y flipped, since SVG's points down. A gap between segments starts a new stretch."""

    def place(point: complex) -> str:
        return f"{plain(point.real, decimals)} {plain(-point.imag, decimals)}"

    words, at = [], complex(math.inf)
    for segment in path:
        if abs(segment.start - at) > 1e-6:
            words.append(f"M{place(segment.start)}")
        if segment.sagitta > 10**-decimals:
            radius = plain(segment.radius, decimals)
            words.append(
                f"A{radius} {radius} 0 {abs(segment.sweep) > math.pi:d} {segment.sweep < 0:d} {place(segment.end)}"
            )
        else:
            words.append(f"L{place(segment.end)}")
        at = segment.end
    return "".join(words)


def _dxf(part: Part, name: str, tolerance: float, units: Units) -> str:
    import ezdxf.filemanagement

    drawing = ezdxf.filemanagement.new("R2010", units=1 if units is Units.INCH else 4)
    for layer, outline in zip(("TEETH", "BORE"), reversed(part.outlines), strict=False):
        drawing.layers.add(layer)
        arcs = outline_arcs(outline, tolerance)
        corners = [(arc.start.real / units.mm, arc.start.imag / units.mm, math.tan(arc.sweep / 4)) for arc in arcs]
        drawing.modelspace().add_lwpolyline(corners, format="xyb", close=True, dxfattribs={"layer": layer})
    drawing.set_modelspace_vport(2.2 * part.r_outer / units.mm)
    buffer = io.StringIO()
    drawing.write(buffer)
    return buffer.getvalue()


def _svg(part: Part, name: str, tolerance: float, units: Units) -> str:
    """At true size. One user unit is a millimeter, whatever the job's units."""
    half = math.ceil(1.04 * part.r_outer)
    stroke = f'fill="none" stroke="black" stroke-width="{plain(min(0.2, part.tooth.profile.module / 20), 4)}"'
    paths = "".join(f'<path {stroke} d="{svg_path(outline_arcs(o, tolerance))}Z"/>\n' for o in reversed(part.outlines))
    size = f'width="{2 * half}mm" height="{2 * half}mm" viewBox="{-half} {-half} {2 * half} {2 * half}"'
    title = escape("".join(filter(str.isprintable, name)))
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>\n<title>{title}</title>\n{paths}</svg>\n'


def _png(part: Part, name: str, tolerance: float, units: Units) -> bytes:
    from gearcam.report.figures import rendered
    from gearcam.report.part_plot import part_figure

    return rendered(part_figure(part, name, units), "png")


def _csv(part: Part, name: str, tolerance: float, units: Units) -> str:
    """The teeth alone: two columns cannot hold a second outline."""
    points = (part.tooth.outline.points(0.8 * tolerance) / units.mm).tolist()
    return csv_text(["x", "y"], ((point.real, point.imag) for point in points))


WRITERS: dict[str, Callable[[Part, str, float, Units], str | bytes]] = {
    "dxf": _dxf,
    "svg": _svg,
    "png": _png,
    "csv": _csv,
}
