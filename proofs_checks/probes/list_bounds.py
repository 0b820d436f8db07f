"""Two bounds on the size of a list, written a second time from the manual."""

from __future__ import annotations


def chen_zhang(N: int, m: int, k: int, E: int) -> int | None:
    """The least L ≤ m whose radius reaches E errors, if there is one."""
    fit = (L for L in range(1, m + 1) if L * (N * (m - L + 1) - k) >= E * (L + 1) * (m - L + 1))
    return next(fit, None)


def johnson(offered: int, t: int, shared: int) -> int | None:
    """The most codewords that can each have t of the candidates offered, if two have at most
    `shared` in common. Beyond Johnson's radius there is no bound."""
    if 2 * t > offered + shared:
        return 1
    excess = t * t - offered * shared
    return offered * (t - shared) // excess if excess > 0 else None
