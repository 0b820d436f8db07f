"""Plants each fault in a copy of reference/, and asks the quick profile of `verify` to notice.

The exit status is 1 if fewer than 95% are noticed, or if a survivor has no explanation.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
# The tasks that run a fault's lines are tried first. That changes only the time.
TRACE = ROOT / "build/mutation-trace.json"
WANTED, SECONDS = 0.95, 900


def judge(fault, first_tasks=(), arguments=()):
    """The first check that fails with this fault and how it fails, or "" if none does."""
    with tempfile.TemporaryDirectory() as folder:
        for package in ("reference", "proofs_checks"):
            shutil.copytree(ROOT / package, Path(folder, package))
        if fault is not None:
            path = Path(folder, "reference", fault["file"])
            path.write_text(path.read_text("utf-8").replace(fault["old"], fault["new"]), "utf-8")
        try:
            done = subprocess.run(
                [sys.executable, HERE / "judge.py", *arguments],
                input=json.dumps(first_tasks),
                cwd=folder,
                env=os.environ | {"PYTHONPATH": folder, "OPENBLAS_NUM_THREADS": "1"},
                capture_output=True,
                text=True,
                timeout=SECONDS,
            )
        except subprocess.TimeoutExpired:
            return "verify did not end"
        return done.stdout.strip() if done.returncode == 0 else "verify stopped with an error"


def judge_by_its_lines(trace, fault):
    source = (ROOT / "reference" / fault["file"]).read_text("utf-8")
    first = source.count("\n", 0, source.index(fault["old"])) + 1
    lines = range(first, first + fault["old"].rstrip().count("\n") + 1)
    by_line = trace["lines"].get(fault["file"], {})
    numbers = sorted({number for line in lines for number in by_line.get(str(line), ())})
    return judge(fault, [trace["tasks, quickest first"][number] for number in numbers])


def chosen_faults():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only faults whose file or text has one of these")
    parser.add_argument("--batch", type=Path, help="a file of faults, instead of those kept here")
    given = parser.parse_args()
    files = [given.batch] if given.batch else sorted(HERE.glob("*.toml"))
    faults = [fault for path in files for fault in tomllib.loads(path.read_text("utf-8"))["fault"]]
    words = given.words or [""]
    return [x for x in faults if any(word in x["file"] + x["what"] for word in words)], given.words


def main():
    faults, words = chosen_faults()
    if not (words and TRACE.exists()):
        TRACE.parent.mkdir(exist_ok=True)
        if failure := judge(None, arguments=[TRACE]):
            return f"Without any fault: {failure}."
    noticed, unexplained = 0, 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = pool.map(partial(judge_by_its_lines, json.loads(TRACE.read_text())), faults)
        for fault, verdict in zip(faults, verdicts, strict=True):
            noticed += bool(verdict)
            unexplained += not verdict and "survives" not in fault
            outcome = verdict or f"SURVIVED. {fault.get('survives', 'It has no explanation.')}"
            print(f"{fault['file']}, {fault['what']}: {outcome}", flush=True)
    print(f"verify noticed {noticed} of {len(faults)} faults.")
    return int(noticed < WANTED * len(faults) or unexplained > 0)


if __name__ == "__main__":
    sys.exit(main())
