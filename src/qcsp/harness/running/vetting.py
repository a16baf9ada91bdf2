"""What the harness makes of a user's method's own account: it runs the circuit, and labels the rest."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from qcsp.core.lazy import lazily
from qcsp.methods.base import Context, Outcome
from qcsp.problems.instance import Instance

if TYPE_CHECKING:
    from qcsp.methods import users_circuit
else:
    users_circuit = lazily("qcsp.methods.users_circuit")

OWN_CLAIM = "the method's own claim"


def vetted(outcome: Outcome, instance: Instance | None, context: Context) -> Outcome:
    chances = (outcome.p_success, outcome.p_says_sat, outcome.p_accept)
    claims = context.backend or outcome.evidence or outcome.circuit is not None
    evidence = None
    if claims or any(chance is not None for chance in chances):
        evidence = f"{OWN_CLAIM}: {outcome.evidence}" if outcome.evidence else OWN_CLAIM
    no_costs: dict[str, Any] = {"to_verdict": None, "to_best": None, "progress": ()}
    outcome = replace(outcome, evidence=evidence, circuit_check=None, **no_costs)
    if outcome.circuit is None:
        return outcome
    return users_circuit.counted_and_run(outcome, instance, context)
