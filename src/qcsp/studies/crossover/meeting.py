"""The size at which the two sides take equally long: the figure, and its table."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from qcsp.analysis.findings import BLACK, GREY, Cell, Figure, Findings, Panel, Table, Trace
from qcsp.analysis.fits import Floats
from qcsp.analysis.medians import machine_warning
from qcsp.analysis.select import STOPPED
from qcsp.core.numbers import duration, number, scientific
from qcsp.costs.machine.machine import DEFAULT_MACHINE
from qcsp.studies.crossover.curves import PricedSizes, largest_size
from qcsp.studies.crossover.ensembles import Ensemble

_MACHINES, _CORES = (DEFAULT_MACHINE, "reaction-limited"), (1, 1000)
_HORIZON = math.log2(1e10 * 31_557_600)
"""Ten billion years, as log2 of seconds."""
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
)


@dataclass(frozen=True)
class Race:
    """log2 of seconds, by contestant, resample and size."""

    ensemble: Ensemble
    sizes: Floats
    classical: Floats
    quantum: dict[str, Floats]
    qubits: dict[str, Floats]

    @classmethod
    def of(cls, ensemble: Ensemble) -> "Race":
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
        ahead = (best <= theirs.min(axis=0)) & (best <= _HORIZON)
        meets, at, rows = ahead.any(axis=1), ahead.argmax(axis=1), np.arange(len(ahead))
        circuit = ours[:, rows, at].argmin(axis=0)
        n, seconds, qubits = (
            np.where(meets, each, math.inf)
            for each in (self.sizes[at], best[rows, at], self.qubits[machine][circuit, at])
        )
        # Where they never meet, name the two that are best at the horizon.
        last = max(0, int(np.count_nonzero(best[0] <= _HORIZON)) - 1)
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
        ]

    def panel(self) -> Panel:
        return Panel("n", "seconds", list(self._series()), log_y=True, title=self.ensemble.name)

    def _series(self) -> Iterator[Trace]:
        classical = self.classical.min(axis=0)
        lines = [(name, each.min(axis=0), i) for i, (name, each) in enumerate(self.quantum.items())]
        lines += [("best classical, 1 core", classical, BLACK)]
        lines += [
            (f"best classical, {number(_CORES[1])} cores", classical - math.log2(_CORES[1]), GREY)
        ]
        within = np.min([logs[0] for _, logs, _ in lines[: len(_MACHINES)]], axis=0) <= _HORIZON
        for label, logs, colour in lines:
            shown = within & (logs[0] <= _HORIZON)
            ends = np.percentile(logs[1:, shown], [2.5, 97.5], axis=0, method="nearest")
            low, high = np.exp2(np.clip(ends, -30, _HORIZON)).tolist()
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


def findings(ensembles: Sequence[Ensemble]) -> Findings:
    if not ensembles:
        return Findings()
    races = list(map(Race.of, ensembles))
    rows = [race.row(machine, cores) for race in races for machine in _MACHINES for cores in _CORES]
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
        }.items()
        if not law.fit.conclusive
    ]
    stopped = {r.task for each in ensembles for r in each.records if r.status in STOPPED}
    caption = (
        "Extrapolated: the size at which our best circuit, on a modelled machine with no limit on its "
        "qubits, decides a median instance as fast as the best classical solver measured here "
        f"({measured}). Intervals are 95%, from resampling the instances; they assume that each "
        "fitted exponential holds for ever. Many cores are assumed to share the work perfectly. "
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
        tables=[Table("crossover", f"{caption}.", _COLUMNS, rows)],
        figures=[
            Figure(
                "crossover",
                "Time to decide a median instance. Dashed lines and their 95% bands are "
                "extrapolated; a machine's line is that of its best circuit at each size.",
                [race.panel() for race in races],
            )
        ],
        headlines=[
            f"Extrapolated, where a {DEFAULT_MACHINE} machine matches one classical core: "
            f"{'; '.join(outcomes)}."
        ],
    )
