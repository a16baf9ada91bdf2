"""Judge the claims that a config asks for."""

from collections.abc import Iterator, Mapping, Sequence

from qcsp.commands.comparison.changes import Change
from qcsp.commands.comparison.results import StoredRun
from qcsp.harness.records.record import Record
from qcsp.report.claims import experiments_of

Claims = Mapping[str, Mapping[str, str]]


def asked_for(old: StoredRun, new: StoredRun) -> Claims:
    """The old claims of the papers that the config names, and any that both runs' tasks measure.

    Every run lists every paper's claims, and those that need no task change with qcsp alone.
    """
    experiments = _experiments(old.records)
    # Records that did not come from a config cannot tell what was asked.
    if not experiments:
        return old.claims
    return {
        name: row
        for name, row in old.claims.items()
        if experiments_of(row.get("paper", ""), experiments)
        or ("experiments" in row and "experiments" in new.claims.get(name, ()))
    }


def _experiments(records: Sequence[Record]) -> set[str]:
    return {record.experiment for record in records if record.experiment}


def claim_changes(old: Claims, new: Claims, gate_times: bool) -> Iterator[Change]:
    for name, row in old.items():
        before, after = row.get("verdict"), new.get(name, {}).get("verdict", "gone")
        if before != after:
            # Only results of the first release have claims that rest on times.
            gated = gate_times or row.get("timed") != "True"
            yield Change("claim", name, "verdict", before, after, gated and before == "reproduced")
