"""Where a task's angles come from."""

from dataclasses import dataclass

from qcsp.circuits.variational.qaoa import Angles
from qcsp.core.errors import Unsupported
from qcsp.methods.variational.angle_files import published
from qcsp.methods.variational.declared import QaoaOptions
from qcsp.methods.variational.training_sets import trained_for
from qcsp.problems.constraints.simple import Clause
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model
from qcsp.problems.penalties import safe_penalty
from qcsp.quantum.qaoa.objective import cost_scale
from qcsp.quantum.qaoa.runs import landscape_within, valued_within
from qcsp.quantum.qaoa.training import lower_mean_cost, ramp, train

# Chosen on small random instances of five kinds. The first is over the cost's scale.
_TOP_GAMMA, _TOP_BETA = 4, 1


@dataclass(frozen=True)
class Chosen:
    angles: Angles
    source: str
    """As the option `angles` names it."""
    origin: str
    """The same in words."""
    evaluations: int = 0
    """Of the success or the mean cost, on the instance under test."""


def penalty_for(model: Model, options: QaoaOptions) -> float:
    if options.penalty and not model.objective:
        raise Unsupported("penalty weighs violations against an objective, and there is none")
    return options.penalty or safe_penalty(model)


def choose(instance: Instance, options: QaoaOptions, memory_mb: float) -> Chosen:
    model, penalty = instance.model, penalty_for(instance.model, options)
    start = _untrained(instance, options, penalty)
    if options.angles != "instance":
        return start
    if model.objective:
        landscape = valued_within(model, penalty, memory_mb, to_train=True).landscape
        trained = lower_mean_cost(landscape, start.angles, cost_scale(model, penalty))
    else:
        trained = train([landscape_within(model, memory_mb, to_train=True)], start.angles)
    origin = f"trained on this instance, starting from angles {start.origin}"
    return Chosen(trained.angles, "instance", origin, trained.evaluations)


def _untrained(instance: Instance, options: QaoaOptions, penalty: float) -> Chosen:
    if own := options.own_angles:
        origin = "read from a file" if options.angles == "file" else "given by the user"
        return Chosen(own, options.angles, origin)
    if instance.model.objective or options.angles == "ramp":
        if options.angles in ("published", "trained"):
            raise Unsupported(f"angles={options.angles} takes no objective; use ramp or instance")
        scale = cost_scale(instance.model, penalty)
        origin = f"on a ramp, for a cost that changes by about {scale:.3g} with one variable"
        return Chosen(ramp(options.layers, _TOP_GAMMA / scale, _TOP_BETA), "ramp", origin)
    k = _clause_length(instance)
    if options.angles != "trained" and (angles := published().get((k, options.layers))):
        return Chosen(angles, "published", f"published by Boulebnane and Montanaro for {k}-SAT")
    if options.angles == "published":
        if depths := [str(layers) for length, layers in published() if length == k]:
            raise Unsupported(f"angles for {k}-SAT are published for layers={', '.join(depths)}")
        lengths = ", ".join(map(str, dict.fromkeys(length for length, _ in published())))
        raise Unsupported(f"angles are published only for k-SAT with k = {lengths}")
    trained, sample = trained_for(instance, options.layers)
    return Chosen(trained, "trained", f"trained on {sample}")


def _clause_length(instance: Instance) -> int | None:
    """k, if it is a formula whose clauses all have k literals."""
    lengths = {
        len(each.literals) if isinstance(each, Clause) else None
        for each in instance.model.constraints
    }
    return lengths.pop() if len(lengths) == 1 else None
