"""The walk's steps, its failures, and its simulation. docs/performance.md has the figures."""

import io
import math
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

import qcsp

from .. import inner
from ..common import generate, run

ROOT = Path(__file__).parents[3]
RELEASE = "c681b99"
"""The last commit that ran every gate for every step."""

# Run by both revisions. It prints the least CPU seconds, and p_accept.
_TIMED = """
import sys, time, qcsp
file, backend, repeats = sys.argv[1:]
def once(instance):
    started = time.process_time()
    options = {"order": "occurrence", "precision": 10}
    result = qcsp.run_method(instance, "walk-detect", backend=backend, options=options)
    return time.process_time() - started, result.p_accept
once(qcsp.generate("sat", options={"n": 5}))
print(*min(once(qcsp.read(file)[0]) for _ in range(int(repeats))))
"""


class AgainstTheRelease:
    """Our time as a share of the release's, which must give the same `p_accept`."""

    params, param_names = (["sparse", "exact"],), ("backend",)
    timeout = 1200

    def track_share_of_its_time(self, backend):
        with tempfile.TemporaryDirectory() as folder:
            archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE, "src"])
            with tarfile.open(fileobj=io.BytesIO(archive)) as files:
                files.extractall(folder, filter="data")
            file = ROOT / "instances/kakuro/unique-3x3.kakuro"
            if backend == "exact":
                # QCSP_BENCH_CNF may name SATLIB's uf50-01, which we do not ship.
                file = os.environ.get("QCSP_BENCH_CNF") or Path(folder, "like-uf50.cnf")
                Path(folder, "like-uf50.cnf").write_text(generate("sat", n=50, m=218).text())

            def timed(source, repeats):
                command = [sys.executable, "-c", _TIMED, file, backend, str(repeats)]
                printed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": source})
                return map(float, printed.split())

            old_seconds, old_p = timed(f"{folder}/src", 1 if backend == "sparse" else 3)
            seconds, p_accept = timed(str(Path(qcsp.__file__).parents[1]), 3)
        assert abs(p_accept - old_p) < 1e-9
        return seconds / old_seconds

    track_share_of_its_time.unit = "ratio"


class MillionNodes:
    """Gate by gate, at a precision that reaches every node."""

    timeout = 600

    def setup(self):
        self.formula = generate("sat", n=46)
        assert run(self.formula, "backtrack", order="occurrence").nodes > 10**6

    def peakmem_walk(self):
        run(self.formula, "walk-detect", "sparse", order="occurrence", precision=8)

    def track_seconds(self):
        run(generate("sat", n=5), "walk-detect", "sparse", precision=8)
        started = time.process_time()
        self.peakmem_walk()
        return time.process_time() - started

    track_seconds.unit = "seconds"


class Steps:
    def track_most_over_root_t_n(self):
        """At the default delta. The plan depends only on the size, which a bound can stand in for."""
        formula = generate("sat", n=4)
        sizes = [round(40 * 1.01**i) for i in range(400)]
        steps = (run(formula, "walk-detect", tree_bound=size).queries for size in sizes)
        return max(s / math.sqrt(4 * size) for s, size in zip(steps, sizes, strict=True))

    track_most_over_root_t_n.unit = "ratio"


class DetectorSteps:
    params, param_names = (["scatter", "phase"], [0.1, 0.01, 0.001]), ("detector", "delta")
    timeout = 300

    def track_most_over_root_t_n(self, detector, delta):
        """Small sizes lose most to rounding, so they are tried most densely."""
        plan = inner.find("cheapest_plan" if detector == "scatter" else "fewest_steps")
        sizes = [*np.geomspace(100, 1600, 50), *np.geomspace(1600, 1e11, 30)]
        return max(plan(size, 10, delta).steps / math.sqrt(10 * size) for size in map(round, sizes))

    track_most_over_root_t_n.unit = "ratio"


def broom(handle, leaves, marked):
    """A path with leaves at its end. If `marked`, its last node is."""
    depths = np.array([*range(handle + 1), *[handle + 1] * leaves], np.int32)
    nodes = inner.find("Preorder")(depths, np.zeros(len(depths), np.bool_))
    nodes.marked[-1] = marked
    return inner.find("Tree").from_preorder(int(depths[-1]), nodes)


class FailureRate:
    """Wrong verdicts in 20,000 runs at delta = 0.1, on the worst of many trees of one shape.

    A path with its end marked attains the bound for a marked tree. Stars and brooms come nearest to
    the bound for an unmarked one, where the size lies just below a doubling of the steps.
    """

    params, param_names = (["marked_path", "star", "broom"],), ("shape",)
    timeout, runs = 600, 20_000

    def track_share(self, shape):
        fewest_steps, exact_walker = inner.find("fewest_steps"), inner.find("ExactWalker")

        def case(size):
            marked = shape == "marked_path"
            handle = {"marked_path": size, "star": 0, "broom": 3}[shape]
            tree = broom(handle, 0 if marked else size, marked)
            plan, walker = fewest_steps(tree.nodes, tree.depth, 0.1), exact_walker(tree, seed=size)
            walker.measure((), plan, locate=False)
            return abs(marked - plan.vote.p_marked(walker.first_p_accept)), marked, plan, walker

        _, marked, plan, walker = max(
            map(case, range(1, 40 if shape == "marked_path" else 600)), key=lambda each: each[0]
        )
        accepted = (walker.measure((), plan, locate=False).accepted for _ in range(self.runs))
        return sum((count >= plan.vote.threshold) != marked for count in accepted) / self.runs

    track_share.unit = "share"


class ScatteringError:
    def track_most_share_of_the_bound(self):
        """The exact error of one run, on paths, stars and brooms, with and without a marked end."""
        cheapest_plan, p_accept = inner.find("cheapest_plan"), inner.find("p_accept")

        def share(handle, leaves, marked):
            tree = broom(handle, leaves, marked)
            plan = cheapest_plan(tree.nodes, tree.depth, 0.001)
            return abs(marked - p_accept(tree, plan)) / plan.error

        shapes = [(h, n) for h in (0, 3, 30, 300) for n in (0, 30, 3000) if h or n]
        return max(share(*shape, marked) for shape in shapes for marked in (False, True))

    track_most_share_of_the_bound.unit = "share"


class FindingFailureRate:
    """The same for the searches, on a formula whose one solution lies at the full depth."""

    params, param_names = (["walk-find", "walk-jw", "walk-ak"],), ("method",)
    timeout, runs = 600, 10_000

    def track_share(self, method):
        formula = replace(generate("sat", n=4), clauses=((1,), (2,), (3,), (4,)))
        found = (
            qcsp.run_method(formula, method, options={"delta": 0.1, "sizes": False}, seed=seed)
            for seed in range(self.runs)
        )
        return sum(each.answer == "unsat" for each in found) / self.runs

    track_share.unit = "share"
