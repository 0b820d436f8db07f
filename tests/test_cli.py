import json
import os
import subprocess
import sys

import pytest
from oracles import CODEWORDS, COMMAND, TOWER_FACTS

CODE = {"tower": "hermitian", "r": 7, "e": 2, "m": 16, "k": 48}
MESSAGE = list(range(48))


def test_demo(folded):
    outcome = folded("demo", "--json").json
    assert (outcome["errors"], outcome["unique_radius"], outcome["johnson_radius"]) == (25, 18, 22)
    assert outcome["recovered"] and "was recovered" in folded("demo").out


@pytest.mark.parametrize("facts", [TOWER_FACTS[4], TOWER_FACTS[15]], ids=["gs", "hermitian"])
def test_tower_equals_sage(facts, folded):
    arguments = "tower", facts["tower"], "-r", facts["r"], "-e", facts["e"], "--basis", 60
    report = folded(*arguments, "--json").json
    assert (report["genus"], report["gaps"]) == (facts["genus"], facts["gaps"])
    assert report["pole_orders"] == [n for n in range(61) if n not in facts["gaps"]]
    assert max(map(len, folded(*arguments).out.splitlines())) <= 80


def test_huge_towers_have_a_genus_but_no_basis(folded):
    arguments = "tower", "gs", "-r", 16, "-e", 20
    assert folded(*arguments, "--json").json["genus"] == (16**10 - 1) ** 2
    assert folded(*arguments, "--basis", 5).status == 3
    assert folded("tower", "gs", "-r", 3, "-e", 3, "--certify", "--json").json["certificate"] == {
        "closed_under_multiplication": True,
        "generates_the_field": True,
        "integrally_closed": True,
        "gap_count": 16,
    }


def test_info(folded):
    code = {"tower": "gs", "r": 8, "e": 3, "m": 7, "k": 210}
    report = folded("info", code, "--json").json
    expected = {"N": 512, "genus": 441, "designed_distance": 357, "radius": 146, "rate": 210 / 3584}
    assert expected.items() <= report.items()
    assert "below unique decoding's" in folded("info", code).out
    precoded = {**CODE, "precode": {"kind": "paper", "period": 48, "tag": 1, "seed": 1}}
    assert folded("info", precoded, "--json").json["message_length"] == 45
    assert "NOT met" in folded("info", precoded).out
    assert "above the limit" in " ".join(folded("info", {**code, "e": 40}).out.split())


def test_encode_equals_sage(folded):
    case = CODEWORDS[2]
    code = {key: case[key] for key in ("tower", "r", "e", "m", "N", "k")}
    assert folded("encode", code, case["message"]).json == case["codeword"]


@pytest.mark.parametrize("method", ["fast", "paper"])
def test_encode_corrupt_decode(method, folded):
    word = folded("encode", CODE, MESSAGE).json
    for damage, errors in (("--errors 9", 9), ("--errors 4 --erasures 5 --channel symbols", 4)):
        received = folded("corrupt", CODE, word, *damage.split(), "--seed", 3).json
        assert sum(c is not None and c != d for c, d in zip(received, word, strict=True)) == errors
        outcome = folded("decode", CODE, received, "--method", method, "--json")
        assert (outcome.status, outcome.json["list"]) == (
            0,
            [{"message": MESSAGE, "errors": errors}],
        )
    assert folded("decode", CODE, received, "--errors", 3).status == 1
    other = folded("encode", CODE, "--random").json
    both = {"candidates": [list(pair) for pair in zip(word, other, strict=True)]}
    assert len(folded("decode", CODE, both, "--json").json["list"]) == 2


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (("info", {**CODE, "r": 6}), 2),
        (("info", "missing.json"), 2),
        (("info", "."), 2),
        (("info", CODE, "-s", 0), 2),
        (("encode", CODE, [1]), 2),
        (("encode", CODE), 2),
        (("encode", "-", "-"), 2),
        (("encode", CODE, MESSAGE, "-o", "no/such/folder"), 2),
        (("corrupt", CODE, [[0] * 16] * 21, "--errors", -1), 2),
        (("decode", CODE, [[0] * 16] * 21, "--errors", 10, "--decoder", "folded"), 2),
        (("decode", CODE, [[0] * 16] * 21, "--errors", 11), 2),
        (("tower", "rs", "-r", 4), 2),
        (("tower", "gs", "-r", 512), 3),
        (("encode", {**CODE, "r": 256}, "--random"), 3),
    ],
)
def test_refusals_are_one_line_with_the_right_status(arguments, status, folded):
    outcome = folded(*arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (status, "", 1)


def test_a_pipeline_through_standard_input_on_an_ascii_terminal(tmp_path):
    code = tmp_path / "code.json"
    code.write_text(json.dumps(CODE))
    data, environment = json.dumps(MESSAGE).encode(), {**os.environ, "PYTHONIOENCODING": "ascii"}
    for step in (["encode"], ["corrupt", "--errors", "9"], ["decode"]):
        data = subprocess.check_output([*COMMAND, *step, code, "-"], input=data, env=environment)
    assert f"9 errors: {MESSAGE}".encode() in data
    assert b"designed distance" in subprocess.check_output(
        [*COMMAND, "info", code], env=environment
    )


def test_help_imports_no_mathematics():
    script = "from reference.cli.main import *; run(['--help']); sys.exit('numpy' in sys.modules)"
    assert b"decode" in subprocess.check_output([sys.executable, "-c", script])


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")
@pytest.mark.parametrize(
    "code",
    [
        {"tower": "hermitian", "r": 256, "e": 3, "m": 255, "k": 10**8},
        {"tower": "hermitian", "r": 16, "e": 4, "m": 255, "k": 1},
        {"tower": "gs", "r": 16, "e": 4, "m": 15, "k": 1000},
        {"tower": "gs", "r": 97, "e": 2, "m": 96, "k": 1000},
    ],
    ids=str,
)
def test_limits_refuse_before_allocating(code):
    import resource

    done = subprocess.run(
        [*COMMAND, "encode", "-", "--random"],
        input=json.dumps(code),
        capture_output=True,
        text=True,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29)),
    )
    assert done.returncode == 3 and "above the limit" in done.stderr
