"""The share of good shots against the scale of the errors."""

from qcsp.analysis.findings import BLACK, Panel, Trace
from qcsp.studies.noise.runs import DeviceRun, Key


def panels(curves: dict[Key, list[DeviceRun]]) -> list[Panel]:
    methods = list(dict.fromkeys(method for _, method, _ in curves))
    series: dict[tuple[str, str], list[Trace]] = {}
    guesses: dict[tuple[str, str, float], list[Trace]] = {}
    for (instance, method, device), curve in curves.items():
        # A scale of 0 has no place on a logarithmic axis.
        points = [(r.scale, r.rate, *r.interval) for r in curve if r.scale and r.interval]
        if not points:
            continue
        x, y, low, high = zip(*points, strict=True)
        line = Trace(method, x, y, colour=methods.index(method), band=(low, high))
        series.setdefault((instance, device), []).append(line)
        if (guess := curve[0].record.p_guess) is not None:
            guesses.setdefault((instance, device, guess), []).append(line)
    for (instance, device, guess), lines in guesses.items():
        ends = [min(line.x[0] for line in lines), max(line.x[-1] for line in lines)]
        colour = lines[0].colour if len(lines) == 1 else BLACK
        series[instance, device].append(Trace("", ends, [guess, guess], "dashed", colour))
    return [
        Panel(
            f"error rates, relative to {device.removeprefix('fake_')}'s",
            "share of good shots",
            lines,
            log_x=True,
            title=instance,
        )
        for (instance, device), lines in series.items()
    ]
