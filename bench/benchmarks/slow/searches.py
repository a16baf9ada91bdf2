"""`walk-jw`, which is not told the tree's size. docs/performance.md has the figures."""

import math
from dataclasses import replace
from statistics import fmean

import qcsp

from ..common import generate, run


def _formula(kind, seed=1):
    return generate("sat", seed, n=50, m=218, kind=kind)


class BlindSteps:
    """`queries` over √(Tn), on five formulas with 20 seeds each."""

    params, param_names = (["flat", "dolph"], ["unsolvable", "solvable"]), ("window", "kind")
    timeout = 600

    def track_ratio(self, window, kind):
        ratios = []
        for seed in range(101, 106):
            found = run(_formula(kind, seed), "walk-jw", tree="cover", window=window, trials=20)
            for sample in found.to_verdict.samples:
                queries = sum(shots * (each.window.terms - 1) for each, shots in sample)
                ratios.append(queries / math.sqrt(found.nodes * found.details["tree_depth"]))
        return fmean(ratios)

    track_ratio.unit = "ratio"


class EntrantToffolis:
    params, param_names = (["unsolvable", "solvable"],), ("kind",)
    timeout = 600

    def track_expected(self, kind):
        options = {"tree": "cover", "window": "dolph", "layout": "wide", "trials": 20}
        (record,) = qcsp.solve(_formula(kind, 101), "walk-jw", options=options)
        return record.verdict_toffoli

    track_expected.unit = "Toffolis"


class LadderFailureRate:
    """One solution at the full depth, where a run rejects most often."""

    params, param_names = ([0.1, 0.01],), ("delta",)
    timeout, runs = 600, 4000

    def track_share(self, delta):
        formula = replace(generate("sat", n=4), clauses=((1,), (2,), (3,), (4,)))
        options = {"delta": delta, "window": "dolph", "sizes": False}
        found = (
            qcsp.run_method(formula, "walk-jw", options=options, seed=seed)
            for seed in range(self.runs)
        )
        return sum(each.answer == "unsat" for each in found) / self.runs

    track_share.unit = "share"
