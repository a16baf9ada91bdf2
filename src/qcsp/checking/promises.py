"""Hold a circuit to its builder's promises. What several circuits share is checked once."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from weakref import WeakKeyDictionary

from qcsp.checking.adders import check_adder
from qcsp.checking.descents import check_descent
from qcsp.checking.oracles.cases import Question
from qcsp.checking.oracles.oracle import check_cost_layer, check_oracle
from qcsp.checking.oracles.solver import FormulaSolver, Undecided
from qcsp.checking.verdict import ROUTINE, THOROUGH, Effort, Judgement, weakest
from qcsp.checking.walks.reflections import check_reflections
from qcsp.checking.walks.windows import check_preparation
from qcsp.circuits.gateset.circuit import Promise
from qcsp.circuits.promises import (
    Adds,
    CountsViolations,
    Descends,
    Layout,
    MarksSolutions,
    Prepares,
    ReflectsTree,
)
from qcsp.core.errors import CIRCUIT_IS_WRONG, WrongCircuit
from qcsp.core.registers import into_registers, register_size
from qcsp.problems.instance import Instance

# Several methods build the same oracle. A large one is not kept, for the memory that it takes.
_ORACLES_KEPT, _MOST_GATES_KEPT = 8, 50_000

_verdicts: WeakKeyDictionary[Promise, Judgement] = WeakKeyDictionary()
_oracles: dict[object, Judgement] = {}


def verdict_on(promise: Promise, instance: Instance | None, effort: Effort) -> Judgement:
    if isinstance(promise, Prepares):
        return check_preparation(promise)
    if isinstance(promise, Adds):
        return check_adder(promise)
    if isinstance(promise, ReflectsTree):
        return check_reflections(promise, partial(_a_solution, instance, effort), effort)
    if isinstance(promise, Descends):
        return check_descent(promise, partial(_a_solution, instance, effort), effort)
    assert instance is not None
    if isinstance(promise, CountsViolations):
        return check_cost_layer(promise, instance, effort)
    assert isinstance(promise, MarksSolutions)
    return check_oracle(promise, instance, effort)


def require(promises: Iterable[Promise], instance: Instance | None) -> Judgement | None:
    """The weakest verdict, if there is a promise at all. A broken one raises `WrongCircuit`."""
    verdict = weakest(_remembered(promise, instance) for promise in promises)
    if verdict and verdict.fault:
        raise WrongCircuit(f"{CIRCUIT_IS_WRONG}: {verdict.fault}")
    return verdict


def _remembered(promise: Promise, instance: Instance | None) -> Judgement:
    if promise not in _verdicts:
        key, effort = None, ROUTINE
        if isinstance(promise, MarksSolutions):
            key, effort = _content(promise, instance), THOROUGH if promise.is_users else ROUTINE
        known = key in _oracles
        _verdicts[promise] = _oracles.pop(key) if known else verdict_on(promise, instance, effort)
        if key:
            _oracles[key] = _verdicts[promise]
        if len(_oracles) > _ORACLES_KEPT:
            del _oracles[next(iter(_oracles))]
    return _verdicts[promise]


def _content(oracle: MarksSolutions, instance: Instance | None) -> object:
    gates = tuple(block.gates for block in oracle.blocks)
    if sum(map(len, gates)) > _MOST_GATES_KEPT:
        return None
    return instance and instance.digest, oracle.model, repr(oracle.layout), gates


def _a_solution(instance: Instance | None, effort: Effort) -> Sequence[int] | None:
    if instance is None:
        return None
    domains = instance.model.domains
    registers = into_registers(count(), (register_size(len(domain)) for domain in domains))
    question = Question(instance.model, Layout(registers))
    with (
        FormulaSolver(question.formula, question.inputs, effort.conflicts) as solver,
        suppress(Undecided),
    ):
        if (case := solver.where([question.rules.solution])) is not None:
            return [domain[i] for i, domain in zip(question.indices(case), domains, strict=True)]
    return None
