"""The size at which the two sides take equally long: the figure, and its table."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from qcsp.analysis.findings import BLACK, GREY, Cell, Figure, Findings, Panel, Table, Trace
from qcsp.analysis.fits import Floats
from qcsp.analysis.medians import machine_warning
from qcsp.analysis.select import STOPPED
from qcsp.core.numbers import duration, number, scientific
from qcsp.costs.machine.machine import DEFAULT_MACHINE
from qcsp.methods.entrants import DELTA
from qcsp.studies.crossover.curves import HORIZON, REACTION_LIMITED, PricedSizes, largest_size
from qcsp.studies.crossover.designs import GrowingAmplification, GrowingRun
from qcsp.studies.crossover.ensembles import Ensemble
from qcsp.studies.crossover.laws import choices

_MACHINES, _CORES = (DEFAULT_MACHINE, REACTION_LIMITED), (1, 1000)
_SIZES = 1000
_COLUMNS = (
    "instances",
    "machine",
    "cores",
    "n",
    "run time",
    "physical qubits",
    "circuit",
    "solver",
    "n by other classical laws",
)
_ON_EACH = tuple(f"{what} on {machine}" for machine in _MACHINES for what in ("n", "run time"))


@dataclass(frozen=True)
class Pursuit:
    """log2 of seconds, by contestant, resample and size."""

    ensemble: Ensemble
    sizes: Floats
    classical: Floats
    quantum: dict[str, Floats]
    qubits: dict[str, Floats]

    @classmethod
    def of(cls, ensemble: Ensemble) -> "Pursuit":
        smallest = min(min(law.fit.points) for law in ensemble.solvers.values())
        largest = max(map(largest_size, ensemble.circuits))
        sizes = np.unique(np.linspace(smallest, largest, _SIZES).round())
        classical = np.array([law.logs(sizes) for law in ensemble.solvers.values()])
        quantum, qubits = {}, {}
        for machine in _MACHINES:
            curves = [PricedSizes.of(circuit, machine, sizes) for circuit in ensemble.circuits]
            shape = classical.shape[1:]
            quantum[machine] = np.array([np.broadcast_to(c.seconds, shape) for c in curves])
            qubits[machine] = np.array([curve.qubits for curve in curves])
        return cls(ensemble, sizes, classical, quantum, qubits)

    def row(self, machine: str, cores: int) -> list[Cell]:
        ours, theirs = self.quantum[machine], self.classical - math.log2(cores)
        best = ours.min(axis=0)
        ahead = (best <= theirs.min(axis=0)) & (best <= HORIZON)
        meets, at, rows = ahead.any(axis=1), ahead.argmax(axis=1), np.arange(len(ahead))
        circuit = ours[:, rows, at].argmin(axis=0)
        n, seconds, qubits = (
            np.where(meets, each, math.inf)
            for each in (self.sizes[at], best[rows, at], self.qubits[machine][circuit, at])
        )
        # Where they never meet, name the two that are best at the horizon.
        last = max(0, int(np.count_nonzero(best[0] <= HORIZON)) - 1)
        where = int(at[0]) if meets[0] else last
        cells = [
            _with_interval(n, lambda size: f"{size:,.0f}", "never"),
            _with_interval(seconds, lambda log: duration(2**log), "never"),
            _with_interval(qubits, lambda log: scientific(2**log, 2), "too large"),
        ]
        return [
            self.ensemble.name,
            machine,
            cores,
            *(cells if meets[0] else [cells[0], None, None]),
            self.ensemble.circuits[int(ours[:, 0, where].argmin())].name,
            list(self.ensemble.solvers)[theirs[:, 0, where].argmin()],
            self._spread(machine, cores),
        ]

    def _meeting(self, quantum: Floats, classical: Floats) -> int | None:
        """The place among `sizes` at which one curve first lies under the other."""
        ahead = np.flatnonzero((quantum <= classical) & (quantum <= HORIZON))
        return int(ahead[0]) if len(ahead) else None

    def _cells(self, quantum: Floats, classical: Floats) -> list[Cell]:
        if (at := self._meeting(quantum, classical)) is None:
            return ["never", None]
        return [f"{self.sizes[at]:,.0f}", duration(2 ** quantum[at])]

    def _best(self, machine: str) -> Floats:
        return np.asarray(self.quantum[machine][:, 0].min(axis=0))

    def _laws(self) -> Iterator[tuple[str, str, float, Floats]]:
        """Each choice, its best solver at the horizon, that one's slope, and the best times."""
        last = max(0, int(np.count_nonzero(self._best(DEFAULT_MACHINE) <= HORIZON)) - 1)
        for choice, laws in choices(self.ensemble):
            logs = np.array([law.logs(self.sizes) for law in laws.values()])
            solver = list(laws)[logs[:, last].argmin()]
            yield choice, solver, laws[solver].slope, logs.min(axis=0)

    def _spread(self, machine: str, cores: int) -> str:
        best = self._best(machine)
        places = [self._meeting(best, logs - math.log2(cores)) for *_, logs in self._laws()]
        sizes = sorted(math.inf if at is None else self.sizes[at] for at in places)
        ends = (f"{n:,.0f}" if math.isfinite(n) else "never" for n in (sizes[0], sizes[-1]))
        return " to ".join(dict.fromkeys(ends))

    def law_rows(self) -> Iterator[list[Cell]]:
        for choice, solver, slope, logs in self._laws():
            cells = (cell for each in _MACHINES for cell in self._cells(self._best(each), logs))
            yield [self.ensemble.name, choice, solver, round(slope, 3), *cells]

    def design_rows(self) -> Iterator[list[Cell]]:
        classical = self.classical[:, 0].min(axis=0)
        for place, design in enumerate(self.ensemble.circuits):
            slopes = (design.slope, *design.law.fit.slope_interval) if design.law else (1,)
            slope, *ends = (f"{each / design.root:.3f}" for each in slopes)
            curves = (self.quantum[machine][place, 0] for machine in _MACHINES)
            cells = (cell for curve in curves for cell in self._cells(curve, classical))
            growth = f"{slope} ({' to '.join(ends)})" if ends else slope
            yield [self.ensemble.name, design.algorithm, design.name, growth, *cells]

    def panel(self) -> Panel:
        return Panel("n", "seconds", list(self._series()), log_y=True, title=self.ensemble.name)

    def _series(self) -> Iterator[Trace]:
        classical = self.classical.min(axis=0)
        lines = [(name, each.min(axis=0), i) for i, (name, each) in enumerate(self.quantum.items())]
        lines += [("best classical, 1 core", classical, BLACK)]
        lines += [
            (f"best classical, {number(_CORES[1])} cores", classical - math.log2(_CORES[1]), GREY)
        ]
        within = np.min([logs[0] for _, logs, _ in lines[: len(_MACHINES)]], axis=0) <= HORIZON
        for label, logs, colour in lines:
            shown = within & (logs[0] <= HORIZON)
            ends = np.percentile(logs[1:, shown], [2.5, 97.5], axis=0, method="nearest")
            low, high = np.exp2(np.clip(ends, -30, HORIZON)).tolist()
            x, y = self.sizes[shown].tolist(), np.exp2(logs[0, shown]).tolist()
            yield Trace(f"{label}, extrapolated", x, y, "dashed", colour, (low, high))
        medians: dict[int, float] = {}
        for law in self.ensemble.solvers.values():
            for n, work in law.fit.points.items():
                medians[n] = min(medians.get(n, math.inf), work * 2**law.log_unit)
        yield Trace("best classical, measured", list(medians), list(medians.values()), "points", 2)


def _with_interval(values: Floats, text: Callable[[float], str], infinite: str) -> str:
    ends = np.sort(values[1:])[[round(share * (len(values) - 2)) for share in (0.025, 0.975)]]
    value, low, high = (text(v) if math.isfinite(v) else infinite for v in (values[0], *ends))
    return value if value == low == high else f"{value} ({low} to {high})"


def _joined_figure(ensembles: Sequence[Ensemble]) -> Iterator[Figure]:
    panels = [
        replace(Pursuit.of(replace(each, circuits=[run])).panel(), title=f"{run.name}\n{each.name}")
        for each in ensembles
        for run in each.circuits
        if isinstance(run, GrowingRun)
    ]
    if panels:
        caption = "Extrapolated: time to a verdict for each method that was run whole, alone."
        yield Figure("crossover-joined", caption, panels)


def findings(ensembles: Sequence[Ensemble]) -> Findings:
    if not ensembles:
        return Findings()
    contests = list(map(Pursuit.of, ensembles))
    rows = [
        contest.row(machine, cores)
        for contest in contests
        for machine in _MACHINES
        for cores in _CORES
    ]
    measured = "; ".join(
        f"{each.name} to n = {max(max(law.fit.points) for law in each.solvers.values())}"
        for each in ensembles
    )
    loose = [
        f"{name} on {each.name}"
        for each in ensembles
        for name, law in {
            **each.solvers,
            **{f"the {t} tree": v for t, v in each.trees.items()},
            **{
                c.name: c.law
                for c in each.circuits
                if isinstance(c, GrowingAmplification | GrowingRun) and c.law
            },
        }.items()
        if not law.fit.conclusive
    ]
    stopped = {r.task for each in ensembles for r in each.records if r.status in STOPPED}
    caption = (
        "Extrapolated: the size at which our best circuit, on a modelled machine with no limit on its "
        "qubits, reaches a verdict on a median instance as fast as the best classical solver "
        f"measured here ({measured}). No circuit is told anything, and delta is {DELTA}. Intervals "
        "are 95%, from resampling the instances; they assume that each fitted exponential holds "
        "for ever. The last column is the range over other choices of solver, sizes and form of "
        "fit; its low end may rest on a weak solver alone, which crossover-laws names. "
        "Many cores are assumed to share the work perfectly. "
        "Never means not within ten billion years; too large means past the machine's model"
        + f". These slopes are not known to within half of themselves: {'; '.join(loose)}"
        * bool(loose)
        + f". Tasks behind it that did not finish: {len(stopped)}" * bool(stopped)
        + machine_warning(record for each in ensembles for record in each.records)
    )
    outcomes = [
        f"{name} {n}" if time is None else f"{name} at n = {n}, after {time}"
        for name, machine, cores, n, time, *_ in rows
        if (machine, cores) == (DEFAULT_MACHINE, 1)
    ]
    return Findings(
        tables=[
            Table("crossover", f"{caption}.", _COLUMNS, rows),
            Table(
                "crossover-designs",
                "Extrapolated: where each design alone would match one classical core. Its "
                "iterations or steps grow as 2^(slope × n), times a power of n. On solvable "
                "formulas, a walk is priced as ruling out the median tree. A method that was run "
                "whole has no power of n, so its slope includes the growth of its circuit.",
                ("instances", "algorithm", "circuit", "slope", *_ON_EACH),
                [row for contest in contests for row in contest.design_rows()],
            ),
            Table(
                "crossover-laws",
                "Extrapolated: the crossover with one classical core, by the law that is fitted to "
                "the classical runs. The solver is the one that is best at the largest sizes, and "
                "its time grows as 2^(slope × n). The quantum side is the same in every row.",
                ("instances", "classical law", "solver", "slope", *_ON_EACH),
                [row for contest in contests for row in contest.law_rows()],
            ),
        ],
        figures=[
            Figure(
                "crossover",
                "Time to a verdict on a median instance. Dashed lines and their 95% bands are "
                "extrapolated; a machine's line is that of its best circuit at each size.",
                [contest.panel() for contest in contests],
            ),
            *_joined_figure(ensembles),
        ],
        headlines=[
            f"Extrapolated, where a {DEFAULT_MACHINE} machine matches one classical core: "
            f"{'; '.join(outcomes)}."
        ],
    )
