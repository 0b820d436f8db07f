"""The clients in examples/, each with its library's own conventions."""

import ctypes.util
import importlib
import sys

import pytest
from oracles import ROOT

from reference import check_codec, code_from_description

CCSDS = {"modulus": [1, 1, 1, 0, 0, 0, 0, 1, 1], "first_root": 112, "root_step": 11}
needs_libfec = pytest.mark.skipif(not ctypes.util.find_library("fec"), reason="needs libfec")
# The conventions are those that each library documents.
LIBRARIES = [
    ("reedsolo", {"first_root": 0}),
    ("galois", {"first_root": 1}),
    pytest.param("libfec", CCSDS, marks=needs_libfec),
]


@pytest.mark.parametrize(("library", "conventions"), LIBRARIES)
def test_a_client_is_identified_and_passes(library, conventions, folded):
    sizes, client = {"tower": "rs", "q": 256, "N": 50, "k": 18}, ROOT / f"examples/rs_{library}.py"
    found = folded("identify", "--code", sizes, "--", sys.executable, client).json
    assert found == sizes | conventions
    outcome = folded("crosscheck", "--json", "--code", found, "--", sys.executable, client)
    decoded = outcome.json["stages"]["decode"]
    assert outcome.status == 0 and decoded["passed"] == sum(decoded.values()) >= 14


def remembering(function):
    """galois is slow, and each bug is tried on the same words."""
    answers = {}

    def remembered(*arguments):
        if repr(arguments) not in answers:
            answers[repr(arguments)] = function(*arguments)
        return answers[repr(arguments)]

    return remembered


def corrected(codec, word, erased):
    """The positions that the codec changes."""
    words = [codec.encode(message) for message in codec.decode(word, erased, 0)]
    return [i for x in words for i in range(len(word)) if x[i] != word[i] and i not in erased]


def unless(gives_up):
    return lambda codec, word, erased: (
        [] if gives_up(corrected(codec, word, erased), erased) else codec.decode(word, erased, 0)
    )


def ignoring_the_padding(codec, word, erased):
    found = codec.decode([0, *word], [i + 1 for i in erased], 0)
    return [message[1:] for message in found]


BUGS = {
    "radius-exactly": unless(lambda errors, erased: len(errors) == 16),
    "first-position": unless(lambda errors, erased: 0 in errors),
    "last-position": unless(lambda errors, erased: 49 in errors),
    "most-erasures": unless(lambda errors, erased: len(erased) == 32),
    "erasures": lambda codec, word, erased: codec.decode(word, [], 0),
    "far-word": lambda codec, word, erased: codec.decode(word, erased, 0) or [word[:18]],
    "error-in-the-padding": ignoring_the_padding,
}


@pytest.mark.parametrize(("library", "conventions"), LIBRARIES[:2])
def test_planted_bugs_are_caught_by_the_cases_made_for_them(library, conventions, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples")
    codec = importlib.import_module(f"rs_{library}").Codec(50, 18)
    codec.encode, codec.decode = remembering(codec.encode), remembering(codec.decode)
    code = code_from_description({"tower": "rs", "q": 256, "N": 50, "k": 18, **conventions})
    for flag, bug in BUGS.items():

        def decode(word, errors, bug=bug):
            erased = [i for i, symbol in enumerate(word) if symbol is None]
            return bug(codec, [symbol or 0 for symbol in word], erased)

        verdict = check_codec(code, encode=codec.encode, decode=decode)
        caught = [x for x in verdict.failures if flag in x.case.flags and x.reply.kind == "output"]
        assert caught and verdict.diagnosis is None, flag
