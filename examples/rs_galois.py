"""galois.ReedSolomon with its defaults, as a client of `folded crosscheck`. See docs/codecs.md."""

from __future__ import annotations

import galois
import numpy as np
from serving import serve

FULL_LENGTH = 255


class Codec:
    def __init__(self, N: int, k: int) -> None:
        # It shortens the code by itself when it is given shorter messages.
        self.codec = galois.ReedSolomon(FULL_LENGTH, FULL_LENGTH - (N - k))

    def encode(self, message: list[int]) -> list[int]:
        return self.codec.encode(message).tolist()

    def decode(self, word: list[int], erased: list[int], errors: int) -> list[list[int]]:
        mask = np.isin(np.arange(len(word)), erased)
        message, corrected = self.codec.decode(word, erasures=mask, errors=True)
        return [message.tolist()] if corrected >= 0 else []


if __name__ == "__main__":
    serve(Codec)
