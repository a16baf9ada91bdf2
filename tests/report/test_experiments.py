"""The tables and plots of a user's own experiment."""

import math
from random import Random

import pytest

from qcsp.analysis.select import varying_options
from qcsp.commands.comparison.changes import Thresholds
from qcsp.commands.comparison.records import compare_records
from qcsp.commands.comparison.results import load_results
from qcsp.harness.records.record import Record
from qcsp.report import growth
from qcsp.report.experiments import summarise
from qcsp.report.measures import labeller, truths

UNFIT = {"machine": "m", "physical_qubits": None, "quantum_seconds": None}


def run(instance="a", method="cadical", **fields):
    plain = {"experiment": "e", "family": "sat", "seed": 1, "status": "ok"}
    return Record(instance=instance, method=method, **plain | fields)


def solved(instance="a", method="cadical", answer="sat", **fields):
    return run(instance, method, answer=answer, correct=True, **fields)


def summary(records):
    return summarise("e", "", records, truths(records))


def texts(records):
    table = summary(records).instances
    return {(c.group, c.field): [entry.text for entry in c.entries] for c in table.columns}


def test_the_best_classical_time_is_that_of_a_solver_that_gave_the_right_answer():
    found = texts(
        [
            solved(seconds=0.5),
            solved(method="maple", seconds=0.25),
            run(method="picosat", answer="unsat", correct=False, seconds=0.01),
            solved(method="grover", backend="exact", seconds=0.001),
            run(method="estimate", seconds=0.001, details=UNFIT),
            solved(method="walksat", seconds=0.002),
            *[run(method="walksat", status="timeout", seconds=0.003)] * 2,
            run("b", status="timeout", seconds=60),
        ]
    )
    assert found["", "answer"] == ["solvable", "unknown"]
    assert found["best classical", "seconds"] == ["250 ms", "out of time"]
    assert found["best classical", "method"] == ["maple", ""]


def test_a_walk_that_was_not_simulated_shows_its_sizes_and_an_estimate_says_that_it_is_modelled():
    priced = {"machine": "m", "algorithm": "walk", "physical_qubits": 6e6, "quantum_seconds": 7200}
    unfit = priced | {"physical_qubits": None, "quantum_seconds": None}
    sizes = {"qubits": 90, "total_cx": 10**400, "details": {"estimated_nodes": 10**99}}
    found = texts(
        [
            run(method="walk-detect", backend="exact", status="memory", **sizes),
            run(method="estimate", details=priced),
            run("b", "estimate", details=unfit, message="too large"),
        ]
    )
    walk = [found["walk-detect exact", field][0] for field in ("p_success", "qubits", "total_cx")]
    assert walk == ["too large", "≈90", "≈1.00e400"]
    assert found["estimate on m (modelled)", "physical_qubits"] == ["6.00e6", "does not fit"]
    assert found["estimate on m (modelled)", "quantum_seconds"] == ["2 hours", "does not fit"]


def test_solvable_and_unsolvable_instances_never_share_a_success_rate():
    grover = {"method": "grover", "backend": "exact", "cx": 10, "total_cx": 999, "seconds": 3}
    records = [solved("a", seconds=1), solved("b", answer="unsat", seconds=1)]
    records += [run(n, p_success=p, **grover) for n, p in zip("abcd", (0.9, 0, 1, 0), strict=True)]
    found = summary(records)
    rows = [dict(zip(found.medians.columns, row, strict=True)) for row in found.medians.rows]
    rates = {row["instances"]: row["p_success"] for row in rows if row["method"] != "cadical"}
    assert rates == {"solvable": 0.9, "unsolvable": 0, "unknown": None}
    assert {(row["seconds"], row["simulator_seconds"]) for row in rows} == {(1, None), (None, 3)}
    points = [(p.title, *p.series[0].x, *p.series[0].y) for p in found.success.panels]
    assert points == [("solvable instances", 10, 0.9), ("unsolvable instances", 10, 0)]


def sweep(cost, sizes=(10, 20, 30), count=1, **fields):
    return [
        solved(f"{n}#{i}", "walk-detect", backend="exact", verdict_cx=cost(n), **fields).model_copy(
            update={"parameters": {"n": n, "k": 3}}
        )
        for n in sizes
        for i in range(count)
    ]


def test_the_interval_of_an_exponent_holds_the_true_one_19_times_in_20():
    random, held = Random(1), 0
    for _ in range(300):
        records = sweep(lambda n: round(2 ** (20 + 0.5 * n + random.gauss(0, 1))), count=2)
        (curve,) = growth.curves(records, labeller(records))
        low, high = (slope := curve.fit().slope()).low, slope.high
        held += low < 0.5 < high
    assert abs(held - 285) < 3 * math.sqrt(300 * 0.95 * 0.05)


def test_a_fit_leaves_out_a_size_that_an_instance_did_not_finish_and_a_simulator_s_time():
    records = sweep(lambda n: 2**n, (10, 20, 30, 40), count=2, seconds=1)
    records[-1] = records[-1].model_copy(update={"status": "timeout", "verdict_cx": None})
    (row,) = summary(records).growth_table.rows
    assert row[1:6] == ["n = 10 to 30", "walk-detect exact", row[3], 1, "1.000 to 1.000"]
    assert "without n = 40" in row[-1]
    assert summary(records[:4]).growth_table is None


def test_no_line_goes_through_times_that_are_too_short_to_measure():
    records = [solved(f"f{n}", parameters={"n": n}, seconds=2**n / 1000) for n in range(1, 7)]
    (row,) = summary(records).growth_table.rows
    assert (row[1], row[4]) == ("n = 4 to 6", 1)
    assert summary(records[:5]).growth_table is None


def test_chi_colours_and_one_less_are_two_sweeps():
    records = [
        solved(f"g{n}", family="colouring", parameters={"n": n}, options={"colours": c}, nodes=size)
        for n in (4, 6, 8)
        for c, size in ((n, 2**n), (n - 1, 4**n))
    ]
    exponents = {row[0]: row[4] for row in summary(records).growth_table.rows}
    assert exponents == {"colouring χ colours": 1, "colouring χ − 1 colours": 2}


def test_counts_beyond_a_float_are_drawn_written_read_and_compared(build, tmp_path):
    records = sweep(lambda n: 3 * 10 ** (20 * n), count=2, p_success=0.5, total_cx=10**400)
    files = build(records)
    assert b",66.439," in files["tables/growth-e.csv"]
    assert b"3.000e400" in files["tables/instances-e.md"]
    assert {"figures/growth-e-1.svg", "figures/experiment-e.svg"} <= files.keys()
    (tmp_path / "results.csv").write_bytes(files["results.csv"])
    assert load_results(tmp_path) == records
    grown = [*records[:-1], records[-1].model_copy(update={"verdict_cx": 4 * 10**600})]
    comparison = compare_records(records, grown, Thresholds(), gate_times=False)
    assert [change.what for change in comparison.regressions] == ["verdict_cx"]
    assert "4.000e600" in comparison.to_markdown()


def test_a_label_holds_the_options_that_differ_on_one_instance():
    records = [
        run("a", options={"delta": 0.1, "tree": "plain", "sizes": True}),
        run("a", options={"delta": 0.1, "tree": "plain", "sizes": False}),
        run("a", options={"delta": 0.1, "tree": None, "sizes": True}, status="timeout"),
        run("b", options={"delta": 0.1, "tree": "padded", "sizes": True}),
    ]
    assert varying_options(records)(records[1]) == ["sizes=false"]
    assert varying_options(records, always=["delta"], never=["sizes"])(records[1]) == ["delta=0.1"]


@pytest.mark.parametrize(
    ("fields", "wrong"),
    [({}, True), ({"guarantee": False}, False), ({"guarantee": False, "solution": [1]}, True)],
)
def test_only_a_bare_verdict_with_no_guarantee_is_excused(fields, wrong):
    assert run(answer="sat", correct=False, **fields).wrong is wrong


def test_an_optimum_is_shown_beside_the_time_of_a_solver_that_proved_it():
    def value(objective, proved, **more):
        return {"objective": objective, "sense": "max", "proved": proved, **more}

    steps = [{"objective": 3, "cx": 0}, {"objective": 7.5, "cx": 40}]
    course = value(7.5, True, optimum=7.5, progress=steps, to_best_cx=55)
    records = [
        solved(method="cpsat", seconds=2, details=value(7.5, True, optimum=7.5)),
        solved(method="probsat", seconds=0.5, details=value(7.5, False, optimum=7.5)),
        solved(method="bbht", backend="exact", verdict_cx=900, total_cx=800, details=course),
        solved("b", "cpsat", status="timeout", details=value(4, False)),
        solved("b", "cp", status="timeout", details=value(9, False)),
    ]
    found = texts(records)
    assert found["", "optimum"] == ["7.5", "9, unproved"]
    assert found["best classical", "seconds"] == ["2 s", "out of time"]
    assert found["bbht exact", "to_best_cx"] == ["55", ""]
    ((optimum, points, line),) = (panel.series for panel in summary(records).progress.panels)
    assert (optimum.y, points.x, points.y) == ([7.5, 7.5], [1, 40], [3, 7.5])
    assert (line.x, line.y) == ([1, 40, 40, 800], [3, 3, 7.5, 7.5])
