"""Match one run's records and claims with another's."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from qcsp.analysis.select import grouped, question, varying_options
from qcsp.commands.comparison.changes import CannotMeasure, Change, Comparison, Thresholds
from qcsp.commands.comparison.claims import asked_for, claim_changes
from qcsp.commands.comparison.edits import successors
from qcsp.commands.comparison.judge import Judge
from qcsp.commands.comparison.results import StoredRun
from qcsp.harness.records.record import Record


def _key(record: Record) -> str:
    """`task` hashes the instance, method, options and seed, and nothing about the code."""
    asked = (record.instance, record.method, record.backend, record.options, record.seed)
    return record.task or json.dumps(asked, sort_keys=True)


def _row(record: Record) -> str:
    """Two files with one content share a task, and either can be edited alone."""
    return json.dumps([record.experiment, record.instance, _key(record)])


def _names(records: Mapping[str, Record]) -> dict[str, str]:
    """Each task by the options that set it apart from the method's others on its instance."""
    by_instance = grouped(records.values(), question)
    options = {instance: varying_options(runs) for instance, runs in by_instance.items()}
    return {
        key: " ".join(filter(None, [question(r), r.method, r.backend, *options[question(r)](r)]))
        for key, r in records.items()
    }


def _new_task(name: str, record: Record) -> Iterator[Change]:
    if record.status == "error":
        yield Change("status", name, "a new task", None, record.status, True)
    elif record.wrong:
        yield Change("answer", name, "a new task, wrong answer", None, record.answer, True)
    else:
        yield Change("edit", name, "a new task", None, record.status, False)


def compare_records(
    before: Sequence[Record],
    after: Sequence[Record],
    thresholds: Thresholds,
    gate_times: bool,
    *,
    edits: bool = False,
) -> Comparison:
    """With `edits`, a task with a changed instance file or options is still the same task."""
    old, new = ({(_row if edits else _key)(r): r for r in side} for side in (before, after))
    edited = successors(old, new) if edits else {}
    old = {edited.get(key, key): record for key, record in old.items()}
    shared = [key for key in old if key in new]
    finished = [key for key in shared if old[key].status == new[key].status == "ok"]
    if not shared:
        raise CannotMeasure("the two runs have no task in common")
    # One task that breaks is a regression. If all do, it is more likely the environment,
    # which cannot make a circuit wrong.
    refuted = any(new[key].refuted for key in shared)
    if not (finished or refuted) and (len(shared) > 1 or old[shared[0]].status != "ok"):
        raise CannotMeasure("no task finished on both sides")
    names, judge = _names(old | new), Judge(thresholds, gate_times)
    changes = [
        Change("gone", names[key], "task", old[key].status, "gone", True)
        for key in old
        if key not in new
    ]
    for key, record in new.items():
        if key not in old:
            changes += _new_task(names[key], record)
        elif _key(old[key]) == _key(record):
            changes += judge.pair(names[key], old[key], record)
        else:
            changes += judge.edit(names[key], old[key], record)
    first, second = (sum(side[key].seconds or 0 for key in finished) for side in (old, new))
    return Comparison(changes + judge.sampled(), len(shared), 0, seconds=(first, second))


def compare_runs(
    old: StoredRun, new: StoredRun, thresholds: Thresholds, gate_times: bool, *, edits: bool = False
) -> Comparison:
    tasks = compare_records(old.records, new.records, thresholds, gate_times, edits=edits)
    claims = old.claims if thresholds.all_claims else asked_for(old, new)
    changes = [*tasks.changes, *claim_changes(claims, new.claims, gate_times)]
    return replace(tasks, changes=changes, claims=len(claims.keys() & new.claims.keys()))


def compare_folders(
    before: Path, after: Path, thresholds: Thresholds, gate_times: bool
) -> Comparison:
    # Claims that were there must not vanish unseen, so only an earlier run may lack them.
    claimed = (before / "claims.csv").exists()
    old, new = (StoredRun.load(side, claims=claimed) for side in (before, after))
    return compare_runs(old, new, thresholds, gate_times)
