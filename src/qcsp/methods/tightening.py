"""Any method that searches, as one that optimises: it searches under a bound that tightens.

With amplification this is Dürr and Høyer's minimum finding, and with a walk it is branch and bound.
"""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

import numpy as np
import psutil

from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.backends.logbook import TooSlow
from qcsp.core.errors import TooLarge, Unsupported
from qcsp.core.numbers import counted, plainly
from qcsp.core.options import OptionsT
from qcsp.methods.base import Circuits, Context, Finder, Method, Outcome, Runs, ToVerdict
from qcsp.methods.bounds import Bracket
from qcsp.problems.bounded import Bounded
from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model

if TYPE_CHECKING:
    from qcsp.circuits.gateset.circuit import Circuit

_FEWEST_SEEDS, _MOST_SEEDS = 4, 32
# The distinct circuits of all the seeds, times the terms of the model. A new bound counts as several.
_WORK, _CIRCUITS_A_BOUND = 5e4, 10
# Of the limits, so that a run which only just fits still gets its record.
_SHARE_OF_THE_TIME, _SHARE_OF_THE_MEMORY = 0.7, 0.35


class Under(NamedTuple):
    """A method's own run, in the search under one bound."""

    most: int
    delta: float | None
    run: Any


@dataclass(frozen=True)
class _Search:
    most: int
    delta: float | None
    outcome: Outcome

    def keyed(self, runs: Sequence[tuple[Any, Any]]) -> list[tuple[Under, Any]]:
        return [(Under(self.most, self.delta, run), shots) for run, shots in runs]

    @property
    def expected(self) -> list[tuple[Under, float]]:
        """Its cost does not depend on the searches before it, so its own mean may stand for it."""
        assert self.outcome.to_verdict
        samples = self.outcome.to_verdict.samples
        return self.keyed([(run, n / len(samples)) for each in samples for run, n in each])


@dataclass
class _Course:
    """The searches of one seed."""

    bracket: Bracket
    objective: Minimize
    random: np.random.Generator
    delta: float | None
    searches: list[_Search] = field(default_factory=list)
    improvements: list[tuple[int, int]] = field(default_factory=list)
    """Each better value, after so many searches."""
    values: list[int] | None = None

    @property
    def is_over(self) -> bool:
        gave_up = self.searches and self.searches[-1].outcome.answer == "unknown"
        return self.bracket.is_closed or bool(gave_up)

    @property
    def is_priced(self) -> bool:
        """It reached a verdict, and each search knows its cost."""
        return self.bracket.is_closed and all(each.outcome.to_verdict for each in self.searches)

    def advance(self, find: Finder) -> Outcome:
        delta = self.delta and self.delta * self.bracket.share_of_delta
        outcome = find(int(self.random.integers(2**31)), delta)
        # A circuit is built again if it is counted, so that no search keeps its own alive.
        self.searches.append(_Search(self.bracket.bound, delta, replace(outcome, circuit=None)))
        if outcome.answer == "sat":
            self.values = outcome.values
            self.bracket.found(None if self.values is None else self.objective.value(self.values))
            assert self.bracket.best is not None
            self.improvements.append((self.bracket.best, len(self.searches)))
        elif outcome.answer == "unsat":
            self.bracket.refuted()
        return outcome

    def expected(self, *, to_best: bool) -> list[tuple[Under, float]]:
        end = self.improvements[-1][1] if to_best and self.improvements else None
        return [run for search in self.searches[:end] for run in search.expected]


@dataclass
class _Finders(Generic[OptionsT]):
    """What a method has prepared for each bound, kept for the other seeds while there is room."""

    method: Method[OptionsT]
    instance: Instance
    options: OptionsT
    context: Context
    started: float = field(default_factory=time.process_time)
    _kept: dict[int, Finder] = field(default_factory=dict)

    @property
    def spent(self) -> float:
        return time.process_time() - self.started

    def under(self, most: int) -> Finder:
        if most not in self._kept:
            resident_mb = psutil.Process().memory_info().rss / 2**20
            if resident_mb > _SHARE_OF_THE_MEMORY * self.context.memory_mb:
                self._kept.clear()
            left = replace(self.context, seconds=max(self.context.seconds - self.spent, 1e-3))
            self._kept[most] = self.method.finder(Bounded(self.instance, most), self.options, left)
        return self._kept[most]


class Tightening(Method[OptionsT]):
    def __init__(self, method: Method[OptionsT], *, adds_nodes: bool) -> None:
        """It `adds_nodes` if they are the method's work. Otherwise they are the last search's."""
        self._method, self._adds_nodes = method, adds_nodes

    def run(self, instance: Instance, options: OptionsT, context: Context) -> Outcome:
        if getattr(options, "users_oracle", None) or getattr(options, "accept", None):
            raise Unsupported("your own circuit takes no bound, and optimising needs one")
        if context.backend == COUNT:
            return self._sized(instance, options, context)
        finders = _Finders(self._method, instance, options, context)
        own = self._course(instance, options, context.seed)
        while not own.is_over:
            if (values := own.advance(finders.under(own.bracket.bound)).values) is not None:
                context.improved(values)
        outcome = self._outcome(own)
        if not (own.is_priced and getattr(options, "sizes", False)) or context.logbook:
            return outcome
        if context.backend != EXACT:
            finders = _Finders(
                self._method, instance, options, replace(context, backend=EXACT), finders.started
            )
        try:
            courses = self._with_other_seeds(own, finders)
        except (TooSlow, TooLarge, Unsupported) as cause:
            # A mean without its costliest run would be too low.
            return outcome.noting(f"it has no mean, as another seed failed: {cause}")
        if len(courses) < 2:
            return outcome.noting("there was no time for the other seeds of a mean")
        return _with_its_mean(outcome, courses)

    def _with_other_seeds(self, own: _Course, finders: "_Finders[OptionsT]") -> list[_Course]:
        """Without `trials` it goes on within a budget of work, so that machines agree far from the limit."""
        instance, options, context = finders.instance, finders.options, finders.context
        trials, terms = getattr(options, "trials", None), _terms(instance.model)
        courses, circuits, bounds = [own], set[str](), set[int]()
        while len(courses) < (trials or _MOST_SEEDS):
            circuits |= {repr(run) for run, _ in courses[-1].expected(to_best=False)}
            bounds |= {search.most for search in courses[-1].searches}
            work = terms * (len(circuits) + _CIRCUITS_A_BOUND * len(bounds))
            enough = len(courses) >= _FEWEST_SEEDS and work > _WORK
            # The next seed finds much of its work prepared.
            then = finders.spent * (1 + 0.5 / len(courses))
            if not trials and (enough or then > _SHARE_OF_THE_TIME * context.seconds):
                break
            course = self._course(instance, options, context.seed, len(courses))
            while not course.is_over:
                course.advance(finders.under(course.bracket.bound))
            courses.append(course)
        return courses

    def _course(self, instance: Instance, options: OptionsT, *seed: int) -> _Course:
        objective = _objective(instance)
        bracket = Bracket(
            *objective.limits_of_solutions(instance.model.domains), self._method.starts_low
        )
        delta = getattr(options, "delta", None)
        return _Course(bracket, objective, np.random.default_rng(seed), delta)

    def _outcome(self, course: _Course) -> Outcome:
        searches, objective = course.searches, course.objective
        outcomes, last = [search.outcome for search in searches], searches[-1].outcome

        def added(name: str) -> int | None:
            counts = [n for each in outcomes if (n := getattr(each, name)) is not None]
            return sum(counts) if counts else None

        ran = [search.keyed(search.outcome.runs) for search in searches]
        # The record shows the first circuit, and the last search has the longest as a rule.
        runs = [(run, shots) for each in reversed(ran) for run, shots in each if shots]
        timings = Counter[str]()
        for each in outcomes:
            timings.update(each.timings)
        guarantees = [each.guarantee for each in outcomes if each.guarantee is not None]
        details: dict[str, Any] = {"searches": len(searches), "last_search": dict(last.details)}
        if course.bracket.best is not None:
            details["objective"] = plainly(objective.in_file_units(course.bracket.best))
        classical = sum(bool(each.classical_part) for each in outcomes)
        return Outcome(
            "sat" if course.improvements else last.answer,
            course.values,
            message=last.message,
            shots=added("shots"),
            queries=added("queries"),
            nodes=added("nodes") if self._adds_nodes else last.nodes,
            guarantee=all(guarantees) if guarantees else None,
            given=tuple(dict.fromkeys(fact for each in outcomes for fact in each.given)),
            evidence=_evidence(outcomes),
            resolved=last.resolved,
            details=details,
            timings=dict(timings),
            runs=runs,
            classical_part=(
                f"used classical inference or moves in {classical} of "
                f"{counted(len(searches), 'search', 'searches')}"
                if classical
                else None
            ),
            optimal=course.bracket.is_closed,
            progress=[
                (plainly(objective.in_file_units(value)), [r for each in ran[:end] for r in each])
                for value, end in course.improvements
            ],
        )

    def _sized(self, instance: Instance, options: OptionsT, context: Context) -> Outcome:
        most, note = _middle(instance)
        outcome = self._method.run(Bounded(instance, most), options, context)
        if outcome.circuit is None:
            return Outcome(message=f"{note}, which needs no circuit", resolved=outcome.resolved)
        circuit = replace(outcome.circuit, at_most=most)
        return replace(outcome, circuit=circuit, runs=(), to_verdict=None, shots=None, message=note)

    def circuits(
        self, instance: Instance, options: OptionsT, context: Context, runs: Runs | None
    ) -> Circuits | None:
        if runs:
            return Circuits(self._built(instance, options, context, runs))
        most, note = _middle(instance)
        if (
            found := self._method.circuits(Bounded(instance, most), options, context, None)
        ) is None:
            return None
        first = replace(next(iter(found.with_shots))[0], at_most=most)
        return Circuits([(first, None)], {"last_search": dict(found.details)}, note, found.nodes)

    def _built(
        self, instance: Instance, options: OptionsT, context: Context, runs: Runs
    ) -> Iterator[tuple["Circuit", int]]:
        """The runs of one search are built together, so that what they share is checked once."""
        alike: dict[tuple[int, float | None], list[tuple[Any, int]]] = defaultdict(list)
        for (most, delta, run), shots in runs:
            alike[most, delta].append((run, shots))
        built: dict[tuple[int, float | None], Iterator[tuple[Circuit, int | None]]] = {}
        for (most, delta, _), shots in runs:
            if (most, delta) not in built:
                own = options.model_copy(update={"delta": delta} if delta else {})
                found = self._method.circuits(
                    Bounded(instance, most), own, context, alike[most, delta]
                )
                if found is None:
                    raise Unsupported("it has no circuit")
                built[most, delta] = iter(found.with_shots)
            yield replace(next(built[most, delta])[0], at_most=most), shots
            alike[most, delta] = alike[most, delta][1:]
            if not alike[most, delta]:
                del built[most, delta]


def _objective(instance: Instance) -> Minimize:
    assert instance.model.objective
    return instance.model.objective


def _middle(instance: Instance) -> tuple[int, str]:
    """A bound for a task that ran no search. Its circuit is as wide as any, or nearly."""
    objective = _objective(instance)
    most = sum(objective.limits_of_solutions(instance.model.domains)) // 2
    bound = plainly(objective.in_file_units(most))
    return most, f"the sizes are those of a search for a value of {bound} or better"


def _terms(model: Model) -> int:
    """A measure of the work to build, count and check one circuit."""
    products = model.objective.products if model.objective else ()
    scopes = [*(each.scope for each in model.constraints), *(pairs for _, pairs in products)]
    return sum(map(len, [*model.domains, *scopes]))


def _evidence(outcomes: Sequence[Outcome]) -> str | None:
    """Of a search that ran a circuit, and of one that rests on a sample if there is one."""
    kinds = [each.evidence for each in outcomes if each.runs] or [outcomes[-1].evidence]
    return max(kinds, key=lambda kind: len(kind or ""))


def _with_its_mean(outcome: Outcome, courses: Sequence[_Course]) -> Outcome:
    if not all(each.is_priced for each in courses):
        return outcome
    whole, to_best = ([each.expected(to_best=part) for each in courses] for part in (False, True))
    return replace(outcome, to_verdict=ToVerdict(whole), to_best=ToVerdict(to_best))
