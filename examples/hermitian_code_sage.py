"""Sage's Hermitian [64, 32] code, as a client of `folded crosscheck`. See docs/codecs.md."""

from __future__ import annotations

from sage.all import GF, AffineSpace, Curve, codes, vector
from sage.coding.decoder import DecodingError
from serving import serve

F = GF(16, "a")
ELEMENTS = [sum((n >> i & 1) * F.gen() ** i for i in range(4)) for n in range(16)]
LABELS = {z: n for n, z in enumerate(ELEMENTS)}


class Codec:
    def __init__(self, N: int, k: int) -> None:
        x, y = AffineSpace(F, 2, "x,y").gens()
        curve = Curve(y**4 + y - x**5)
        (infinity,) = curve.places_at_infinity()
        places = [place for place in curve.function_field().places() if place != infinity]
        self.code = codes.EvaluationAGCode(places, 37 * infinity)
        self.decoder = self.code.decoder("K")
        self.encoder = self.decoder.connected_encoder()
        self.points = [curve.place_to_closed_point(place).rational_point() for place in places]

    def places(self) -> list[list[list[int]]]:
        return [[[LABELS[z] for z in point]] for point in self.points]

    def encode(self, message: list[int]) -> list[int]:
        return [LABELS[z] for z in self.encoder.encode(vector(F, [ELEMENTS[n] for n in message]))]

    def decode(self, word: list[int], erased: list[int], errors: int) -> list[list[int]]:
        if erased:
            raise NotImplementedError
        try:
            message = self.decoder.decode_to_message(vector(F, [ELEMENTS[n] for n in word]))
        except DecodingError:
            return []
        return [[LABELS[z] for z in message]]


if __name__ == "__main__":
    serve(Codec)
