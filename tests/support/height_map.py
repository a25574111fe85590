"""The stock as a plain grid of heights, which a flat end mill lowers move by move. It shares nothing with gearcam."""

import numpy as np
from scipy import ndimage


class HeightMap:
    def __init__(self, half, cell, center=0j):
        self.cell, self.corner = cell, center - half * (1 + 1j)
        self.heights = np.zeros((int(2 * half / cell) + 1,) * 2)

    def index(self, point):
        offset = (point - self.corner) / self.cell
        return round(offset.real), round(offset.imag)

    def _under(self, start, end, radius):
        """The window of the grid around a line, each cell's distance from the line, and its share of the way."""
        margin = radius + self.cell
        low = self.index(complex(min(start.real, end.real) - margin, min(start.imag, end.imag) - margin))
        high = self.index(complex(max(start.real, end.real) + margin, max(start.imag, end.imag) + margin))
        size = len(self.heights)
        window = tuple(slice(min(max(a, 0), size), min(max(b + 1, 0), size)) for a, b in zip(low, high, strict=True))
        x, y = np.ogrid[window]
        cells = self.corner + (x + 1j * y) * self.cell
        shares = np.clip(((cells - start) / (end - start)).real, 0, 1) if end != start else np.ones(cells.shape)
        return window, np.abs(cells - start - shares * (end - start)), shares

    def cut(self, start, end, top, z, radius):
        """Returns the greatest height of stock that the line meets, and the volume that it takes."""
        window, distances, shares = self._under(start, end, radius)
        floors = np.where(distances <= radius, top + (z - top) * shares, np.inf)
        met = np.maximum(self.heights[window] - floors, 0)
        self.heights[window] -= met
        # The wall of an earlier pass may stand a rounding error within the tool's edge.
        return met[distances < radius - 0.02].max(initial=0), met.sum() * self.cell**2

    def loose(self, floor):
        """The areas of the pieces that nothing above a floor joins to the edge of the stock."""
        labels, _ = ndimage.label(self.heights > floor)
        areas = np.bincount(labels.ravel()) * self.cell**2
        return [area for label, area in enumerate(areas) if label not in (0, labels[0, 0]) and area > 1]
