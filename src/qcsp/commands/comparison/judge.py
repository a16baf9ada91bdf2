"""Judge one task's record against its earlier one."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from qcsp.commands.comparison.changes import Change, Thresholds, differ, exceeds
from qcsp.commands.comparison.edits import differing_options
from qcsp.commands.comparison.estimates import design_changes
from qcsp.commands.comparison.figures import figures_of
from qcsp.commands.comparison.statistics import Evidence, lower_rate, mostly_worse, significant
from qcsp.core.details import Worse
from qcsp.harness.records.record import Record
from qcsp.methods.estimate.declared import EstimateDetails
from qcsp.methods.walks.declared import WalkDetails

_STATUS_RANK = {"ok": 0, "timeout": 1, "memory": 1, "unsupported": 1, "error": 2}
# One draw proves nothing, but a reader would want to see a rise by this factor.
_STRIKING = 10


def _status(name: str, old: Record, new: Record, *, excused: bool = False) -> Iterator[Change]:
    if old.status != new.status:
        worse = _STATUS_RANK[new.status] > _STATUS_RANK[old.status]
        yield Change("status", name, "status", old.status, new.status, worse and not excused)
    if old.status != "ok" and new.wrong:
        yield Change("answer", name, "wrong answer", old.answer, new.answer, True)


def _terms(name: str, old: Record, new: Record) -> Iterator[Change]:
    """What an answer rests on."""
    if old.guarantee and not new.guarantee:
        yield Change("answer", name, "guarantee", True, False, True)
    if len(new.given) > len(old.given):
        yield Change("answer", name, "given", ", ".join(old.given), ", ".join(new.given), True)
    # The check has a time limit, so this may only be a busy machine.
    if old.correct and new.correct is None and new.answer != "unknown":
        yield Change("answer", name, "checked", True, False, False)


def _first_shots(record: Record) -> int:
    """`p_accept` is that of a walk's first detection."""
    if record.declares(WalkDetails):
        return record.details_as(WalkDetails).get("repetitions") or record.shots or 0
    return record.shots or 0


@dataclass
class Judge:
    """What is sampled is judged last, in `sampled`, since that depends on the number of tests."""

    thresholds: Thresholds
    gate_times: bool
    _evidence: list[Evidence] = field(default_factory=list)
    _moves: dict[tuple[str, str], list[int]] = field(default_factory=dict)
    """For each method and random count: how often it grew, and how often it shrank."""

    def pair(self, name: str, old: Record, new: Record) -> Iterator[Change]:
        yield from _status(name, old, new)
        if old.digest == new.digest:
            yield from self._objective(name, old, new)
        if (old.status, new.status) != ("ok", "ok"):
            return
        if old.digest != new.digest:
            yield Change("gone", name, "the instance changed", old.digest, new.digest, True)
            return
        yield from self._outcome(name, old, new)
        yield from self._costs(name, old, new, edited=False)

    def edit(self, name: str, old: Record, new: Record) -> Iterator[Change]:
        """The user changed the task on purpose, so only its effect can be a regression."""
        if old.digest != new.digest:
            yield Change("edit", name, "the instance changed", old.digest, new.digest, False)
        options = differing_options(old, new), differing_options(new, old)
        if any(options):
            yield Change("edit", name, "options", *options, False)
        yield from _status(name, old, new, excused=new.not_run)
        if old.digest == new.digest:
            yield from self._objective(name, old, new)
        if (old.status, new.status) != ("ok", "ok"):
            return
        if old.digest == new.digest or old.truth == new.truth:
            yield from self._outcome(name, old, new)
        else:
            # The odds of finding a solution say nothing beside those of ruling one out.
            what = "wrong answer" if new.wrong else "answer"
            yield Change("answer", name, what, old.answer, new.answer, new.wrong)
        yield from self._costs(name, old, new, edited=True)

    def sampled(self) -> list[Change]:
        trends = [
            Evidence(
                mostly_worse(grew, shrank),
                Change("rate", method, f"tasks whose {what} shrank, and grew", shrank, grew, True),
            )
            for (method, what), (grew, shrank) in self._moves.items()
        ]
        return significant(self._evidence + trends, self.thresholds.alpha)

    def _outcome(self, name: str, old: Record, new: Record) -> Iterator[Change]:
        for part in (self._answer, _terms, self._p_success, self._p_accept):
            yield from part(name, old, new)

    def _costs(self, name: str, old: Record, new: Record, *, edited: bool) -> Iterator[Change]:
        yield from self._counts(name, old, new, edited)
        if new.declares(EstimateDetails):
            yield from design_changes(name, old, new, self.thresholds)
        yield from self._seconds(name, old, new)

    def _answer(self, name: str, old: Record, new: Record) -> Iterator[Change]:
        if old.correct is not False and new.correct is False:
            # With no guarantee and the same odds, a wrong verdict is only another draw.
            fall = (old.p_success or 0) - (new.p_success or 0)
            same_odds = new.p_success is not None and fall <= self.thresholds.probability
            unlucky = not new.wrong and (same_odds or new.device is not None)
            yield Change("answer", name, "wrong answer", old.answer, new.answer, not unlucky)
        elif old.correct and new.answer == "unknown" and new.p_success is None:
            yield Change("answer", name, "no answer", old.answer, new.answer, True)

    def _objective(self, name: str, old: Record, new: Record) -> Iterator[Change]:
        before, after = old.objective, new.objective
        if before is None:
            return
        if after != before:
            maximised = (old.details | new.details).get("sense") == "max"
            worse = after is None or (after < before) == maximised
            # How far a search gets before its limit depends on the machine, as a time does.
            by_the_clock = old.status == new.status == "timeout" and not self.gate_times
            yield Change("answer", name, "objective", before, after, worse and not by_the_clock)
        elif new.unproved and not old.unproved and new.status == "ok":
            yield Change("answer", name, "proved", True, False, True)

    def _p_success(self, name: str, old: Record, new: Record) -> Iterator[Change]:
        before, after = old.p_success, new.p_success
        if before is None:
            return
        if after is not None and old.p_success_interval and new.p_success_interval:
            p_value = lower_rate((before, old.shots or 0), (after, new.shots or 0))
            change = Change("rate", name, "sampled p_success", before, after, True)
            self._evidence.append(Evidence(p_value, change))
        elif abs(fall := before - (after or 0)) > self.thresholds.probability:
            yield Change("probability", name, "p_success", before, after, fall > 0)

    def _p_accept(self, name: str, old: Record, new: Record) -> Iterator[Change]:
        """The vote hides a damaged walk from `p_success` until the damage is large."""
        before, after, truth = old.p_accept, new.p_accept, old.truth or new.truth
        if before is None or after is None:
            return
        if old.p_accept_interval and new.p_accept_interval:
            # Noise takes it towards guessing, whatever the instance's answer.
            rates = [(before, _first_shots(old)), (after, _first_shots(new))]
            should_be_low = (old.p_ideal or 0) < (old.p_guess or 0)
            p_value = lower_rate(*(rates[::-1] if should_be_low else rates))
            change = Change("rate", name, "sampled p_accept", before, after, True)
            self._evidence.append(Evidence(p_value, change))
        elif abs(after - before) > self.thresholds.probability:
            worse = truth == ("sat" if after < before else "unsat")
            yield Change("probability", name, "p_accept", before, after, worse)

    def _counts(self, name: str, old: Record, new: Record, edited: bool) -> Iterator[Change]:
        now = figures_of(new)
        for what, figure in figures_of(old).items():
            before, after, rule = figure.value, now[what].value, figure.worse
            if before is None or (after is not None and not differ(before, after)):
                continue
            if after is None:
                worse = rule in (Worse.MORE, Worse.MORE_ON_MOST_TASKS) and not edited
            elif rule == Worse.MORE_ON_MOST_TASKS:
                self._moves.setdefault((new.method, what), [0, 0])[exceeds(before, after, 0)] += 1
                if not (before and exceeds(after, before, _STRIKING - 1)):
                    continue
                worse = False
            elif rule == Worse.ANY_CHANGE:
                worse = not edited
            else:
                worse = rule == Worse.MORE and exceeds(after, before, self.thresholds.counts)
            yield Change("count", name, what, before, after, worse)

    def _seconds(self, name: str, old: Record, new: Record) -> Iterator[Change]:
        before, after = old.seconds or 0, new.seconds or 0
        short, long = sorted((before, after))
        if long > max(short * self.thresholds.slowdown, short + self.thresholds.least_seconds):
            worse = self.gate_times and after > before
            yield Change("time", name, "seconds", round(before, 2), round(after, 2), worse)
