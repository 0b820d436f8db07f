"""The counts of a simulation, their confidence intervals, and their table."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from math import sqrt
from statistics import NormalDist
from typing import Any

from reference.fields.printing import aligned

CONFIDENCE = 0.95
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)

Interval = tuple[float, float]


@dataclass(frozen=True)
class SimulationRow:
    """The `trials` for one channel, decoder and number of `errors`.

    The decoder listed the messages within `radius`. A trial is one of the `successes` if the sent
    message was listed, and is also `alone` if no other was. `refusals` counts the trials that
    passed a limit. For the others, `list_sizes[n]` counts the lists of $n$ messages.
    """

    channel: str
    decoder: str
    errors: int
    radius: int
    trials: int
    successes: int
    alone: int
    refusals: int
    list_sizes: dict[int, int]

    @property
    def success_interval(self) -> Interval:
        """Wilson's 95% interval for the chance of success."""
        n, x = self.trials, self.successes
        centre, spread = x + _Z**2 / 2, _Z * sqrt(x * (n - x) / n + _Z**2 / 4)
        low, high = ((centre + sign * spread) / (n + _Z**2) for sign in (-1, 1))
        return low if x else 0.0, high if x < n else 1.0

    @property
    def mean_size(self) -> float | None:
        """The mean size of a list, or None if every trial was refused."""
        lists = self.trials - self.refusals
        return sum(size * n for size, n in self.list_sizes.items()) / lists if lists else None

    @property
    def size_interval(self) -> Interval | None:
        """The normal 95% interval for the mean size, given at least two lists. It knows nothing of
        sizes that are too rare to have been seen."""
        lists, mean = self.trials - self.refusals, self.mean_size
        if mean is None or lists < 2:
            return None
        variance = sum(n * (size - mean) ** 2 for size, n in self.list_sizes.items()) / (lists - 1)
        spread = _Z * sqrt(variance / lists)
        return max(mean - spread, 0.0), mean + spread


@dataclass(frozen=True)
class Simulation:
    """The `rows` that `simulate` found with this `seed`. It prints as a table."""

    seed: int
    rows: list[SimulationRow]

    def as_json(self) -> dict[str, Any]:
        """What `folded simulate --json` prints."""
        rows = [
            asdict(row)
            | {
                "list_sizes": {str(size): n for size, n in row.list_sizes.items()},
                "success_interval": list(row.success_interval),
                "mean_size": row.mean_size,
                "size_interval": row.size_interval and list(row.size_interval),
            }
            for row in self.rows
        ]
        return {"seed": self.seed, "confidence": CONFIDENCE, "rows": rows}

    def series(self) -> dict[tuple[str, str], list[SimulationRow]]:
        """The rows of each channel and decoder."""
        keys = dict.fromkeys((row.channel, row.decoder) for row in self.rows)
        return {key: [x for x in self.rows if (x.channel, x.decoder) == key] for key in keys}

    def __str__(self) -> str:
        header = ["errors", "listed", "95% interval", "alone", "refused", "mean list", "longest"]
        return "\n\n".join(
            f"Channel {channel}, decoder {decoder}, {rows[0].trials} trials\n"
            + aligned([header, *map(_cells, rows)])
            for (channel, decoder), rows in self.series().items()
        )


def _cells(row: SimulationRow) -> list[Any]:
    mean = "-" if row.mean_size is None else f"{row.mean_size:.2f}"
    if row.mean_size is not None and row.size_interval is not None:
        mean += f" ± {row.size_interval[1] - row.mean_size:.2f}"
    chance = "{:.1%} to {:.1%}".format(*row.success_interval)
    counts = row.alone, row.refusals, mean, max(row.list_sizes, default="-")
    return [row.errors, row.successes, chance, *counts]
