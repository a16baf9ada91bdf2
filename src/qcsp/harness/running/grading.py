"""Grade an answer by a second solver, which runs in a worker that no method can see into."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from qcsp.harness.planning.task import Limits, Subject, Task
from qcsp.harness.running import referee
from qcsp.harness.running.sizing import Fields
from qcsp.harness.running.worker import Failure, Worker

Fact = TypeVar("Fact")

LEAST_MB_FOR_THE_REFEREE = 1000


def _referee(task: Task, subject: Subject) -> str:
    solver = task.options["solver"] if task.method == "solver-time" else task.method
    return referee.referee_for(solver, subject.family)


def _module_of(solver: str) -> str:
    modules = {"cpsat": "cpsat", "cp": "cp.search", "rc2": "cdcl.rc2"}
    return f"qcsp.solvers.{modules.get(solver, 'cdcl.sat_solvers')}"


def _noting(fields: Fields, note: str) -> Fields:
    return {"message": "; ".join(filter(None, [fields.get("message"), note]))}


class Grader:
    def __init__(self) -> None:
        self._worker = Worker()
        self._facts: dict[tuple[Any, ...], Any] = {}

    def stop(self) -> None:
        self._worker.stop()

    def posed(self, task: Task) -> Task:
        return replace(task, subject=task.subject and self.with_chi(task.subject, task.limits))

    def with_chi(self, subject: Subject, limits: Limits) -> Subject:
        """The question with a number in place of χ or χ − 1."""
        ask = partial(self._ask, limits, "qcsp.solvers.dsatur", referee.chromatic_number)
        try:
            return subject.with_chi(ask)
        except Failure as failure:
            message = f"the chromatic number was not found: {failure.message}; set colours"
            raise Failure(failure.status, message) from None

    def graded(self, task: Task, fields: Fields) -> Fields:
        """`fields` with their grade. A solution has already been held against the rules."""
        fields = dict(fields)
        p_says_sat = fields.pop("p_says_sat", None)
        best = fields.pop("best_values", None)
        answered = fields.get("answer", "unknown") != "unknown"
        if task.subject and best is not None and fields["status"] in ("timeout", "memory"):
            fields |= self._best_so_far(task, task.subject, best, fields["message"])
        elif task.subject and "sense" in fields.get("details", {}):
            fields |= self._optimum(task, task.subject, fields)
        elif task.subject and answered and "correct" not in fields:
            fields |= self._verdict(task, task.subject, fields)
        if p_says_sat is not None and (correct := fields.get("correct")) is not None:
            satisfiable = (fields["answer"] == "sat") == correct
            fields["p_success"] = p_says_sat if satisfiable else 1 - p_says_sat
        return fields

    def _verdict(self, task: Task, subject: Subject, fields: Fields) -> Fields:
        name = _referee(task, subject)
        module = _module_of(name)
        try:
            satisfiable = self._ask(task.limits, module, referee.is_satisfiable, subject, name)
        except Failure as failure:
            note = f"the verdict is unchecked, as {name} failed: {failure.message}"
            return _noting(fields, note)
        return {"correct": (fields["answer"] == "sat") == satisfiable, "checked_by": name}

    def _optimum(self, task: Task, subject: Subject, fields: Fields) -> Fields:
        name, details = _referee(task, subject), fields["details"]
        reached = details["objective"]
        ask = partial(self._ask, task.limits, _module_of(name))
        try:
            # A solution in hand that nothing could beat may be very hard to find a second time.
            if (
                name == "rc2"
                and "solution" in fields
                and ask(referee.best_conceivable, subject) == reached
            ):
                name, best = "the objective's range", reached
            else:
                best = ask(referee.optimum, subject, name)
        except Failure as failure:
            return _noting(fields, f"optimality is unchecked, as {name} failed: {failure.message}")
        graded: Fields = {
            "correct": reached == best or (best is not None and not details["proved"]),
            "checked_by": f"the rules and {name}" if "solution" in fields else name,
            "details": details if best is None else {**details, "optimum": best},
        }
        if reached == best:
            return graded
        truth = "no solution that reaches it" if best is None else f"{best} to be the best"
        return graded | _noting(fields, f"the objective is {reached}, but {name} finds {truth}")

    def _best_so_far(self, task: Task, subject: Subject, values: list[int], cause: str) -> Fields:
        try:
            limits = task.limits.to_prepare()
            return self._worker.call(limits, referee.best_so_far, subject, values, cause).value
        except Failure:
            return {}

    def _ask(
        self,
        limits: Limits,
        module: str,
        question: Callable[..., Fact],
        subject: Subject,
        *args: object,
    ) -> Fact:
        """Put a question to the referee once, and remember a failure as well as an answer."""
        memory_mb = max(limits.memory_mb, LEAST_MB_FOR_THE_REFEREE)
        limits = limits.model_copy(update={"memory_mb": memory_mb})
        key = (question, subject.key, args, limits)
        if key not in self._facts:
            try:
                self._worker.call(limits.to_prepare(), referee.get_ready, subject, module)
                self._facts[key] = self._worker.call(limits, question, subject, *args).value
            except Failure as failure:
                self._facts[key] = failure
        fact: Fact | Failure = self._facts[key]
        if isinstance(fact, Failure):
            raise fact
        return fact
