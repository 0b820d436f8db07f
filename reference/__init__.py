"""Folded codes from function field towers, after Guruswami and Xing (2012).

docs/api.md lists the public interface; the modules behind it may change. The names load on
first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

__all__ = [
    "AffineSubspace",
    "Certificate",
    "DecodingParameters",
    "DecodingResult",
    "EvasiveSet",
    "Explanation",
    "FiniteField",
    "FoldedCode",
    "FoldedError",
    "Function",
    "GarciaStichtenothTower",
    "HermitianTower",
    "InputError",
    "InterpolationPolynomial",
    "Intersection",
    "LimitError",
    "ListEntry",
    "PeriodicSubspace",
    "Plan",
    "Precode",
    "ProjectiveLine",
    "RiemannRochSpace",
    "TheoremSizes",
    "Tower",
    "WeierstrassSemigroup",
    "certify_basis",
    "code_from_description",
    "corrupt_columns",
    "corrupt_symbols",
    "erase_columns",
    "explain",
    "intersect",
    "mix_words",
    "plan",
    "plot_agreement",
    "plot_genus",
    "plot_matrix",
    "plot_radius",
    "plot_semigroup",
    "plot_survivors",
    "read_candidates",
    "read_code",
    "read_message",
    "read_word",
    "theorem_sizes",
    "write_code",
]

_HOMES = {
    "errors": ("FoldedError", "InputError", "LimitError"),
    "fields.field": ("FiniteField",),
    "towers": ("Tower", "HermitianTower", "GarciaStichtenothTower", "ProjectiveLine"),
    "riemann_roch.function": ("Function",),
    "riemann_roch.space": ("RiemannRochSpace",),
    "riemann_roch.semigroup": ("WeierstrassSemigroup",),
    "riemann_roch.certificate": ("certify_basis", "Certificate"),
    "subspaces.affine": ("AffineSubspace",),
    "subspaces.periodic": ("PeriodicSubspace",),
    "evasive.precode": ("Precode",),
    "evasive.sets": ("EvasiveSet",),
    "evasive.intersection": ("intersect", "Intersection"),
    "decoding.radius": ("DecodingParameters",),
    "decoding.equation": ("InterpolationPolynomial",),
    "teaching.document": ("Explanation",),
    "codes.code": ("FoldedCode",),
    "codes.result": ("DecodingResult", "ListEntry"),
    "codes.channels": ("corrupt_columns", "corrupt_symbols", "erase_columns", "mix_words"),
    "codes.planner": ("plan", "Plan"),
    "codes.main_theorem": ("theorem_sizes", "TheoremSizes"),
    "teaching.trace": ("explain",),
    "teaching.plots": (
        "plot_radius",
        "plot_genus",
        "plot_semigroup",
        "plot_matrix",
        "plot_survivors",
        "plot_agreement",
    ),
    "formats.descriptions": ("code_from_description",),
    "formats.code_files": ("read_code", "write_code"),
    "formats.words": ("read_message", "read_word", "read_candidates"),
}

if TYPE_CHECKING:
    from reference.codes.channels import corrupt_columns, corrupt_symbols, erase_columns, mix_words
    from reference.codes.code import FoldedCode
    from reference.codes.main_theorem import TheoremSizes, theorem_sizes
    from reference.codes.planner import Plan, plan
    from reference.codes.result import DecodingResult, ListEntry
    from reference.decoding.equation import InterpolationPolynomial
    from reference.decoding.radius import DecodingParameters
    from reference.errors import FoldedError, InputError, LimitError
    from reference.evasive.intersection import Intersection, intersect
    from reference.evasive.precode import Precode
    from reference.evasive.sets import EvasiveSet
    from reference.fields.field import FiniteField
    from reference.formats.code_files import read_code, write_code
    from reference.formats.descriptions import code_from_description
    from reference.formats.words import read_candidates, read_message, read_word
    from reference.riemann_roch.certificate import Certificate, certify_basis
    from reference.riemann_roch.function import Function
    from reference.riemann_roch.semigroup import WeierstrassSemigroup
    from reference.riemann_roch.space import RiemannRochSpace
    from reference.subspaces.affine import AffineSubspace
    from reference.subspaces.periodic import PeriodicSubspace
    from reference.teaching.document import Explanation
    from reference.teaching.plots import (
        plot_agreement,
        plot_genus,
        plot_matrix,
        plot_radius,
        plot_semigroup,
        plot_survivors,
    )
    from reference.teaching.trace import explain
    from reference.towers import GarciaStichtenothTower, HermitianTower, ProjectiveLine, Tower
else:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"reference.{home}"), name)
        raise AttributeError(f"module 'reference' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
