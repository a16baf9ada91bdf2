"""Where a task's angles come from."""

from dataclasses import dataclass

from qcsp.circuits.variational.qaoa import Angles
from qcsp.core.errors import Unsupported
from qcsp.methods.variational.angle_files import published
from qcsp.methods.variational.declared import QaoaOptions
from qcsp.methods.variational.training_sets import trained_for
from qcsp.problems.constraints.simple import Clause
from qcsp.problems.instance import Instance
from qcsp.quantum.qaoa.runs import landscape_within
from qcsp.quantum.qaoa.training import train


@dataclass(frozen=True)
class Chosen:
    angles: Angles
    source: str
    """As the option `angles` names it."""
    origin: str
    """The same in words."""
    evaluations: int = 0
    """Of the success on the instance under test."""


def choose(instance: Instance, options: QaoaOptions, memory_mb: float) -> Chosen:
    start = _without_the_instance(instance, options)
    if options.angles != "instance":
        return start
    trained = train([landscape_within(instance.model, memory_mb, to_train=True)], start.angles)
    origin = f"trained on this instance, starting from angles {start.origin}"
    return Chosen(trained.angles, "instance", origin, trained.evaluations)


def _without_the_instance(instance: Instance, options: QaoaOptions) -> Chosen:
    if own := options.own_angles:
        origin = "read from a file" if options.angles == "file" else "given by the user"
        return Chosen(own, options.angles, origin)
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
