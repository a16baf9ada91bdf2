"""Time and peak memory of each part."""

import tempfile
from functools import partial
from pathlib import Path

import qcsp

from . import common
from .common import SEIDEL, SIZES, generate, nine_blanks, run

GENERATORS = {
    "sat": ({"n": 10_000}, {"n": 100_000}),
    # A file may have 500,000 edges, which allows only eight times the first size.
    "colouring": ({"n": 500}, {"n": 1400}),
    "sudoku": ({"size": 9, "blanks": 50}, {"size": 16, "blanks": 100}),
    "kakuro": ({"rows": 30, "cols": 30}, {"rows": 95, "cols": 95}),
}


class Generators(common.Measured):
    params = (list(GENERATORS), SIZES)

    def job(self, family, size):
        return partial(generate, family, **GENERATORS[family][size])


class Readers(common.Measured):
    params = (list(GENERATORS), SIZES)

    def job(self, family, size):
        self.folder = tempfile.TemporaryDirectory()
        path = Path(self.folder.name, "instance")
        if family == "sudoku":
            path.write_text(generate("sudoku").text() * (200, 2000)[size])
        else:
            path.write_text(generate(family, **GENERATORS[family][size]).text())
        return partial(qcsp.read, path, family=family)


class TreeKernels(common.Measured):
    """Each seed's tree has its own size, so n does not always grow with it."""

    params = (["clauses", "general", "dsatur"], SIZES)

    def job(self, kernel, size):
        if kernel == "clauses":
            return partial(run, generate("sat", n=(54, 63)[size]), "backtrack", order="occurrence")
        if kernel == "general":
            formula = generate("sat", n=(42, 50)[size])
            return partial(run, formula, "backtrack", order="occurrence", tree="padded")
        return partial(run, generate("colouring", n=(74, 72)[size], colours=11), "dsatur")


class ExactEngine(common.Measured):
    params = (["walk", "mizel"], SIZES)

    def job(self, algorithm, size):
        if algorithm == "walk":
            formula = generate("sat", n=(33, 45)[size])
            return partial(run, formula, "walk-detect", order="occurrence", precision=8)
        return partial(run, generate("sat", n=20), "mizel", iterations=(10**6, 10**7)[size])


class Builders(common.Measured):
    params = (["lean", "oracle"], SIZES)

    def job(self, circuit, size):
        formula = generate("sat", n=(100, 1000)[size])
        if circuit == "lean":
            return partial(run, formula, "walk-step")
        return partial(run, formula, "grover", "count", iterations=1)


class Backends(common.Measured):
    params = (["sparse", "aer", "aer-mps"], SIZES)

    def job(self, backend, size):
        if backend == "sparse":
            return partial(
                run, nine_blanks(), "walk-detect", backend, precision=(7, 10)[size], **SEIDEL
            )
        puzzle = generate("kakuro", rows=2, cols=2, rules="relaxed", bits=2)
        return partial(run, puzzle, "grover", backend, iterations=(4, 40)[size])


class Walks(common.Measured):
    params = (["reuse", "inference", "inferring_circuit", "oracle_reuse"], SIZES)

    def job(self, part, size):
        if part == "reuse":
            formula = generate("sat", n=(24, 33)[size])
            return partial(run, formula, "walk-detect", "sparse", order="occurrence", precision=9)
        if part == "inference":
            return partial(run, generate("sat", n=(80, 105)[size]), "backtrack", tree="cover")
        if part == "inferring_circuit":
            return partial(run, generate("sat", n=(50, 500)[size]), "walk-step", tree="cover")
        return partial(run, generate("sat", n=(13, 15)[size]), "grover", "sparse")


class Harness(common.Measured):
    """The overhead of trivial tasks: a worker, its limits, grading and the record; and planning."""

    params = (["tasks", "planning"], SIZES)
    repeat, compiles = 1, False

    def job(self, part, size):
        self.folder = tempfile.TemporaryDirectory()
        folder = Path(self.folder.name)
        if part == "tasks":
            (folder / "many.sdk").write_text("1.3.3.1..1.34...\n" * (200, 2000)[size])
            return partial(qcsp.solve, folder / "many.sdk", "picosat")
        entry = f"{{generate: sat, count: {(10_000, 100_000)[size]}}}"
        config = folder / "many.yaml"
        config.write_text(
            f"experiments: {{e: {{instances: [{entry}], methods: [method: picosat]}}}}"
        )
        return partial(
            qcsp.run, config, out=folder / "out", snakemake_args=["--dry-run", "--quiet"]
        )
