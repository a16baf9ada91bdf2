"""Every record as data for the page's script, with the command that reruns it."""

import shlex
from collections.abc import Sequence
from typing import Any

from qcsp.analysis.select import grouped, option_text, question, varying_options
from qcsp.core.numbers import number, significant
from qcsp.harness.planning.task import DEFAULT_MEMORY_MB
from qcsp.harness.records.record import Record
from qcsp.problems.families import FAMILIES
from qcsp.report.measures import value_of
from qcsp.report.tables import show
from qcsp.report.words import hover, words

_COLUMNS = (
    *("experiment", "instance", "method", "backend", "options", "status", "answer", "correct"),
    *("p_success", "p_accept", "queries", "nodes", "qubits", "cx", "depth", "verdict_cx"),
    *("seconds", "simulator_seconds", "evidence", "message"),
)
_LARGEST_IN_FULL = 10**7


def command_before_seed(record: Record) -> str | None:
    """What reruns one record, from the config's folder."""
    if record.source is None:
        return None
    generated = record.parameters is not None
    file = "instance.txt" if generated else record.source
    words = ["qcsp", "solve", f"./{file}" if file.startswith("-") else file]
    words += ["--method", record.method, *(["--backend", record.backend] if record.backend else [])]
    if record.family and not generated and not file.endswith(FAMILIES[record.family].suffix):
        words += ["--family", record.family]
    if (memory_mb := record.limits.get("memory_mb", 0)) > DEFAULT_MEMORY_MB:
        words += ["--memory", f"{memory_mb:.0f}"]
    for key, value in record.options.items():
        words += [] if value is None else ["--set", option_text(key, value)]
    return (f"{record.source} > {file} && " if generated else "") + shlex.join(words)


def packed(records: Sequence[Record]) -> dict[str, Any]:
    """Each text once, since rows repeat them: 10^5 records stay quick to unpack."""
    texts: dict[str, int] = {}

    def pack(value: Any) -> Any:
        if isinstance(value, float):
            return significant(value, 4)
        # JavaScript would round a large count, or read it as infinite.
        if value is None or (type(value) is int and value < _LARGEST_IN_FULL):
            return value
        if not isinstance(value, str):
            value = show(value) if isinstance(value, bool) else number(value)
        return [texts.setdefault(value, len(texts))]

    experiments = grouped(records, lambda record: record.experiment)
    options = {name: varying_options(group) for name, group in experiments.items()}
    rows = []
    for record in records:
        cells = {column: value_of(record, column) for column in _COLUMNS}
        cells["instance"] = question(record)
        cells["options"] = " ".join(options[record.experiment](record))
        rows.append([*map(pack, cells.values()), pack(command_before_seed(record)), record.seed])
    heads = [(words(column), hover(column)) for column in _COLUMNS]
    return {"columns": _COLUMNS, "heads": heads, "texts": list(texts), "rows": rows}
