"""libfec's codec for the CCSDS parameters, as a client of `folded crosscheck`. See docs/codecs.md.

These functions take symbols in the conventional basis. Those named for CCSDS add a change to the
dual basis, which is not linear over GF(256).
"""

from __future__ import annotations

import ctypes
import ctypes.util

from serving import serve

FULL_LENGTH, PARITY = 255, 32


class Codec:
    def __init__(self, N: int, k: int) -> None:
        if N - k != PARITY:
            raise NotImplementedError
        self.library = ctypes.CDLL(ctypes.util.find_library("fec") or "libfec.so")
        self.k, self.padding = k, FULL_LENGTH - N

    def encode(self, message: list[int]) -> list[int]:
        parity = (ctypes.c_ubyte * PARITY)()
        self.library.encode_rs_8(bytes(message), parity, self.padding)
        return [*message, *parity]

    def decode(self, word: list[int], erased: list[int], errors: int) -> list[list[int]]:
        data = (ctypes.c_ubyte * len(word))(*word)
        # It writes the positions that it corrected over these, so there must be room for all.
        positions = (ctypes.c_int * PARITY)(*erased)
        corrected = self.library.decode_rs_8(data, positions, len(erased), self.padding)
        return [list(data[: self.k])] if corrected >= 0 else []


if __name__ == "__main__":
    serve(Codec)
