"""The order of cutting: holes before their outline, parts in a hole before that hole, and short ways between."""

import numpy as np

from gearcam.shapes.plate import Plate
from gearcam.shapes.spacing import enclosures
from gearcam.toolpath.site import Site


def sites_in_order(plate: Plate, tolerance: float) -> list[Site]:
    contours = plate.contours
    owners = [number for number, workpiece in enumerate(plate.workpieces, 1) for _ in workpiece.contours]
    if len(plate.workpieces) > 1:
        within = enclosures([contour.polygon(contour.detail / 1000) for contour in contours])
    else:  # its holes are in its outline, if it has one
        last = len(contours) - 1
        within = [[last] if contour.is_hole and not contours[last].is_hole else [] for contour in contours]
    inner: dict[int | None, list[int]] = {}
    for index, outers in enumerate(within):
        inner.setdefault(outers[0] if outers else None, []).append(index)
    centers = np.array([contour.placement.shift for contour in contours], complex)
    order: list[int] = []

    def visit(outer: int | None) -> None:
        # A gear's bore and windows come before a ring's teeth, which free the largest slug.
        for is_main in (False, True):
            waiting = np.array([index for index in inner.get(outer, []) if contours[index].is_main == is_main], np.intp)
            while len(waiting):
                nearest = int(np.abs(centers[waiting] - (centers[order[-1]] if order else 0)).round(6).argmin())
                visit(int(waiting[nearest]))
                order.append(int(waiting[nearest]))
                waiting = np.delete(waiting, nearest)

    visit(None)
    prefix = "part {}, " if len(plate.workpieces) > 1 else ""
    return [Site(contours[i], plate, prefix.format(owners[i]) + contours[i].name, i in inner, tolerance) for i in order]
