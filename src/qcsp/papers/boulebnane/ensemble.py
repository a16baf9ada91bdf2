"""The records that repeat the paper's experiment."""

from collections.abc import Iterable, Sequence

from qcsp.analysis.select import grouped, size_of
from qcsp.backends.catalogue import EXACT
from qcsp.harness.records.record import Record
from qcsp.methods.classical.local_search import NOISE
from qcsp.papers.published import boulebnane as paper

BySize = dict[int, list[Record]]

_RECIPE = {"k": paper.K, "ratio": paper.RATIO, "m": None, "poisson": True, "kind": "solvable"}


def in_ensemble(records: Sequence[Record]) -> list[Record]:
    """Finished or not, on solvable formulas with a Poisson number of clauses at the threshold."""
    return [
        record
        for record in records
        if record.family == "sat"
        and record.parameters
        and record.parameters["n"] in paper.SIZES
        and all(
            ({"ratio": paper.RATIO} | record.parameters).get(key) == value
            for key, value in _RECIPE.items()
        )
    ]


def _by_size(records: Iterable[Record]) -> BySize:
    """One record for each formula, since a repeat is no further sample of the ensemble."""
    once = {record.digest: record for record in records}
    return dict(sorted(grouped(once.values(), size_of).items()))


def qaoa_by_size(records: Iterable[Record], layers: int) -> BySize:
    return _by_size(
        record
        for record in records
        if (record.method, record.backend, record.status) == ("qaoa", EXACT, "ok")
        and (record.options["layers"], record.options["angles"]) == (layers, "published")
    )


def walksat_by_size(records: Iterable[Record], restart: int | None) -> BySize:
    """With its default rule. A run that timed out still has those options open, and it counts."""
    return _by_size(
        record
        for record in records
        if record.method == "walksat"
        and record.options.get("restart") == restart
        and record.options.get("ties") in ("lm", None)
        and record.options.get("noise") in (NOISE[paper.K], None)
    )


def flattened(groups: BySize) -> list[Record]:
    return [record for group in groups.values() for record in group]
