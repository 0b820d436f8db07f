"""The options of `list_decode` in every combination, against the rules of docs/decoding.md."""

from __future__ import annotations

from functools import partial
from itertools import product
from typing import Any

from proofs_checks.probes.decoders import near_two
from proofs_checks.probes.lists import all_codewords, listing, within
from proofs_checks.probes.names import unless_refused
from proofs_checks.probes.radii import radius_by_counting, radius_by_search
from proofs_checks.running.checks import Instances, Rng
from proofs_checks.running.instances import Instance, equal, holds
from reference import FoldedCode

_FOLDED, _UNIQUE, _SUDAN = "folded", "unique", "guruswami-sudan"
# On these small codes, no higher multiplicity reaches further with a given list size.
_MULTIPLICITIES = range(1, 9)


def _radii(code: FoldedCode, s: int | None, mu: int | None, most: int | None) -> dict[str, int]:
    """Those of the algebraic decoders with these parameters, in the manual's order."""
    N, m = code.N, code.m
    windows = [s] if s else range(1, m + 1)
    multiplicities = [mu] if mu else _MULTIPLICITIES
    johnson = max(E for E in range(N) if ((N - E) * m) ** 2 > N * m * code.l)
    counted = max(radius_by_counting(code, N, N, x, most) for x in multiplicities)
    return {
        _FOLDED: max(radius_by_search(N, m, code.k, code.genus, x, N) for x in windows),
        _UNIQUE: (N - code.l // m - 1) // 2,
        _SUDAN: counted if mu or most else johnson,
    }


def options_in_every_combination(code: FoldedCode, rng: Rng) -> Instances:
    """A decoder is selected by its name or by any of its options, and options of two decoders are
    refused. If none is selected, the first that reaches the errors runs. It gives the exact list at
    its radius and below, and refuses one error more.

    Non-trivial unless the request is refused.
    """
    messages, words = all_codewords(code)
    choices = [None, _FOLDED, _UNIQUE, _SUDAN], [None, 1, code.m], [None, 1, 2], [None, 1, 2]
    for name, s, mu, most in product(*choices):
        implied = {name, _FOLDED if s else None, _SUDAN if mu or most else None}
        radii = _radii(code, s, mu, most)
        selected = [x for x in radii if x in implied]
        permitted = selected or list(radii)
        edges = {radii[x] + step for x in permitted for step in (-1, 0, 1)}
        for errors in [None, *sorted(x for x in edges if x >= 0)]:
            E = radii[permitted[0]] if errors is None else errors
            reaching = [x for x in permitted if 0 <= E <= radii[x]] if len(selected) < 2 else []
            word = near_two(words, code, max(E, 0), rng)
            options: dict[str, Any] = {
                "decoder": name,
                "s": s,
                "multiplicity": mu,
                "list_size": most,
            }
            result = unless_refused(partial(code.list_decode, word, errors=errors, **options))
            found = [equal("it is refused", result is None, not reaching)]
            if reaching and result is not None:
                found += [
                    equal("decoder", result.decoder, reaching[0]),
                    equal("radius", result.radius, radii[reaching[0]]),
                    equal("errors", result.max_errors, E),
                    equal("list", listing(result), within(E, word[:, None], messages, words)),
                    holds("s is the one given", s is None or result.s == s),
                ]
            yield Instance(f"{options}, errors = {errors}", *found, trivial=not reaching)
