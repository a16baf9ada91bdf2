"""The best value that each quantum method had found, against the gates that it had spent."""

from collections.abc import Sequence

from qcsp.analysis.findings import GREY, Figure, Panel, Trace
from qcsp.analysis.select import grouped
from qcsp.harness.records.record import Record
from qcsp.report import measures
from qcsp.report.measures import Label

_MOST_PANELS = 9


def figure(name: str, records: Sequence[Record], label: Label) -> Figure | None:
    courses = [record for record in records if record.details.get("progress") and not record.wrong]
    if not courses:
        return None
    names = list(dict.fromkeys(map(label, courses)))
    instances = measures.by_instance(courses)
    panels = [
        _panel(title, {each: runs[0] for each, runs in grouped(group, label).items()}, names)
        for title, group in list(instances.items())[:_MOST_PANELS]
    ]
    caption = (
        "Each line is one run. A point is a better value, after the gates spent until it was seen, "
        "and the line ends where the run did. A value that took no gates is drawn at 1."
    )
    if len(instances) > _MOST_PANELS:
        caption += f" These are the first {_MOST_PANELS} of {len(instances)} instances."
    return Figure(name, caption, panels)


def _panel(title: str, runs: dict[str, Record], names: Sequence[str]) -> Panel:
    series = [trace for name, run in runs.items() for trace in _steps(name, run, names.index(name))]
    if (optimum := measures.optimum(runs.values())) is not None:
        spent = [gates for trace in series for gates in trace.x]
        series.insert(0, Trace("optimum", [min(spent), max(spent)], [optimum] * 2, "dashed", GREY))
    return Panel("CX gates spent", "best value", series, log_x=True, title=title)


def _steps(name: str, run: Record, colour: int) -> list[Trace]:
    gates = [max(1, step["cx"]) for step in run.details["progress"]]
    values = [step["objective"] for step in run.details["progress"]]
    ends = [*gates[1:], max(gates[-1], run.total_cx or 0)]
    corners = [x for pair in zip(gates, ends, strict=True) for x in pair]
    return [
        Trace(name, gates, values, "points", colour),
        Trace("", corners, [value for value in values for _ in range(2)], "curve", colour),
    ]
