"""The classical side: the complete entrants, then local search unless there is nothing to find."""

from typing import get_args

from qcsp.analysis.fits import SHORTEST_SECONDS
from qcsp.harness.planning.expand import variant
from qcsp.harness.planning.plan import make_task
from qcsp.harness.planning.task import Limits, Subject
from qcsp.harness.records.record import Record
from qcsp.harness.running.supervisor import Runner
from qcsp.methods.entrants import CLASSICAL, Entrant
from qcsp.methods.estimate.declared import LOCAL_SEARCHES, SolverName

# More than local search makes, so that it is cut short only where it has already lost.
_FLIPS_A_SECOND = 3e7
_MOST_FLIPS = 10**7


def _has_a_stopwatch(entrant: Entrant, optimises: bool) -> bool:
    """`solver-time` takes no options, and keeps no best value when its time ends."""
    return entrant.method in get_args(SolverName) and not (entrant.options or optimises)


def baselines(runner: Runner, subject: Subject, seed: int, limits: Limits) -> list[Record]:
    def timed(solver: str, **options: int) -> Record:
        chosen = variant("solver-time", None, {"solver": solver, **options})
        record = runner.run(make_task(subject, chosen, seed, limits))
        seconds = record.timings.get("solve", record.seconds)
        return record.model_copy(update={"method": solver, "seconds": seconds})

    def as_ranked(entrant: Entrant) -> Record:
        chosen = variant(entrant.method, None, entrant.options)
        return runner.run(make_task(subject, chosen, seed, limits))

    optimises = subject.load().model.objective is not None
    records = [
        timed(each.method) if _has_a_stopwatch(each, optimises) else as_ranked(each)
        for each in CLASSICAL
        if each.takes(subject.family) and each.method not in LOCAL_SEARCHES
    ]
    if optimises or any(record.answer == "unsat" for record in records):
        return records
    to_beat = min((r.seconds or 0 for r in records if r.status == "ok"), default=limits.seconds)
    flips = min(_MOST_FLIPS, int(_FLIPS_A_SECOND * max(to_beat, SHORTEST_SECONDS)))
    return records + [timed(solver, max_flips=flips) for solver in LOCAL_SEARCHES]
