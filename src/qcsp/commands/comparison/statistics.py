"""Tell a real fall in a sampled quantity from its noise."""

from collections.abc import Sequence
from dataclasses import dataclass

from qcsp.commands.comparison.changes import Change
from qcsp.core.lazy import lazily

stats = lazily("scipy.stats")

Rate = tuple[float, int]
"""A share of shots, and their number."""


@dataclass(frozen=True)
class Evidence:
    p_value: float
    change: Change


def lower_rate(before: Rate, after: Rate) -> float:
    """Fisher's exact test, one-sided."""
    counts = [(round(share * shots), shots) for share, shots in (before, after)]
    return float(
        stats.fisher_exact([[hits, shots - hits] for hits, shots in counts], "greater").pvalue
    )


def higher_mean(rise: float, standard_error: float) -> float:
    """Welch's test, one-sided, at the fewest degrees of freedom that ten seeds a side can give."""
    return float(stats.t.cdf(-rise / standard_error, 9))


def mostly_worse(worse: int, better: int) -> float:
    """The sign test, one-sided."""
    return float(stats.binomtest(worse, worse + better, alternative="greater").pvalue)


def significant(evidence: Sequence[Evidence], alpha: float) -> list[Change]:
    """Holm's correction: the chance of any false alarm stays below `alpha`."""
    found = []
    for rank, item in enumerate(sorted(evidence, key=lambda item: item.p_value)):
        if item.p_value > alpha / (len(evidence) - rank):
            break
        found.append(item.change)
    return found
