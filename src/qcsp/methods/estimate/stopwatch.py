"""Set each solver up once, and time its search alone."""

from collections.abc import Callable
from dataclasses import dataclass
from time import process_time
from typing import TYPE_CHECKING

from pysat.solvers import Solver

from qcsp.core.errors import Unsupported
from qcsp.core.lazy import lazily
from qcsp.methods.classical.declared import ProbSatOptions, WalkSatOptions
from qcsp.methods.classical.local_search import ProbSat, WalkSat
from qcsp.methods.estimate.declared import LOCAL_SEARCHES
from qcsp.problems.instance import Instance
from qcsp.solvers.cdcl.cnf import Encoding
from qcsp.solvers.cdcl.sat_solvers import PYSAT_NAMES
from qcsp.solvers.dsatur import Dsatur
from qcsp.solvers.local_search import LocalSearch
from qcsp.solvers.searches import graph_for, search_for
from qcsp.trees.choice import TreeChoice
from qcsp.trees.tree import Census

if TYPE_CHECKING:
    from qcsp.solvers import cpsat
else:
    cpsat = lazily("qcsp.solvers.cpsat")


@dataclass(frozen=True)
class Lap:
    seconds: float
    values: list[int] | None
    work: int
    """Propagations, branches, nodes or flips. It follows from the seed."""


Run = Callable[[int], Lap]


def prepared(instance: Instance, solver: str, max_flips: int) -> Run:
    if solver == "cpsat":
        return _cpsat(instance)
    if instance.model.objective:
        raise Unsupported(f"{solver} cannot minimize an objective; cpsat can")
    if solver in LOCAL_SEARCHES:
        return _local_search(instance, solver, max_flips)
    if solver == "dsatur":
        graph, colours = graph_for(solver, instance)
        dsatur = Dsatur(graph)
        dsatur.search(colours, max_nodes=1)
        return _tree_search(lambda: dsatur.search(colours, max_solutions=1))
    if solver == "backtrack":
        search = search_for(instance, TreeChoice(order="occurrence"))
        search.estimates(1, 0)
        return _tree_search(lambda: search.census(first_only=True))
    return _cdcl(instance, solver)


def _tree_search(search: Callable[[], Census]) -> Run:
    def run(_seed: int) -> Lap:
        started, census = process_time(), search()
        return Lap(process_time() - started, census.first_solution, census.nodes)

    return run


def _cdcl(instance: Instance, solver: str) -> Run:
    encoding = Encoding(instance.model, instance.symmetry_pins())

    def run(_seed: int) -> Lap:
        # Not every binding takes an empty clause or an empty formula.
        if not (encoding.clauses and all(encoding.clauses)):
            return Lap(0, None if encoding.clauses else encoding.decode([]), 0)
        with Solver(name=PYSAT_NAMES[solver], bootstrap_with=encoding.clauses) as engine:
            started, solvable = process_time(), engine.solve()
            seconds = process_time() - started
            values = encoding.decode(engine.get_model()) if solvable else None
            return Lap(seconds, values, engine.accum_stats()["propagations"])

    return run


def _cpsat(instance: Instance) -> Run:
    """Its time includes stating the model."""
    model, pins = instance.model, instance.symmetry_pins()

    def run(_seed: int) -> Lap:
        started, solved = process_time(), cpsat.solve(model, pins)
        return Lap(process_time() - started, solved.values, solved.statistics["decisions"])

    return run


def _local_search(instance: Instance, solver: str, max_flips: int) -> Run:
    search = LocalSearch(instance.model)
    shape = search.clause_length, len(instance.model.domains)
    rule, _ = (
        WalkSat().rule(WalkSatOptions(), *shape)
        if solver == "walksat"
        else ProbSat().rule(ProbSatOptions(), *shape)
    )

    def run(seed: int) -> Lap:
        started, found = process_time(), search.run(rule, max_flips, seed)
        return Lap(process_time() - started, found.values, found.flips)

    return run
