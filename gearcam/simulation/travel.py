"""Whether a program stays within a machine's travel."""

from collections.abc import Sequence

from gearcam.job.machine import Limits
from gearcam.simulation.moves import Log, Move


def check_travel(moves: Sequence[Move], limits: Limits, log: Log) -> None:
    if not (limits.x or limits.y or limits.z):
        return
    # No arc gets farther from the origin than this, which settles most programs at a glance.
    farthest = max(
        (abs(move.end) + (2 * abs(move.end - move.center) if move.sweep else 0) for move in moves), default=0
    )
    for axis, travel in (("X", limits.x), ("Y", limits.y), ("Z", limits.z)):
        room = min(-min(travel), max(travel)) if isinstance(travel, tuple) else (travel or 0) / 2
        if travel is None or (axis != "Z" and 1.01 * farthest < room):
            continue
        low, high = float("inf"), float("-inf")
        for move in moves:
            if move.state.is_blind and (axis == "Z" or move.end == move.start):
                continue
            least, most = _extent(move, axis)
            if isinstance(travel, tuple):
                if least < min(travel) - 1e-9 or most > max(travel) + 1e-9:
                    reached = log.show(least if least < min(travel) else most)
                    allowed = f"{log.show(min(travel))} to {log.show(max(travel))}"
                    log.add("beyond-travel", f"{axis} reaches {reached}, outside the travel of {allowed}", move.line)
            elif least < low or most > high:
                low, high = min(low, least), max(high, most)
                if high - low > travel + 1e-9:
                    message = f"{axis} spans {log.show(high - low)}, more than the travel of {log.show(travel)}"
                    log.add("beyond-travel", message, move.line)


def _extent(move: Move, axis: str) -> tuple[float, float]:
    """The least and the most that a move reaches along an axis, its start aside."""
    if axis == "Z":
        return move.z, move.z
    along = 1 if axis == "X" else 1j
    places = [(move.end / along).real]
    if move.sweep:
        center = (move.center / along).real
        for start, end, sweep in move.segments():
            before, after = ((point - move.center) / along for point in (start, end))
            if before.imag * after.imag <= 0:  # it passes one of the two points where it is widest
                places.append(center + abs(before) * (1 if (after.imag - before.imag) * sweep > 0 else -1))
    return min(places), max(places)
