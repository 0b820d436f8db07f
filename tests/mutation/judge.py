"""What run.py starts in a copy of the packages. It prints the first check that fails, and how.

A *task* is one case of one route. Given a file's name, this notes there which lines each task of
the quick profile runs. Otherwise it starts with the tasks that standard input names.
"""

import json
import sys
import time
from pathlib import Path

from proofs_checks import CHECKS, verify
from proofs_checks.running.runner import _perform, _tasks

TASKS = {f"{x.route} {x.name}": x for check in CHECKS for x in _tasks(check, "quick", 1, None)}


def failures(names):
    for task in (TASKS[name] for name in names if name in TASKS):
        if failure := _perform(task).failure:
            yield task.route[0], failure


def failures_of_the_profile():
    for check in CHECKS:
        (result,) = verify([check.id])
        yield from ((check.id, failure) for failure in result.failures)


def traced_failures(path):
    from coverage import Coverage

    coverage, seconds = Coverage(data_file=None, source=["reference"], config_file=False), {}
    coverage.start()
    for name in TASKS:
        coverage.switch_context(name)
        start = time.process_time()
        yield from failures([name])
        seconds[name] = time.process_time() - start
    coverage.stop()
    data, names = coverage.get_data(), sorted(seconds, key=seconds.get)
    numbers, lines = {name: i for i, name in enumerate(names)}, {}
    for file in data.measured_files():
        lines[Path(file).relative_to(Path.cwd() / "reference").as_posix()] = {
            line: [numbers[name] for name in contexts if name]
            for line, contexts in data.contexts_by_lineno(file).items()
        }
    Path(path).write_text(json.dumps({"tasks, quickest first": names, "lines": lines}))


def all_failures():
    if sys.argv[1:]:
        yield from traced_failures(sys.argv[1])
    else:
        yield from failures(json.load(sys.stdin))
        yield from failures_of_the_profile()


if __name__ == "__main__":
    for check, failure in all_failures():
        print(check, "refuted" if failure.startswith("Refuted") else "broke down")
        break
