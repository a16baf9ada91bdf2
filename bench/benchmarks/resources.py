"""What each quantum method needs on one instance of each family. Lower is always better."""

import os
import tempfile
from pathlib import Path
from statistics import fmean, stdev

import qcsp

from .common import generate, nine_blanks

FAMILIES = ["sat", "colouring", "sudoku", "kakuro", "model"]
WITH_CIRCUITS = [
    *("grover", "bbht", "partial-diffusion", "pi3", "mizel", "fixed-point"),
    *("walk-detect", "walk-find"),
]
SAMPLED = ["walk-find", "walk-jw", "walk-ak", "walk-chunky", "walk-bounded", "cp-quantum"]
METHODS = list(dict.fromkeys(WITH_CIRCUITS + SAMPLED))
SEEDS = range(10)
MODEL = """\
variables: {a: 1..4, b: 1..4, c: 1..4, d: 1..4}
constraints:
  - alldifferent: [a, b, c, d]
  - sum: {terms: {a: 2, b: 1}, equals: 9}
"""


def instances():
    """Each is solvable."""
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        print(MODEL, file=file, flush=True)
        (model,) = qcsp.read(file.name)
    return {
        "sat": generate("sat", n=10, ratio=3),
        "colouring": generate("colouring", n=6, colours=4),
        "sudoku": nine_blanks(),
        "kakuro": generate("kakuro", rows=2, cols=2),
        "model": model,
    }


class Circuits:
    params = (WITH_CIRCUITS, FAMILIES)
    param_names = ("method", "family")
    timeout = 600

    def setup_cache(self):
        """One run for all, since each worker takes a second to start."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for family, instance in instances().items():
                (folder / f"{family}.txt").write_text(instance.text())
            methods = ", ".join(f"{{method: {method}, backend: count}}" for method in WITH_CIRCUITS)
            text = f'experiments: {{e: {{instances: [files: "*.txt"], methods: [{methods}]}}}}'
            (folder / "config.yaml").write_text(text)
            records = qcsp.run(folder / "config.yaml", out=folder / "out").records()
        return {
            (r.method, r.family): (r.qubits, r.cx, r.depth) for r in records if r.status == "ok"
        }

    def track_qubits(self, counts, method, family):
        return counts[method, family][0]

    def track_cx(self, counts, method, family):
        return counts[method, family][1]

    def track_depth(self, counts, method, family):
        return counts[method, family][2]

    track_qubits.unit, track_cx.unit, track_depth.unit = "qubits", "gates", "layers"


class Runs:
    """On the exact engine, as the mean over fixed seeds.

    A figure that is random has a twin, NAME_error, by which `qcsp compare` tells a change from noise.
    """

    params = (METHODS, FAMILIES)
    param_names = ("method", "family")
    timeout = 600

    def setup_cache(self):
        found = {}
        for family, instance in instances().items():
            for method in METHODS:
                runs = [qcsp.run_method(instance, method, seed=seed) for seed in SEEDS]
                found[method, family] = {
                    "queries": [run.details.get("mean_queries", run.queries) for run in runs],
                    "failure": [1 - success(run) for run in runs],
                }
        return found

    def track_queries(self, found, method, family):
        return fmean(found[method, family]["queries"])

    def track_queries_error(self, found, method, family):
        return standard_error(found[method, family]["queries"])

    def track_failure_probability(self, found, method, family):
        return fmean(found[method, family]["failure"])

    def track_failure_probability_error(self, found, method, family):
        return standard_error(found[method, family]["failure"])

    track_queries.unit = track_queries_error.unit = "queries"
    track_failure_probability.unit = track_failure_probability_error.unit = "probability"
    track_queries_error.params = track_failure_probability_error.params = (SAMPLED, FAMILIES)


def standard_error(values):
    return stdev(values) / len(values) ** 0.5


def success(run):
    exact = [p for p in (run.p_success, run.p_says_sat) if p is not None]
    return exact[0] if exact else run.answer == "sat"


class Width:
    """One Grover iteration on 3-SAT with 20 variables, or on the file that QCSP_BENCH_CNF names."""

    params, param_names = [30, 40, 60, 200], ["max_qubits"]

    def track_cx(self, max_qubits):
        formula = os.environ.get("QCSP_BENCH_CNF") or generate("sat", n=20, m=91)
        options = {"iterations": 1, "max_qubits": max_qubits}
        return qcsp.solve(formula, "grover", backend="count", options=options)[0].cx

    track_cx.unit = "gates"
