"""Figure 1 and section 7.2: DSATUR on G(n, 1/2)."""

from collections.abc import Callable, Sequence
from statistics import fmean, median

import numpy as np

from qcsp.analysis.findings import (
    Claim,
    Figure,
    Findings,
    Panel,
    Tolerance,
    Trace,
    Verdict,
    filed,
    judged,
    not_run,
)
from qcsp.analysis.fits import coefficients
from qcsp.analysis.margins import FEWEST_SIZES
from qcsp.analysis.medians import Sample, fit, fit_series, machine_warning, samples_by_size
from qcsp.analysis.select import grouped, in_experiments
from qcsp.costs.campbell.scenarios import chromatic_estimate
from qcsp.harness.records.record import Record
from qcsp.methods.measurements.declared import ChromaticDetails
from qcsp.papers.campbell.fitted import BesideThePaper
from qcsp.papers.published import campbell as paper

_SPREAD = "Figure 1: the farthest that χ lies from equation 1, for n ≥ 20"
_EASIER = "Figure 16: nodes to find χ over nodes to colour with χ, the highest median"
_SIMPLIFIED = "Figure 19: simplified over standard tree size, the highest median"
_SIGNIFICANT = 2
"""Our reading of Figure 16's "significantly easier"."""
_FEWEST_GRAPHS = 20
_SLOPE_MARGIN = Tolerance(0.04, "a tenth; the growth jumps with χ, so the sizes chosen move it")


class Study:
    def __init__(self, records: Sequence[Record]) -> None:
        found = in_experiments(records, "campbell-graphs", "chromatic", "colouring")
        self.records = [record for record in found if (record.parameters or {})["p"] == 0.5]
        self.done = [record for record in self.records if record.status == "ok"]
        self.by_size = dict(sorted(grouped(self.done, lambda r: r.variables or 0).items()))
        self._large = {n: group for n, group in self.by_size.items() if n >= paper.DSATUR_SIZES[0]}
        samples = samples_by_size(self.records, lambda record: record.nodes)
        large = {n: sample for n, sample in samples.items() if n >= paper.DSATUR_SIZES[0]}
        self.fits = {share: fit(large, share) for share in paper.DSATUR_FITS}

    @property
    def seconds_a_node(self) -> float:
        """The least-squares slope, as in the paper."""
        times = [record.timings["colour"] for record in self.done]
        return float(coefficients(times, [record.nodes or 0 for record in self.done])[0])

    @property
    def simplified_ratio(self) -> float:
        return median(self._medians(_simplified))

    def _medians(self, ratio: Callable[[Record], float]) -> list[float]:
        return [median(map(ratio, group)) for group in self._large.values()]

    def findings(self) -> Findings:
        result = Findings()
        smallest, largest = paper.DSATUR_SIZES
        for share, (slope, intercept) in paper.DSATUR_FITS.items():
            where = f"Figure 18, DSATUR's nodes at the {share:.0%} quantile"
            ours = BesideThePaper(where, self.fits[share], self.records, largest)
            claims = [ours.slope(slope, _SLOPE_MARGIN), ours.level(slope, intercept, smallest)]
            result.claims += filed(claims, "Figure 18: the growth of DSATUR's tree")
        spread, easier, simplified = "at most 2", "not significant", "below 15"
        # A bound on every graph or size is met the more easily, the fewer there are.
        if sum(len(group) >= _FEWEST_GRAPHS for group in self._large.values()) < FEWEST_SIZES:
            unmeasured = (_SPREAD, spread), (_EASIER, easier), (_SIMPLIFIED, simplified)
            result.claims += [not_run(*pair, self.records) for pair in unmeasured]
        else:
            farthest = max(
                abs(record.details_as(ChromaticDetails)["chi"] - chromatic_estimate(n))
                for n, group in self.by_size.items()
                for record in group
                if n >= paper.CHROMATIC_FROM
            )
            holds = farthest <= paper.CHROMATIC_SPREAD
            result.claims += [
                judged(_SPREAD, spread, round(farthest, 2), holds, self._note(), self.done),
                self._below(_EASIER, easier, _to_find_chi, _SIGNIFICANT),
                self._below(_SIMPLIFIED, simplified, _simplified, paper.HIGHEST_SIMPLIFIED_RATIO),
            ]
        if self.fits[0.5]:
            result.figures += self._figures()
        return result

    def _note(self) -> str:
        note = f"sampled, {len(self.done):,} graphs up to n = {max(self.by_size)}"
        if max(self.by_size) < paper.DSATUR_SIZES[1]:
            note += f", smaller than the paper's {paper.DSATUR_SIZES[1]}"
        if unfinished := len(self.records) - len(self.done):
            note += f"; {unfinished} more hit a limit, so their values are unknown"
        return note

    def _below(
        self, claim: str, published: str, ratio: Callable[[Record], float], bound: float
    ) -> Claim:
        medians = [Sample(list(map(ratio, group))).median() for group in self._large.values()]
        highest = max(each.high for each in medians)
        note = f"{self._note()}; the 95% intervals reach {highest:.3g}"
        verdict: Verdict
        if highest < bound:
            verdict = "reproduced"
        elif any(each.low >= bound for each in medians):
            verdict, note = "differs", f"{note}; the cause is not established"
        else:
            verdict, note = "not-run", f"{note}; too few samples to tell"
        ours = round(max(each.value for each in medians), 2)
        tolerance = f"every size's whole interval below {bound}"
        return Claim(claim, published, ours, verdict, note, tolerance, self.done)

    def _ratio_panel(self, label: str, ratio: Callable[[Record], float]) -> Panel:
        values = [list(map(ratio, group)) for group in self._large.values()]
        low, high = ([float(np.quantile(some, share)) for some in values] for share in (0.05, 0.95))
        series = Trace(
            "median, 5% to 95%", list(self._large), self._medians(ratio), band=(low, high)
        )
        return Panel("vertices n", label, [series], log_y=True)

    def _figures(self) -> list[Figure]:
        sizes = list(self.by_size)
        chis = [
            [record.details_as(ChromaticDetails)["chi"] for record in group]
            for group in self.by_size.values()
        ]
        chromatic = [
            Trace(
                "mean and range",
                sizes,
                list(map(fmean, chis)),
                band=(list(map(min, chis)), list(map(max, chis))),
            ),
            Trace("equation 1", sizes, list(map(chromatic_estimate, sizes)), "dashed"),
        ]
        nodes = [record.nodes or 0 for record in self.done]
        times = Trace("", nodes, [record.timings["colour"] for record in self.done], "points")
        quantiles = [
            series
            for colour, (share, found) in enumerate(self.fits.items())
            if found
            for series in fit_series(f"{share:.0%} quantile", found, colour)
        ]
        panels = {
            1: ("chromatic numbers", Panel("vertices n", "χ", chromatic)),
            16: (
                "finding χ beside colouring with χ",
                self._ratio_panel("ratio of nodes", _to_find_chi),
            ),
            17: (
                f"time against nodes ({self.seconds_a_node:.2g} s a node here{machine_warning(self.done)}; "
                f"{paper.SECONDS_A_NODE:g} s on the paper's machine)",
                Panel("nodes", "time (s)", [times], log_x=True, log_y=True),
            ),
            18: (
                "nodes to colour with χ, with 95% bootstrap bands",
                Panel("vertices n", "nodes", quantiles, log_y=True),
            ),
            19: (
                "the simplified tree for χ − 1 beside the standard one for χ",
                self._ratio_panel("ratio of nodes", _simplified),
            ),
        }
        return [
            Figure(f"campbell-figure-{n}", f"Figure {n}: {what}, sampled on G(n, 1/2).", [panel])
            for n, (what, panel) in panels.items()
        ]


def _to_find_chi(record: Record) -> float:
    return record.details_as(ChromaticDetails)["nodes_to_find_chi"] / (record.nodes or 1)


def _simplified(record: Record) -> float:
    return record.details_as(ChromaticDetails)["simplified_nodes"] / (record.nodes or 1)
