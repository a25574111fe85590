"""The stock that no path of a given cutter could take. Found by other means than the toolpath's."""

import numpy as np
import shapely

from gearcam.curves.distance import SegmentTable
from gearcam.curves.outline import Outline
from gearcam.curves.segment import Floats, Points, xy

_BUFFER_ERROR = 5e-4  # mm: shapely's offset may fall this short, which a narrow gap would magnify


def out_of_reach(outline: Outline, points: Points, radius: float) -> tuple[Floats, Points]:
    """For points of the first period, the depth of such stock and where its surface is."""
    radius += _BUFFER_ERROR + radius * 2e-5
    blocked = shapely.LineString(xy(outline.stretch)).buffer(radius, quad_segs=128)
    # Around an open stretch, an inner ring is a cavity that the cutter would fit in but cannot enter.
    rings = blocked.interiors if outline.repeats == 1 else [blocked.exterior]
    edges = []
    for ring in rings:
        corners = shapely.get_coordinates(ring) @ np.array([1, 1j])
        is_free = outline.clearance(corners, radius) > 0.99 * radius
        edges.append(np.stack([corners[:-1], corners[1:], 0 * corners[1:]], axis=1)[is_free[:-1] & is_free[1:]])
    centers = SegmentTable(np.concatenate(edges) if edges else [])
    if not len(centers):
        return np.zeros(len(points)), points
    distances, owners = centers.nearest(points, 0.0)
    depths = np.maximum(distances - radius, 0)
    starts, ends = centers.starts[owners], centers.ends[owners]
    toward = np.where(np.abs(starts - points) < np.abs(ends - points), starts, ends) - points
    return depths, points + depths * toward / np.abs(toward)
