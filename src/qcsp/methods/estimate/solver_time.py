"""A classical solver's CPU time, without importing, encoding or loading."""

from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.estimate.declared import LOCAL_SEARCHES, SolverTimeDetails, SolverTimeOptions
from qcsp.methods.estimate.stopwatch import prepared
from qcsp.problems.instance import Instance

# A run this long needs no repeat.
_ENOUGH_SECONDS = 1.0


class SolverTime(Method[SolverTimeOptions]):
    def run(self, instance: Instance, options: SolverTimeOptions, context: Context) -> Outcome:
        run, laps = prepared(instance, options.solver, options.max_flips), []
        for number in range(options.runs):
            laps.append(run(context.seed + number))
            if sum(lap.seconds for lap in laps) > min(_ENOUGH_SECONDS, context.seconds / 8):
                break
        # Equal work is told apart by time, so all but the time is the same on every run.
        median = sorted(laps, key=lambda lap: (lap.work, lap.seconds))[len(laps) // 2]
        details, timings = SolverTimeDetails(work=median.work), {"solve": median.seconds}
        if median.values is None and options.solver in LOCAL_SEARCHES:
            message = f"no solution in {median.work:,} flips"
            return Outcome(message=message, details=details, timings=timings)
        return Outcome.of_search(median.values, details=details, timings=timings)
