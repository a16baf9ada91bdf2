"""A task that did not finish leaves a trace wherever its result would have counted."""

import pytest
from support.records import record_of

from qcsp.harness.planning.registry import method_named
from qcsp.harness.records.record import Record
from qcsp.papers.published import nacar, seidel
from qcsp.problems.families import generate
from qcsp.report.catalogue import check_papers
from qcsp.report.unfinished import disclosed

SIZES = {"qubits": 15, "u3": 2, "cx": 3, "depth": 4, "toffoli": 5}
WALK = {"precision": 3, **seidel.TREE}


def task(method, options, **fields):
    options = {k: v.default for k, v in method_named(method).options.model_fields.items()} | options
    name = repr((method, options, fields))
    return Record(method=method, options=options, seed=1, task=name, **{"status": "ok"} | fields)


def stopped(record, **kept):
    """As the harness records it: what was asked, and nothing that the method would have added."""
    asked = ("experiment", "instance", "family", "method", "backend", "options", "seed")
    fields = {key: getattr(record, key) for key in (*asked, "digest", "variables", "parameters")}
    return Record(**fields | kept, task=f"{record.task} stopped", status="timeout", seconds=300)


def papers_of(records):
    return {paper.key: disclosed(paper, records).findings for paper in check_papers(records, {})}


def rows_of(records, name):
    (table,) = (t for found in papers_of(records).values() for t in found.tables if t.name == name)
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows]


def on_board(blanks, circuit, backend):
    found = {"timings": {"simulate": 1}, "seconds": 2, "p_accept": 0.5, **SIZES}
    where = {"digest": seidel.figure_6(blanks).digest, "experiment": "seidel-figure-8"}
    return task("walk-detect", WALK | {"circuit": circuit}, backend=backend, **where, **found)


@pytest.mark.slow
@pytest.mark.parametrize("sizes", [SIZES, {}])
def test_figure_8_keeps_a_row_that_timed_out_with_any_counts_that_it_has(sizes):
    records = [on_board(8, "qrisp", "aer-mps"), stopped(on_board(9, "qrisp", "aer-mps"), **sizes)]
    *_, before, last = rows_of(records, "seidel-figure-8")
    assert (before["unfinished"], last["unfinished"]) == (None, "1 timeout")
    assert (last["CX gates (ours)"], last["MPS s (ours)"]) == (sizes.get("cx"), None)
    assert rows_of(records[1:], "seidel-figure-8")[-1] == last
    claims = {claim.claim: claim for claim in papers_of(records)["seidel"].claims}
    assert claims["Figure 8, 9 blanks: qubits"].measured == sizes.get("qubits")
    assert claims["Section 5, 9 blanks: a solution is detected at precision 3"].verdict == "not-run"
    assert (
        claims["Section 5, 9 blanks: a solution is detected at precision 3"].standing == "unsettled"
    )


def test_a_claim_with_too_few_tasks_is_unsettled_and_one_with_none_is_not_asked():
    one_size = task("adder-size", {"adder": "qft", "bits": 4}, backend="count", **SIZES)
    claims = papers_of([one_size])["nacar"].claims
    standings = {c.claim.split()[5]: c.standing for c in claims if "adder grows" in c.claim}
    assert standings == {"qft": "unsettled", "classical": "not-asked"}


@pytest.mark.parametrize("sizes", [SIZES, {}])
def test_a_limit_does_not_pass_for_the_time_of_a_simulation(sizes):
    records = [on_board(8, "lean", "sparse"), stopped(on_board(9, "lean", "sparse"), **sizes)]
    last = rows_of(records, "lean-side-by-side")[-1]
    assert (last["blanks"], last["seconds (lean)"], last["unfinished"]) == (9, None, "1 timeout")


def test_a_claim_on_a_sample_says_how_many_tasks_it_lacks():
    board = {"family": "sudoku", "backend": "exact", "variables": 9, "parameters": {"size": 4}}
    board |= {"experiment": "seidel-false-positives", "correct": True}
    done = [
        task("walk-detect", WALK, answer=answer, p_accept=p, **board)
        for answer, p in (("sat", 0.9), ("unsat", 0.1))
    ]
    for records, lacking in ((done, False), ([*done, stopped(done[1])], True)):
        found = papers_of(records)["seidel"]
        notes = [claim.note for claim in found.claims if claim.records]
        assert {"leaves out 1 task" in note for note in notes} == {lacking}
        assert any("did not finish" in headline for headline in found.headlines) == lacking
        (row,) = rows_of(records, "seidel-false-positives")
        assert row.get("unfinished") == ("1 timeout" if lacking else None)


def test_a_paper_lists_its_unfinished_tasks_even_if_no_table_is_left():
    lost = stopped(task("walk-trace", {}, experiment="seidel-walk", instance="a.cnf"))
    mine = lost.model_copy(update={"experiment": "mine", "task": "mine"})
    (row,) = rows_of([lost, mine], "seidel-unfinished")
    assert (row["instance"], row["method"], row["status"]) == ("a.cnf", "walk-trace", "timeout")


def sat(method, n):
    recipe = {"k": 3, "n": n, "ratio": 9}
    instance = generate("sat", recipe, 1)
    return record_of(method, instance, parameters=recipe).model_copy(update={"instance": f"n={n}"})


def diffusers():
    both = [{"depth": depth, "heights": h} for depth in (4, 5) for h in ("even", "odd")]
    return [task("qrisp-diffuser", options, cx=1) for options in both]


def kakuro_runs():
    where = {"digest": nacar.figure_4_14().digest, "queries": 24, "backend": "exact"}
    found = {"p_success": 1, "shots": 2048, **SIZES}
    found["details"] = {"successes": 2048, "success_interval": [1, 1]}
    options = {"iterations": 24, "shots": 2048, "rules": "relaxed", "bits": 3}
    return [task("grover", options | {"adder": a}, **where, **found) for a in ("qft", "ripple")]


def test_a_run_whose_gates_could_not_be_counted_keeps_its_row():
    counted, other = kakuro_runs()
    records = [counted, other.model_copy(update=dict.fromkeys(SIZES))]
    last = rows_of(records, "nacar-oracles")[-1]
    assert (last["adder"], last["unfinished"]) == ("ripple", "1 uncounted")


def steps():
    where = {"digest": seidel.figure_6(9).digest, "backend": "count", **SIZES}
    return [task("walk-step", seidel.TREE | {"layout": x}, **where) for x in ("narrow", "wide")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "make"),
    [
        ("seidel-diffuser", diffusers),
        ("nacar-oracles", kakuro_runs),
        ("lean-savings", steps),
        ("booth-table-1", lambda: [sat("node-qubits", n) for n in (5, 6)]),
        ("campbell-least-steps", lambda: [sat("walk-bound", n) for n in (5, 6)]),
    ],
)
def test_a_table_has_the_same_rows_if_its_last_task_is_stopped(table, make):
    *others, last = make()
    whole, cut = (rows_of([*others, each], table) for each in (last, stopped(last)))
    assert [row.pop("unfinished") for row in cut] == [None] * (len(whole) - 1) + ["1 timeout"]
    assert cut[:-1] == whole[:-1]
    assert {key: cell for key, cell in cut[-1].items() if cell}.items() < whole[-1].items()
