"""From records to fitted laws: exponentials for trees and solvers, powers of n for circuits."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from qcsp.analysis.select import grouped, in_experiments, size_of
from qcsp.backends.catalogue import EXACT
from qcsp.costs.algorithms import (
    AMPLIFIED_QAOA,
    BACKTRACKING,
    DESCENT,
    GROVER,
    qaoa_layer_name,
)
from qcsp.harness.records.record import Record
from qcsp.methods.amplification.declared import BbhtDetails
from qcsp.methods.entrants import CROSSOVER
from qcsp.methods.estimate.declared import LOCAL_SEARCHES, EstimateDetails, SolverTimeDetails
from qcsp.methods.measurements.declared import ChromaticDetails
from qcsp.methods.variational.declared import QaoaDetails
from qcsp.studies.crossover.designs import (
    GrowingAmplification,
    GrowingDesign,
    GrowingGrover,
    GrowingLoop,
    GrowingWalk,
)
from qcsp.studies.crossover.growth import ResampledGrowth
from qcsp.studies.crossover.joining import JoinedRuns, as_run, is_whole_run
from qcsp.trees.choice import walk_name


@dataclass(frozen=True)
class Ensemble:
    k: int | None
    """None for colouring."""
    solvable: bool
    solvers: Mapping[str, ResampledGrowth]
    """Of CPU seconds."""
    trees: Mapping[str, ResampledGrowth]
    circuits: Sequence[GrowingDesign]
    timed: Sequence[Record]
    """The records of `solver-time`."""
    records: Sequence[Record]
    left_out: Mapping[str, str]
    """Methods that were run but have no law, each with the reason."""

    def best_log_seconds(self, n: int) -> float:
        return min(law.log_at(n) for law in self.solvers.values())

    @property
    def name(self) -> str:
        if self.k is None:
            return "colouring with χ − 1"
        return f"{'solvable' if self.solvable else 'unsolvable'} {self.k}-SAT"


def ensembles(records: Sequence[Record]) -> list[Ensemble]:
    """One may lack a side, and then only tells what was left out."""
    records = list(map(as_run, records))

    def of(method: str, family: str) -> dict[int | None, list[Record]]:
        own = in_experiments(records, CROSSOVER, method, family)
        return grouped(own, lambda record: _parameter(record, "k"))

    found = []
    for family, counter in (("sat", "backtrack"), ("colouring", "chromatic")):
        whole = _whole_runs(records, family)
        for k in sorted({*of("solver-time", family), *whole}, key=lambda k: k or 0):
            timed, counted, built, descended, layered = (
                of(method, family).get(k, [])
                for method in ("solver-time", counter, "estimate", "bbht", "qaoa")
            )
            descended, layered = _for_a_chance(descended), _for_a_chance(layered)
            # A slope of QAOA's success takes hundreds of formulas, which that paper's experiment has.
            shared = in_experiments(records, "boulebnane", "qaoa", family)
            layered = [*layered, *(r for r in shared if _parameter(r, "k") == k)]
            trees, loops = _trees(counted), _loops(built)
            deciding = list(_deciding(loops, trees, with_grover=family == "sat"))
            asked = timed if family == "sat" else _with_too_few_colours(timed)
            for solvable, own in _by_kind(asked).items():
                finding = list(_finding(loops, descended, layered)) if solvable else []
                runs = _of_kind(whole.get(k, []), solvable, timed)
                joined = JoinedRuns.of(runs)
                # `solver-time` leaves out a solver's start, so its law is the better one.
                solvers = joined.solvers | _solvers(own)
                circuits = [*deciding, *finding, *joined.circuits]
                left_out = {n: why for n, why in joined.left_out.items() if n not in solvers}
                if not (solvers and circuits):
                    alone = [*joined.solvers, *(circuit.name for circuit in joined.circuits)]
                    left_out |= dict.fromkeys(alone, "the other side has no law here")
                used = [*own, *counted, *built, *(descended + layered) * solvable, *runs]
                if (solvers and circuits) or left_out:
                    found.append(
                        Ensemble(k, solvable, solvers, trees, circuits, own, used, left_out)
                    )
    return found


def _whole_runs(records: Sequence[Record], family: str) -> dict[int | None, list[Record]]:
    methods = sorted({record.method for record in records})
    own = (r for method in methods for r in in_experiments(records, CROSSOVER, method, family))
    return grouped(filter(is_whole_run, own), lambda record: _parameter(record, "k"))


def _for_a_chance(records: list[Record]) -> list[Record]:
    """A run that joins whole has other options, so it stays out of a law that has its own runs."""
    return [record for record in records if not is_whole_run(record)] or records


def _of_kind(runs: Sequence[Record], solvable: bool, timed: Sequence[Record]) -> list[Record]:
    """Any run on a formula tells its kind. One that none of them settles counts as of both."""
    if runs and runs[0].family == "colouring":
        return [] if solvable else _with_too_few_colours(runs)
    truth = {record.source: record.truth for record in (*runs, *timed) if record.truth}
    other = "unsat" if solvable else "sat"
    return [r for r in runs if ("sat" if _solvable(r) else truth.get(r.source)) != other]


def _parameter(record: Record, name: str) -> Any:
    return (record.parameters or {}).get(name)


def _solvable(record: Record) -> bool:
    return bool(_parameter(record, "kind") == "solvable")


def _by_kind(timed: Sequence[Record]) -> dict[bool, list[Record]]:
    """Unsolvable and solvable apart. Near the threshold a median of both would jump between them.

    Where formulas are too large to sort by a complete solver, those that a local search solves
    count as solvable.
    """
    local = [record for record in timed if record.options["solver"] in LOCAL_SEARCHES]
    complete = [record for record in timed if record.options["solver"] not in LOCAL_SEARCHES]
    solved = {record.source for record in local if record.answer == "sat"}
    return {
        False: [record for record in complete if not _solvable(record) and record.answer != "sat"],
        True: [
            *filter(_solvable, complete),
            *(r for r in local if _solvable(r) or r.source in solved),
        ],
    }


def _with_too_few_colours(records: Sequence[Record]) -> list[Record]:
    """Of each graph's two questions, the one for χ − 1."""
    posed = [record for record in records if isinstance(record.options.get("colours"), int)]
    fewest = {
        graph: min(record.options["colours"] for record in own)
        for graph, own in grouped(posed, lambda record: record.source).items()
    }
    return [r for r in posed if r.options["colours"] == fewest[r.source] and r.truth != "sat"]


def _work(record: Record) -> int:
    """A task that was stopped is known only to lie above the others."""
    return record.details_as(SolverTimeDetails)["work"] if record.status == "ok" else 0


def _nodes(record: Record) -> int:
    if record.status != "ok":
        return 0
    if record.declares(ChromaticDetails):
        return record.details_as(ChromaticDetails)["simplified_nodes"]
    assert record.nodes is not None
    return record.nodes


def _solvers(records: Sequence[Record]) -> dict[str, ResampledGrowth]:
    """Work follows from the seed. Only its price is timed: once, over the largest size."""
    laws = {}
    for name, own in sorted(grouped(records, lambda r: str(r.options["solver"])).items()):
        if law := ResampledGrowth.of(own, _work):
            largest = max(law.fit.points)
            timed = [r for r in own if _parameter(r, "n") == largest and "solve" in r.timings]
            seconds = sum(record.timings["solve"] for record in timed)
            work = sum(record.details_as(SolverTimeDetails)["work"] for record in timed)
            if seconds and work:
                laws[name] = replace(law, log_unit=math.log2(seconds / work))
    return laws


def _trees(records: Sequence[Record]) -> dict[str, ResampledGrowth]:
    # A search that stops at its first solution does not tell its tree's size.
    whole = (record for record in records if record.options.get("until") != "first")
    kinds = grouped(
        whole, lambda r: "dsatur" if r.method == "chromatic" else r.options["tree"] or "plain"
    )
    laws = {tree: ResampledGrowth.of(own, _nodes) for tree, own in sorted(kinds.items())}
    return {tree: law for tree, law in laws.items() if law and law.fit.slope > 0}


def _loops(records: Sequence[Record]) -> dict[str, GrowingLoop]:
    loops: dict[str, list[tuple[int, Mapping[str, Any]]]] = {}
    for record in (record for record in records if record.status == "ok"):
        for name, loop in record.details_as(EstimateDetails)["loops"].items():
            loops.setdefault(name, []).append((size_of(record), loop))
    return {name: GrowingLoop(own) for name, own in sorted(loops.items()) if len(dict(own)) > 1}


def _deciding(
    loops: Mapping[str, GrowingLoop], trees: Mapping[str, ResampledGrowth], *, with_grover: bool
) -> Iterator[GrowingDesign]:
    tree_of = {walk_name(t, layout): trees[t] for t in trees for layout in ("wide", "narrow")}
    for name, loop in loops.items():
        if name in tree_of:
            yield GrowingWalk(BACKTRACKING, name, tree_of[name], loop)
        elif with_grover and name.startswith("oracle="):
            yield GrowingGrover(GROVER, name, None, loop)


def _finding(
    loops: Mapping[str, GrowingLoop], descended: Sequence[Record], layered: Sequence[Record]
) -> Iterator[GrowingDesign]:
    """The amplifications, each with the measured chance of its start state."""
    paths = [record for record in descended if record.options.get("space") == "paths"]
    live = {name: loop for name, loop in loops.items() if name.startswith("space=live")}
    # To take the best of many depths would pick whichever slope noise had made flattest.
    layers = max((int(record.options["layers"]) for record in layered), default=0)
    deepest = [record for record in layered if record.options["layers"] == layers]
    descent = _odds(paths, lambda record: record.details_as(BbhtDetails)["p_descent"])
    guess = _odds(deepest, _share_of_solutions)
    for name, loop in loops.items():
        if descent and name.startswith("space=paths"):
            yield GrowingAmplification(DESCENT, name, descent, loop)
        elif guess and name in live:
            yield GrowingAmplification(GROVER, name, guess, loop)
    # Beside QAOA's layers the oracle counts for little, so only the shallowest is taken.
    if (layer := loops.get(qaoa_layer_name("wide"))) and live:
        oracle = min(live.values(), key=lambda loop: loop.counted[0][1]["step"]["depth"])
        if law := _odds(deepest, lambda record: record.p_success or 0):
            name = f"layers={layers} layout=wide"
            yield GrowingAmplification(AMPLIFIED_QAOA, name, law, oracle, layer, layers)


def _share_of_solutions(record: Record) -> float:
    details = record.details_as(QaoaDetails)
    return details["solutions"] / details["states"]


def _odds(records: Sequence[Record], chance: Callable[[Record], float]) -> ResampledGrowth | None:
    """Of one over the chance, on solvable formulas."""

    def odds(record: Record) -> float:
        # A stopped task has no known bound, and one that inference settles has no descent.
        settled = record.status != "ok" or (record.method == "bbht" and not record.details)
        return 1 if settled else 1 / chance(record)

    exact = [record for record in records if _solvable(record) and record.backend == EXACT]
    law = ResampledGrowth.of(exact, odds)
    return law if law and law.fit.slope > 0 else None
