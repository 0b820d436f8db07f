"""Sage's Guruswami–Sudan decoder, as a client of `folded crosscheck`. See docs/codecs.md."""

from __future__ import annotations

from sage.all import GF, ZZ, codes, vector
from serving import serve

F = GF(31)


class Codec:
    def __init__(self, N: int, k: int) -> None:
        self.code = codes.ReedSolomonCode(F, ZZ(N), ZZ(k))

    def encode(self, message: list[int]) -> list[int]:
        return [int(z) for z in self.code.encode(vector(F, message))]

    def decode(self, word: list[int], erased: list[int], errors: int) -> list[list[int]]:
        if erased:
            raise NotImplementedError
        found = self.code.decoder("GuruswamiSudan", tau=ZZ(errors)).decode_to_code(vector(F, word))
        return [[int(z) for z in self.code.unencode(codeword)] for codeword in found]


if __name__ == "__main__":
    serve(Codec)
