from bisect import bisect_right
from collections.abc import Mapping


def interpolate(table: Mapping[float, float], at: float) -> float:
    """Read a table by straight lines. Past an end its last line runs on, so callers check the range first.

    >>> interpolate({10: 1.0, 20: 2.0, 30: 4.0}, 25)
    3.0
    """
    keys = sorted(table)
    upper = min(max(bisect_right(keys, at), 1), len(keys) - 1)
    low, high = keys[upper - 1], keys[upper]
    return table[low] + (table[high] - table[low]) * (at - low) / (high - low)
