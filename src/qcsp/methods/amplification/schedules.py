"""The five amplification methods that fix their iterations beforehand."""

from qcsp.methods.amplification.amplify import FixedSchedule
from qcsp.methods.amplification.declared import (
    FixedPointOptions,
    IntervalOptions,
    MizelOptions,
    PiThirdOptions,
)
from qcsp.quantum.amplification.iteration_count import Assumption, Success
from qcsp.quantum.amplification.mizel import Mizel
from qcsp.quantum.amplification.schedules import (
    FixedPoint,
    Grover,
    PartialDiffusion,
    PiThird,
    Schedule,
    grover_success,
    partial_diffusion_success,
)

# Nacar's assumption is 1 to 7 solutions.
_DEFAULT_SPAN = 7


def _iterations(options: IntervalOptions, success: Success, states: int) -> int:
    if options.iterations is not None:
        return options.iterations
    least = options.min_solutions
    most = options.max_solutions or least + _DEFAULT_SPAN - 1
    return Assumption(min(least, states), min(most, states), states).best_whole(success)


class GroverMethod(FixedSchedule[IntervalOptions]):
    def schedule(self, options: IntervalOptions, states: int) -> Schedule:
        return Grover(_iterations(options, grover_success, states))


class PartialDiffusionMethod(FixedSchedule[IntervalOptions]):
    def schedule(self, options: IntervalOptions, states: int) -> Schedule:
        return PartialDiffusion(_iterations(options, partial_diffusion_success, states))


class FixedPointMethod(FixedSchedule[FixedPointOptions]):
    def schedule(self, options: FixedPointOptions, states: int) -> Schedule:
        if options.iterations is not None:
            return FixedPoint(options.iterations, options.delta)
        return FixedPoint.for_at_least(options.least_fraction(states), options.delta)


class PiThirdMethod(FixedSchedule[PiThirdOptions]):
    def schedule(self, options: PiThirdOptions, states: int) -> Schedule:
        if options.iterations is not None:
            return PiThird(options.iterations)
        return PiThird.failing_at_most(options.delta, options.least_fraction(states))


class MizelMethod(FixedSchedule[MizelOptions]):
    def schedule(self, options: MizelOptions, states: int) -> Schedule:
        count = options.iterations
        if count is None:
            count = max(1, int(Mizel.judicious_count(options.least_fraction(states))))
        return Mizel(count, options.schedule)
