"""Prints docs/api.md from the docstrings: python docs/make_api.py > docs/api.md

The names and members listed here are the public interface.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from typing import Any

import proofs_checks
import reference

INTRODUCTION = """# API reference

Everything on this page is public and is imported from `reference`, or from `proofs_checks` where
that is shown. Other modules and members are internal. `python docs/make_api.py` prints this page.

Field elements are integer [labels](conventions.md#fields), or [elements from other
libraries](interoperating.md). `rng` is a
`numpy.random.Generator`. `progress` is True for bars, or a function that is called as
`progress(stage, done, total)`. A file is a name, an open file, or "-" for a standard stream.
For a class that is only ever returned, such as `DecodingResult`, the heading lists its attributes;
its constructor is internal.
"""

SECTIONS: dict[str, dict[str, str]] = {
    "Codes": {
        "EvaluationCode": "tower q genus l m N k message_length rate places multipliers precode "
        "evasive_set designed_distance order_bound minimum_distance weight_distribution "
        "unique_radius johnson_radius radius decoder decoder_radii s decoding_parameters prepare "
        "random_message encode encode_many message_function encode_function generator_matrix "
        "parity_check_matrix syndrome message_of list_decode list_decode_many list_recover "
        "require_decodable description",
        "FoldedCode": "",
        "ReedSolomonCode": "",
    },
    "Results": {
        "DecodingResult": "entries messages Q s D W survivors B_0 free_indices periodic "
        "triangular_system",
        "FoldedStages": "",
        "VotingStages": "",
        "GuruswamiSudanStages": "",
        "ListEntry": "",
        "DecodingParameters": "",
        "InterpolationPolynomial": "__call__",
    },
    "Channels": dict.fromkeys(
        ["corrupt_columns", "corrupt_symbols", "erase_columns", "mix_words"], ""
    ),
    "Fields and towers": {
        "FiniteField": "add sub neg mul div inv power sum random format to_galois from_galois",
        "HermitianTower": "",
        "GarciaStichtenothTower": "",
        "ProjectiveLine": "",
        "Tower": "genus rank automorphism_order multipliers xi evaluation_place_count orbit_count "
        "equations orbits evaluation_places sigma expand_coordinate description",
    },
    "Functions": {
        "Function": "coordinate of_pole_order pole_order __call__ expand sigma abridged",
        "Quotient": "coordinate sigma abridged",
        "FieldElement": "__call__ valuation expand_at divisor partial_divisor",
        "PartialDivisor": "",
        "Place": "infinity origin over degree sigma",
        "Divisor": "canonical coefficients degree support sigma",
        "RiemannRochSpace": "dimension basis combination k ev kappa",
        "WeierstrassSemigroup": "gaps conductor",
        "certify_basis": "",
        "Certificate": "",
    },
    "Subspaces and precodes": {
        "AffineSubspace": "empty dimension size point points projection",
        "PeriodicSubspace": "containing s as_affine",
        "Precode": "sample",
        "EvasiveSet": "encode is_prefix decode encoding_work",
        "intersect": "",
        "Intersection": "",
    },
    "Files": dict.fromkeys(
        [
            "read_code",
            "write_code",
            "code_from_description",
            "read_message",
            "read_word",
            "read_candidates",
        ],
        "",
    ),
    "Planning and teaching": {
        "plan": "",
        "Plan": "",
        "theorem_sizes": "",
        "TheoremSizes": "rate error_fraction list_size obstacle",
        "explain": "",
        "Explanation": "html",
        **dict.fromkeys([name for name in reference.__all__ if name.startswith("plot_")], ""),
    },
    "Cross-checking": {"check_codec": "", "Verdict": "passed", "identify": ""},
    "Checks": dict.fromkeys(
        ["proofs_checks.verify", "proofs_checks.Result", "proofs_checks.Check"], ""
    ),
    "Errors": dict.fromkeys(["FoldedError", "InputError", "LimitError", "UnidentifiedError"], ""),
}


def signature(name: str, thing: Any) -> str:
    plain = inspect.isabstract(thing) or (inspect.isclass(thing) and issubclass(thing, Exception))
    if plain or not callable(thing):
        return name
    parameters = [
        parameter.replace(annotation=inspect.Parameter.empty)
        for parameter in inspect.signature(thing).parameters.values()
        if parameter.name != "self" and not parameter.name.startswith("_")
    ]
    return f"{name}{inspect.Signature(parameters)}"


def prose(thing: Any) -> list[str]:
    """The docstring's paragraphs, without its examples."""
    paragraphs = re.split(r"\n\n+", inspect.getdoc(thing) or "")
    return [" ".join(text.split()) for text in paragraphs if not text.startswith(">>>")]


def lines() -> Iterator[str]:
    yield INTRODUCTION
    for title, entries in SECTIONS.items():
        yield f"## {title}\n"
        for name, members in entries.items():
            thing = getattr(proofs_checks if "." in name else reference, name.split(".")[-1])
            yield f"### `{signature(name, thing)}`\n"
            yield from (f"{paragraph}\n" for paragraph in prose(thing))
            if members:
                yield "| member | meaning |\n|---|---|"
                for member in members.split():
                    value = getattr(thing, member)
                    yield f"| `{signature(member, value)}` | {' '.join(prose(value))} |"
                yield ""


if __name__ == "__main__":
    print("\n".join(lines()), end="")
