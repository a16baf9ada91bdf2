"""Measure the regression gate itself: `python bench/gate.py [REPEATS]`, from the checkout's root.

In a scratch clone, HEAD is compared with itself, which must raise no alarm, and with a commit that
runs one tree kernel twice, which must be caught.
"""

import contextlib
import subprocess
import sys
import tempfile
from pathlib import Path

import qcsp

KERNEL = Path("src/qcsp/trees/plain/static_order.py")
CALL = "            nodes, solutions, path = clause_kernel.search(bits, out, max_nodes, max_solutions)\n"
# Every time that `qcsp compare` takes by default. Its other benchmarks are seeded counts and memory.
TIMED = r"^speed\..*time_it.*usual"


def alarms(before, after):
    found = qcsp.compare(before, after, bench=TIMED, times=True)
    print(found.to_markdown(), flush=True)
    return [change.subject for change in found.regressions]


def main(repeats):
    with tempfile.TemporaryDirectory() as clone:
        subprocess.run(["git", "clone", "--quiet", ".", clone], check=True)
        with contextlib.chdir(clone):
            assert CALL in KERNEL.read_text()
            KERNEL.write_text(KERNEL.read_text().replace(CALL, 2 * CALL))
            identity = ["-c", "user.name=gate", "-c", "user.email=gate@localhost"]
            subprocess.run(["git", *identity, "commit", "--quiet", "-am", "Slow"], check=True)
            caught = [name for name in alarms("HEAD^", "HEAD") if "TreeKernels" in name]
            print("a kernel twice as slow:", *caught or ["not caught"], flush=True)
            false = [alarm for _ in range(repeats) for alarm in alarms("HEAD^", "HEAD^")]
    print(f"{len(false)} alarms in {repeats} comparisons of a commit with itself", *false, sep="\n")
    return bool(false) or not caught


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 10))
