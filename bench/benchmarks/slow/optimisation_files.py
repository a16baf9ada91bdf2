"""Reading and lowering 10⁵ and 10⁶ nonzeros. docs/performance.md has the figures."""

import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

ROW, REPEATS = 10, 3
SIZES = (10**5, 10**6)

# A process of its own, since a peak of memory is never given back. The first file only warms up.
_MEASURED = """
import re, sys, time, qcsp
def mib(key):
    return int(re.search(key + r":\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
qcsp.read(sys.argv[1])[0].model
before, started = mib("VmRSS"), time.process_time()
qcsp.read(sys.argv[2])[0].model
print(time.process_time() - started, mib("VmHWM") - before)
"""


def lp(n, rows):
    def written(terms):
        return " ".join(f"+{weight} x{v}" for v, weight in terms)

    yield f"Minimize\n {written((v, 1) for v in range(1, n + 1))}\nSubject To"
    yield from (f" {written(row)} >= 50" for row in rows)
    yield from ("Binary", *(f" x{v}" for v in range(1, n + 1)), "End")


def mps(n, rows):
    columns = {v: [f" x{v} cost 1"] for v in range(1, n + 1)}
    for number, row in enumerate(rows):
        for v, weight in row:
            columns[v].append(f" x{v} r{number} {weight}")
    yield from ("NAME cover", "ROWS", " N cost", *(f" G r{r}" for r in range(len(rows))))
    yield from ("COLUMNS", *(line for column in columns.values() for line in column))
    yield from ("RHS", *(f" b r{r} 50" for r in range(len(rows))))
    yield from ("BOUNDS", *(f" BV d x{v}" for v in columns), "ENDATA")


def opb(n, rows):
    yield f"min: {' '.join(f'+1 x{v}' for v in range(1, n + 1))} ;"
    yield from (" ".join(f"+{weight} x{v}" for v, weight in row) + " >= 50 ;" for row in rows)


def wcnf(_n, rows):
    for number, row in enumerate(rows):
        literals = " ".join(str(v if weight % 2 else -v) for v, weight in row)
        yield f"{row[0][1] if number % 2 else 'h'} {literals} 0"


WRITERS = {writer.__name__: writer for writer in (lp, mps, opb, wcnf)}


def written(folder, ending, nonzeros):
    """As many rows as variables."""
    n, random = nonzeros // ROW, Random(1)
    rows = [
        [(v, random.randint(1, 40)) for v in random.sample(range(1, n + 1), ROW)] for _ in range(n)
    ]
    path = Path(folder, f"{nonzeros}.{ending}")
    path.write_text("\n".join(WRITERS[ending](n, rows)) + "\n")
    return path


class Reading:
    params, param_names = (list(WRITERS), SIZES), ("format", "nonzeros")
    timeout = 1800

    def setup_cache(self):
        found = {}
        with tempfile.TemporaryDirectory() as folder:
            for ending in WRITERS:
                for size in SIZES:
                    files = written(folder, ending, 100), written(folder, ending, size)
                    command = [sys.executable, "-c", _MEASURED, *files]
                    said = [subprocess.check_output(command).split() for _ in range(REPEATS)]
                    found[ending, size] = min(tuple(map(float, each)) for each in said)
        return found

    def track_cpu_seconds(self, found, ending, nonzeros):
        return found[ending, nonzeros][0]

    def track_added_memory(self, found, ending, nonzeros):
        return found[ending, nonzeros][1]

    track_cpu_seconds.unit, track_added_memory.unit = "seconds", "MiB"
