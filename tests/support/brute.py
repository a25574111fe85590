"""Geometry by brute force with shapely, from textbook formulas alone."""

import math
from itertools import product

import numpy as np
import shapely
from shapely import affinity


def polygon(points):
    return shapely.Polygon(np.column_stack([points.real, points.imag]))


def distances(points, ring):
    """From each point to a closed polyline."""
    corners = np.column_stack([ring.real, ring.imag])
    tree = shapely.STRtree(shapely.linestrings(np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)))
    return tree.query_nearest(shapely.points(points.real, points.imag), all_matches=False, return_distance=True)[1]


def distances_to_paths(points, paths):
    """From each point to the nearest of some polylines."""
    ends = np.unique(np.concatenate([np.column_stack([path[:-1], path[1:]]) for path in paths]), axis=0)
    tree = shapely.STRtree(shapely.linestrings(np.stack([ends.real, ends.imag], axis=-1)))
    return tree.query_nearest(shapely.points(points.real, points.imag), all_matches=False, return_distance=True)[1]


def densified(ring, spacing):
    return shapely.get_coordinates(polygon(ring).exterior.segmentize(spacing)) @ np.array([1, 1j])


def rack_cut(teeth, drive, coast, shift, dedendum, radius, steps=1500):
    """At module 1, all that one rack tooth sweeps out of the gap after tooth 0."""
    r_ref, slopes = teeth / 2, [math.tan(math.radians(angle)) for angle in (coast, drive)]
    datum = r_ref + shift
    sides = [
        [(datum - depth, sign * (math.pi / 4 - depth * slope)) for depth in (-4, dedendum)]
        for sign, slope in zip((-1, 1), slopes, strict=True)
    ]
    rack = shapely.Polygon(sides[0] + sides[1][::-1]).buffer(-radius, join_style="mitre").buffer(radius, 64)
    places = (
        affinity.rotate(affinity.translate(rack, 0, travel), math.pi / teeth - travel / r_ref, (0, 0), True)
        for travel in np.linspace(-5.5, 5.5, steps)
    )
    return shapely.union_all(list(places))


def solid(part):
    ring = polygon(part.tooth.outline.points(2e-5 * part.tooth.profile.module))
    return shapely.Point(0, 0).buffer(1.3 * part.r_outer).difference(ring) if part.tooth.profile.internal else ring


def deepest_overlap(gear, mate, distance, steps=40):
    """Roll a pair through one pitch on its drive flanks, and through one on its coast flanks. In modules."""
    ours, theirs = gear.tooth.profile, mate.tooth.profile
    is_internal, solids = ours.internal or theirs.internal, (solid(gear), solid(mate))
    center = -distance if theirs.internal else distance
    r_pitch = distance * ours.teeth / abs(ours.teeth + theirs.teeth * (-1 if is_internal else 1))

    def middle(profile, radius):
        """The polar angle of the middle of tooth 0, which is off its axis if the tooth is asymmetric."""
        return (profile.upper.angle(radius) - profile.lower.angle(radius)) / 2

    ratio, deepest = ours.teeth / theirs.teeth, 0.0
    play = max(ours.pitch - (ours.thickness(r_pitch) + theirs.thickness(r_pitch / ratio)) / r_pitch, 0)
    for turn, lead in product(np.linspace(0, ours.pitch, steps, endpoint=False), {play / 2, -play / 2}):
        facing = turn * ratio if is_internal else math.pi + theirs.pitch / 2 - turn * ratio
        first = affinity.rotate(solids[0], turn + lead - middle(ours, r_pitch), (0, 0), True)
        second = affinity.rotate(solids[1], facing - middle(theirs, r_pitch / ratio), (0, 0), True)
        for piece in shapely.get_parts(first.intersection(affinity.translate(second, center))):
            if piece.area > 0:
                deepest = max(deepest, 2 * shapely.maximum_inscribed_circle(piece, 1e-4 * ours.module).length)
    return deepest / ours.module
