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
from qcsp.methods.estimate.branch_and_bound import BranchAndBound
from qcsp.methods.estimate.courses import Reference
from qcsp.methods.estimate.declared import EstimateOptions
from qcsp.methods.variational.angles import choose, penalty_for
from qcsp.methods.variational.declared import QaoaOptions
from qcsp.methods.variational.qaoa import exact_success
from qcsp.problems.instance import Instance
from qcsp.quantum.qaoa.runs import landscape_within

_MOST_QAOA_STATES, _MEMORY_MB = 2**20, 1000
NO_OWN_ORACLE = "your own oracle takes no bound, and optimising needs one"

MODELLED = ("bbht", "walk-jw", "qaoa")
"""The entrants' methods whose cost follows without running them."""


def walks_for(instance: Instance, options: EstimateOptions, seed: int) -> Walks:
    """The trees that infer use a graph's symmetry if the entrants' do."""
    symmetry = any(each.options.get("symmetry") for each in QUANTUM if each.method == "walk-jw")
    return Walks(instance, options.order, seed, symmetry=symmetry)


def designs_for(walks: Walks, options: EstimateOptions, home: str = "") -> Designs:
    instance = walks.instance
    if options.users_oracle and instance.model.objective:
        raise Unsupported(NO_OWN_ORACLE)
    designs = Designs(walks, options.delta, options.tree, _oracles(instance, options, home))
    if not designs.can_be_built:
        return designs
    amplified = Amplifications(
        designs, walks, options, Context(EXACT, walks.seed, _MEMORY_MB, home=home)
    )
    reference = Reference.of(instance.model) if instance.model.objective else None
    designs.notes += [reference.note] if reference else []
    for entrant in (each for each in QUANTUM if each.takes(instance.family)):
        with designs.noting_refusals():
            if entrant.method == "bbht" and reference:
                amplified.add_optimiser(entrant, reference)
            elif entrant.method == "bbht":
                amplified.add(entrant)
            elif entrant.method == "walk-jw" and reference:
                kind = options.tree or entrant.options["tree"]
                BranchAndBound(walks, reference, kind).add_to(designs, options.delta)
            elif entrant.method == "walk-jw":
                designs.add_untold_walks()
    # It is priced on every family, though it is entered only for some.
    if options.layers:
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
    model, options = instance.model, QaoaOptions(layers=layers)
    if prod(map(len, model.domains)) > _MOST_QAOA_STATES:
        return 0
    if not landscape_within(model, _MEMORY_MB).solutions:
        return 0
    angles, penalty = choose(instance, options, _MEMORY_MB).angles, penalty_for(model, options)
    return exact_success(model, angles, penalty, _MEMORY_MB).p_success or 0


class EstimateMethod(Method[EstimateOptions]):
    def run(self, instance: Instance, options: EstimateOptions, context: Context) -> Outcome:
        walks = walks_for(instance, options, context.seed)
        designs = designs_for(walks, options, context.home)
        if not any(design.is_entrant for design in designs.found):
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
