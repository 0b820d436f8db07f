"""reedsolo with its defaults, as a client of `folded crosscheck`. See docs/codecs.md."""

from __future__ import annotations

import reedsolo
from serving import serve


class Codec:
    def __init__(self, N: int, k: int) -> None:
        self.codec = reedsolo.RSCodec(N - k)

    def encode(self, message: list[int]) -> list[int]:
        return list(self.codec.encode(message))

    def decode(self, word: list[int], erased: list[int], errors: int) -> list[list[int]]:
        try:
            return [list(self.codec.decode(word, erase_pos=erased)[0])]
        except reedsolo.ReedSolomonError:
            return []


if __name__ == "__main__":
    serve(Codec)
