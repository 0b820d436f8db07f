"""Times the product, and its peers if `sage` is on the path, and prints Markdown tables.

Every measurement is a fresh process. The exit status is 1 if a target was measured and missed.
"""

from __future__ import annotations

import argparse
import compileall
import json
import os
import platform
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from threading import Timer
from time import perf_counter
from typing import Any

HERE = Path(__file__).parent
PEER_SECONDS = 150
Figures = dict[str, Any]


def hermitian(r: int, m: int, k: int, **more: int) -> dict[str, Any]:
    return {"tower": "hermitian", "r": r, "e": 2, "m": m, "k": k, **more}


def gs(r: int, e: int, **more: int) -> dict[str, Any]:
    return {"tower": "gs", "r": r, "e": e, **more}


DECODES: dict[str, list[Any]] = {
    "Hermitian r=4, m=1, k=26": [hermitian(4, 1, 26)],
    "Reed–Solomon q=256, m=17, k=64": [{"tower": "rs", "q": 256, "m": 17, "k": 64}],
    "Hermitian r=11, m=30, k=240": [hermitian(11, 30, 240)],
    "Hermitian r=16, m=51, k=2040": [hermitian(16, 51, 2040)],
    "gs r=16, e=2, m=15, k=480": [gs(16, 2, m=15, k=480)],
    "gs r=8, e=3, m=7, k=210": [gs(8, 3, m=7, k=210)],
}
LARGE_DECODES: dict[str, list[Any]] = {
    **{
        f"Hermitian r=32, m=93, N={N}, k={N * 93 // 2}": [hermitian(32, 93, N * 93 // 2, N=N)]
        for N in (44, 88, 176)
    },
    "Hermitian r=32, m=93, k=16368": [hermitian(32, 93, 16368)],
    "the same, 32 columns erased": [hermitian(32, 93, 16368), 32],
    "Reed–Solomon q=65521, m=252, k=32768": [{"tower": "rs", "q": 65521, "m": 252, "k": 32768}],
    "gs r=32, e=2, m=31, k=7936": [gs(32, 2, m=31, k=7936)],
}
BASES = {
    "Hermitian r=16, e=2": {"tower": "hermitian", "r": 16, "e": 2},
    **{
        f"gs r={r}, e={e}": gs(r, e)
        for r, e in ((4, 3), (2, 7), (3, 5), (4, 4), (5, 3), (8, 3), (9, 3), (4, 5), (16, 3))
    },
}
PEERS: dict[str, tuple[str, list[Any]]] = {
    "Sage: kernel, 3680 × 3690 over GF(256)": ("sage_kernel", [3680, 3690]),
    "PARI: kernel, 1144 × 1150 over GF(121)": ("pari_kernel", [1144, 1150]),
    "PARI: kernel, 1500 × 1510 over GF(121)": ("pari_kernel", [1500, 1510]),
    "Singular: basis, Hermitian r=16": ("singular_basis", [16, 2]),
    "Sage: basis, Hermitian r=16": ("sage_basis", ["hermitian", 16, 2, 2, 260]),
    "Sage: basis, gs r=4, e=3": ("sage_basis", ["gs", 4, 2, 3, 110]),
    "Sage: Hermitian [64, 32], 13 errors": ("sage_unique_decoder", []),
    "Sage: Guruswami–Sudan [255, 64], 115 errors": ("sage_guruswami_sudan", []),
}


def measure(command: Sequence[str | Path], limit: float = 3600) -> Figures:
    """What the process reports, with its peak memory and its time from start to end."""
    with tempfile.TemporaryFile("w+") as output:
        start = perf_counter()
        process = subprocess.Popen(command, stdout=output, start_new_session=True)
        timer = Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            _, process.returncode, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise SystemExit(130) from None
        finally:
            timer.cancel()
        elapsed = perf_counter() - start
        output.seek(0)
        last = ["", *output.read().splitlines()][-1]
    megabytes = usage.ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)
    figures: Figures = {"MB": megabytes, "process": elapsed}
    if elapsed >= limit:
        return figures | {"seconds": float(limit), "note": "stopped unfinished"}
    if process.returncode:
        return figures | {"note": "failed"}
    return figures | (json.loads(last) if last.startswith("{") else {})


def median_run(command: Sequence[str | Path], runs: int, key: str = "seconds") -> Figures:
    return sorted((measure(command) for _ in range(runs)), key=lambda run: run[key])[runs // 2]


def print_table(
    title: str, columns: Sequence[str], rows: Iterable[tuple[str, Figures]]
) -> dict[str, Figures]:
    print(f"\n| {title} | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    measured = {}
    for name, figures in rows:
        values = (figures.get(column, "") for column in columns)
        cells = (f"{x:.3g}" if isinstance(x, float) else str(x) for x in values)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
        measured[name] = figures
    return measured


def targets(found: dict[str, Figures]) -> Iterable[tuple[str, Figures]]:
    def get(name: str, key: str = "seconds") -> float | None:
        return found.get(name, {}).get(key)

    def ratio(above: str, below: str) -> float | None:
        a, b = get(above), get(below)
        return None if a is None or b is None else a / b

    small, odd = "Hermitian r=16, m=51, k=2040", "Hermitian r=11, m=30, k=240"
    kernel, pari, _, singular, _, sage_gs, *_ = PEERS
    at_least = [
        ("Sage's kernel / r=16 decode", ratio(kernel, small), 2),
        ("PARI's kernel / r=11 decode", ratio(pari, odd), 30),
        ("Sage / basis, gs r=4, e=3", ratio(sage_gs, "gs r=4, e=3"), 100),
        ("Singular / basis, Hermitian r=16", ratio(singular, "Hermitian r=16, e=2"), 100),
    ]
    at_most = [("r=16 encoding, seconds", get(small, "encode"), 0.01)]
    for name in ("Hermitian r=32, m=93, k=16368", "gs r=32, e=2, m=31, k=7936"):
        at_most.append((f"{name}, seconds", get(name), 60))
        at_most.append((f"{name}, MB", get(name, "MB"), 2000))
        at_most.append((f"{name} / r=16 decode", ratio(name, small), 100))
    at_most += [(f"{name}, seconds", get(name, "process"), 0.3) for name in ("--help", "info")]
    for sign, goals in ((1, at_least), (-1, at_most)):
        for name, value, bound in goals:
            met = (
                "not measured" if value is None else "yes" if sign * (value - bound) >= 0 else "NO"
            )
            wanted = f"{'≥' if sign > 0 else '≤'} {bound}"
            yield name, {"measured": value or "", "wanted": wanted, "met": met}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out r = 32 and the peers")
    quick = parser.parse_args().quick
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    # pip compiles what it installs, so start-up is timed with compiled modules too.
    compileall.compile_dir(HERE.parent / "reference", quiet=1)
    product, folded = [sys.executable, HERE / "product.py"], [sys.executable, "-m", "reference"]

    stages = [
        "symbols",
        "errors",
        "encode",
        "set-up",
        "interpolate",
        "solve",
        "prune",
        "seconds",
        "MB",
    ]
    decodes = (
        (name, median_run([*product, "decode", json.dumps(job)], 5 if name in DECODES else 1))
        for name, job in (DECODES if quick else DECODES | LARGE_DECODES).items()
    )
    found = print_table("decoding", stages, decodes)
    bases = (
        (name, median_run([*product, "basis", json.dumps([job])], 3)) for name, job in BASES.items()
    )
    found |= print_table("basis of L((2g+20)P∞)", ["dimension", "seconds", "MB"], bases)
    with tempfile.TemporaryDirectory() as folder:
        code = Path(folder, "code.json")
        code.write_text(json.dumps(hermitian(16, 51, 2040)))
        commands: list[list[Any]] = [["--help"], ["info", code], ["demo"]]
        starts = ((words[0], median_run([*folded, *words], 7, "process")) for words in commands)
        found |= print_table("folded …", ["process", "MB"], starts)
    if not quick and shutil.which("sage"):
        peers = (
            (
                name,
                measure(
                    ["sage", "-python", HERE / "peers.py", job, json.dumps(given)], PEER_SECONDS
                ),
            )
            for name, (job, given) in PEERS.items()
        )
        found |= print_table("peer", ["before", "seconds", "dimension", "MB", "note"], peers)
    verdicts = print_table("target", ["measured", "wanted", "met"], targets(found))
    return int(any(verdict["met"] == "NO" for verdict in verdicts.values()))


if __name__ == "__main__":
    sys.exit(main())
