"""Every limit of size and work. docs/limits.md explains each one."""

from __future__ import annotations

from reference.errors import LimitError, shown

FIELD_SIZE = 2**16
PRIME_BITS = 256
LEVEL = 64
CURVE_DEGREE = 2**10
CURVE_SHEETS = 32
CURVE_TERMS = 2**12
CURVE_GENUS = 500
LISTED_GAPS = 2**22
RANK = 2**12
POLE_ORDER = 2**20
LENGTH = 2**20
INTERLEAVED = 2**16
ARRAY_ENTRIES = 2**27
EXPANSION_BYTES = 2**28
BASIS_WORK = 2**38
LOCAL_TERMS = 2**13
LOCAL_WORK = 2**32
KAPPA_WORK = 2**38
DECODING_WORK = 2**38
KERNEL_GAIN = 32
KERNEL_GAIN_ON_BYTES = 128
DECODING_SYMBOLS = 2**29
PAPER_CONDITIONS = 2**13
STEPS = 200_000
QUICK_STEPS = 2_000
LIST = 2**17
COSETS = 2**24
PLANTED = 12
TRIALS = 2**12
ODDS_AGAINST_REFUSAL = 2**30
ALWAYS_PRUNED = 24
OPEN_ENTRIES = 2**23
OPERATIONS_PER_STEP = 2**20
MULTIPLICITY = 2**12
MATRIX_ENTRIES = 2**25
MATRIX_WORK = 2**37
WEIGHT_WORK = 2**33
WEIGHED_COLUMNS = 2**11
ORDER_BOUND_WORK = 2**28
PRECODE_DEGREE = 2**11
PRECODE_WORK = 2**31
FILE_BYTES = 2**25
FILE_ENTRIES = 2**23
ITERATED = 2**24
PLANNED_LENGTH = 2**16
# TeX has a fixed memory, and no length above 5.7 m.
LATEX_ENTRIES = 20_000
LATEX_ROWS = 1000
LATEX_ROW_CHARACTERS = 3000
LATEX_CHARACTERS = 100_000


def require(amount: int, limit: int, what: str, advice: str, because: str = "") -> None:
    """Raise LimitError if `amount` is above `limit`. `what` has one {} for the amount."""
    if amount > limit:
        size = f"{amount:,}" if amount < 10**24 else shown(amount)
        cause = f"{what.format(size)}, above the limit of {limit:,} {because}".rstrip()
        raise LimitError(f"{cause}; {advice}.")


def require_listable(places: int) -> None:
    """Refuse to list more places than any code could use."""
    require(places, 16 * LENGTH, "That would list {} places", "ask for fewer")


class Budget:
    """The steps that a search may still take."""

    def __init__(self, limit: int, advice: str = "raise the limit") -> None:
        self.limit, self.spent, self._advice = limit, 0, advice

    @property
    def left(self) -> int:
        """The steps not yet spent."""
        return max(self.limit - self.spent, 0)

    def spend(self, steps: int) -> None:
        """Use up `steps`, or raise LimitError if too few are left."""
        self.spent += steps
        if self.spent > self.limit:
            raise LimitError(
                f"Pruning would pass the work limit of {self.limit:,} steps, so there is no "
                f"list; {self._advice}."
            )
