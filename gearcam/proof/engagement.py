"""How much stock an end mill meets, from probes on its leading edge."""

import numpy as np

from gearcam.curves.distance import steps_of
from gearcam.curves.segment import Floats, Indices, Mask
from gearcam.proof.stock import Stock
from gearcam.proof.walk import Walk

_ACROSS = np.linspace(-1, 1, 17)  # the probes, from the tool's right to its left
_AROUND = np.append(np.exp(2j * np.pi * np.arange(16) / 16), 0)  # those under a plunge
_MOST_SAMPLES = 300_000
_BATCH = 2000  # visits at a time, to bound the memory


def has_gone_before(stock: Stock, visits: Indices, step: float) -> Mask:
    """Whether a visit is within a step of the top, or of an earlier visit to its path. Most are, and need no probe."""
    earlier = stock.deepest_before(stock.path[visits], stock.order[visits])
    is_near_end = stock.ends[earlier] - stock.ends[visits] <= step
    is_near_start = stock.is_plunge[visits] | (stock.tops[earlier] - stock.tops[visits] <= step)
    return np.asarray((stock.lowest[visits] >= -step) | ((earlier >= 0) & is_near_start & is_near_end))


def depths_of_cut(walk: Walk, visits: Indices) -> Floats:
    """For each visit, the greatest height of stock that it meets."""
    stock = walk.stock
    lengths = stock.paths.lengths[stock.path[visits]]
    spacing = np.maximum(stock.radii[stock.path[visits]] / 2, lengths.sum() / _MOST_SAMPLES)
    counts = (lengths / spacing).astype(np.intp) + 1
    depths = np.zeros(len(visits))
    for first in range(0, len(visits), _BATCH):
        shares, owners = steps_of(counts[first : first + _BATCH])
        shares, owners = shares[shares > 0], owners[shares > 0] + first
        np.maximum.at(depths, owners, _stock_ahead(walk, visits[owners], shares).max(axis=1))
    return depths


def _stock_ahead(walk: Walk, visits: Indices, shares: Floats) -> Floats:
    """At a share of the way along each visit, a row of the heights of stock at each probe."""
    stock = walk.stock
    rows = stock.path[visits]
    # A wall that the tool has left before is not stock, so the probes lie just within its edge.
    inset = np.minimum(walk.setup.tolerance + 2 * walk.setup.step, stock.radii[rows] / 2)
    edge = np.where(stock.is_plunge[visits, None], _AROUND, np.sqrt(1 - _ACROSS**2) + 1j * _ACROSS)
    reach = (stock.radii[rows] - inset) * stock.paths.tangents(shares, rows)
    probes = stock.paths.at(shares, rows)[:, None] + reach[:, None] * edge
    moments = _moments(stock, visits, shares, lag=1.5 * np.sqrt(2 * stock.radii[rows] * inset))
    heights = stock.heights(probes.ravel(), moments.repeat(probes.shape[1])).reshape(probes.shape)
    z = stock.tops[visits] + (stock.ends[visits] - stock.tops[visits]) * shares
    return np.asarray(np.maximum(heights - z[:, None], 0))


def _moments(stock: Stock, visits: Indices, shares: Floats, lag: Floats) -> Indices:
    """The move at which the tool was a short way back on its stroke. Since then, it has cut the probes itself."""
    lengths = stock.paths.lengths[stock.path]
    gone = np.cumsum(lengths)
    back = np.searchsorted(gone, gone[visits] - (1 - shares) * lengths[visits] - lag)
    stroke_starts = np.searchsorted(stock.strokes, stock.strokes[visits])
    return np.asarray(stock.order[np.clip(back, stroke_starts, visits)])
