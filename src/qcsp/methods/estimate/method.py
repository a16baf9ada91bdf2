"""The whole-machine cost of an instance, as a method."""

from dataclasses import asdict
from math import prod
from typing import cast

from qcsp.backends.catalogue import EXACT
from qcsp.checking.users import checked_oracle
from qcsp.circuits.amplification.oracle import OracleName, OracleStyle
from qcsp.core.errors import Unsupported
from qcsp.costs.machine.designs import ORACLES, Designs, Oracles
from qcsp.costs.machine.quotes import cheapest, for_json
from qcsp.costs.walks import Walks
from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.entrants import QUANTUM
from qcsp.methods.estimate.amplified import Amplifications
from qcsp.methods.estimate.declared import EstimateOptions
from qcsp.methods.variational.angles import choose
from qcsp.methods.variational.declared import QaoaOptions
from qcsp.problems.instance import Instance
from qcsp.quantum.qaoa.runs import landscape_within
from qcsp.quantum.qaoa.state import success

_MOST_QAOA_STATES, _MEMORY_MB = 2**20, 1000


MODELLED = ("bbht", "walk-jw", "qaoa")
"""The entrants' methods whose cost follows without running them."""


def walks_for(instance: Instance, options: EstimateOptions, seed: int) -> Walks:
    """The trees that infer use a graph's symmetry if the entrants' do."""
    symmetry = any(each.options.get("symmetry") for each in QUANTUM if each.method == "walk-jw")
    return Walks(instance, options.order, seed, symmetry=symmetry)


def designs_for(walks: Walks, options: EstimateOptions, home: str = "") -> Designs:
    instance = walks.instance
    designs = Designs(walks, options.delta, options.tree, _oracles(instance, options, home))
    context = Context(EXACT, walks.seed, _MEMORY_MB, home=home)
    for entrant in (each for each in QUANTUM if designs.found and each.takes(instance.family)):
        with designs.noting_refusals():
            if entrant.method == "bbht":
                Amplifications(designs, walks, options, context).add(entrant)
            elif entrant.method == "walk-jw":
                designs.add_untold_walks()
    # It is priced on every family, though it is entered only for formulas.
    if designs.found and options.layers:
        with designs.noting_refusals():
            designs.add_qaoa(options.layers, _qaoa_success(instance, options.layers))
    return designs


def _oracles(instance: Instance, options: EstimateOptions, home: str) -> Oracles:
    if name := options.users_oracle:
        return {name: checked_oracle(name, home, instance, options)}
    if options.oracle:
        return {
            options.oracle: ORACLES.get(
                options.oracle, OracleStyle(cast(OracleName, options.oracle))
            )
        }
    return ORACLES


def _qaoa_success(instance: Instance, layers: int) -> float:
    """0 if it is not known."""
    model = instance.model
    if prod(map(len, model.domains)) <= _MOST_QAOA_STATES:
        landscape = landscape_within(model, _MEMORY_MB)
        if landscape.solutions:
            angles = choose(instance, QaoaOptions(layers=layers), _MEMORY_MB).angles
            return success(landscape, angles)
    return 0


class EstimateMethod(Method[EstimateOptions]):
    def run(self, instance: Instance, options: EstimateOptions, context: Context) -> Outcome:
        walks = walks_for(instance, options, context.seed)
        designs = designs_for(walks, options, context.home)
        if not designs.found:
            raise Unsupported("; ".join(designs.notes))
        quotes = [design.on(*options.named_machine) for design in designs.found]
        best = cheapest(quote for quote in quotes if quote.design.is_entrant)
        details = best.row()
        details["quantum_seconds"] = details.pop("seconds")
        details |= {
            "delta": options.delta,
            "designs": [quote.row() for quote in quotes],
            "trees": {name: for_json(asdict(size)) for name, size in designs.trees.items()},
            "loops": {name: asdict(loop) for name, loop in designs.loops.items()},
        }
        too_large = [f"too large for {best.machine}: {best.too_large}"] if best.too_large else []
        return Outcome(
            message="; ".join([*too_large, *designs.notes]) or None,
            evidence="modelled",
            details=details,
            circuit_check=walks.check,
        )
