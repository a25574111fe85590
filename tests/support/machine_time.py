"""Minutes on the machine, and how hard each tool works, from rs274's path alone."""

import math
import re
from itertools import pairwise

import numpy as np

from support import rs274
from support.height_map import HeightMap


def walked(text):
    """Each motion of a LinuxCNC or GRBL program, with its height at the start, its feed and its tool's diameter."""
    diameters = {int(tool): float(size) for tool, size in re.findall(r"\(T(\d+) D=([\d.]+)", text)}
    feeds, lines = [0.0], []
    for number, line in enumerate(text.splitlines(), 1):
        found = re.search(r"F([\d.]+)", line.partition("(")[0])
        feeds.append(float(found[1]) if found else feeds[-1])
        lines += [line] if line.startswith("%") else [f"(LINE {number})", line]
    top, result = 0.0, rs274.interpret("\n".join(lines) + "\n")
    assert not result.fault, result.fault
    for motion in result.motions:
        yield motion, top, feeds[motion.line], diameters.get(motion.tool) or next(iter(diameters.values()), 0)
        top = motion.z


def minutes(text, rapid_feed):
    """At the programmed feeds, with nothing for acceleration."""
    total = 0.0
    for motion, top, feed, _ in walked(text):
        length = math.hypot(np.abs(np.diff(rs274.points_along(motion, 1e-4))).sum(), motion.z - top)
        total += length / (rapid_feed if motion.kind == "rapid" else feed)
    return total


def loads(text, half, cell):
    """For each diameter: the largest section of cut over half a diameter of travel, the deepest cut, and the volume."""
    stock, found, recent = HeightMap(half, cell), {}, []
    for motion, top, _, diameter in walked(text):
        if min(top, motion.z) >= 0 or motion.kind == "rapid":
            continue
        section, deepest, volume = found.get(diameter, (0, 0, 0))
        corners = rs274.points_along(motion, cell / 10)
        steps = (np.linspace(a, b, int(abs(b - a) / diameter * 4) + 2)[1:] for a, b in pairwise(corners))
        points = np.concatenate([corners[:1], *steps])
        for ends, depths in zip(pairwise(points), pairwise(np.linspace(top, motion.z, len(points))), strict=True):
            met, taken = stock.cut(*ends, *depths, diameter / 2)
            deepest, volume = max(deepest, met), volume + taken
            recent = [*recent, (abs(ends[1] - ends[0]), taken)] if top == motion.z else []
            if (travel := sum(length for length, _ in recent)) >= diameter / 2:
                section, recent = max(section, sum(part for _, part in recent) / travel), []
        found[diameter] = section, deepest, volume
    return found
