from support.records import record_of
from support.running import INSTANCES

from qcsp.analysis.findings import WE_BEAT_IT
from qcsp.harness.records.record import Record
from qcsp.papers import seidel
from qcsp.papers.published import seidel as paper
from qcsp.problems import families

OPTIONS = {"circuit": "qrisp", "precision": 3, "shots": 10_000, **paper.TREE}


def record(method="walk-detect", **fields):
    fixed = {"seed": 1, "status": "ok", "options": OPTIONS, "digest": paper.figure_6(1).digest}
    return Record(method=method, task=repr((method, fields)), **fixed | fields)


def verdicts(*records):
    return {
        claim.claim: (claim.verdict, claim.measured) for claim in seidel.findings(records).claims
    }


def test_the_shipped_boards_are_the_paper_s():
    assert families.read(INSTANCES / "sudoku/seidel-figure-6.sdk") == [
        paper.figure_6(blanks) for blanks in range(1, 10)
    ]
    assert families.read(INSTANCES / "sat/seidel-figure-3.cnf") == [paper.FIGURE_3]


def test_with_no_records_nothing_is_claimed():
    assert set(verdicts().values()) == {("not-run", None)}


def test_a_count_is_reproduced_only_if_it_is_equal():
    found = verdicts(record(backend="count", qubits=15, cx=1156, u3=1, depth=1))
    assert found["Figure 8, 1 blank: qubits"] == ("reproduced", 15)
    assert found["Figure 8, 1 blank: CX gates"] == ("differs", 1156)
    assert found["Figure 8, 2 blanks: qubits"] == ("not-run", None)


def test_another_precision_does_not_count():
    other = record(options=OPTIONS | {"precision": 4}, qubits=15, cx=1157)
    assert verdicts(other)["Figure 8, 1 blank: qubits"] == ("not-run", None)


def test_a_solution_found_by_the_fallback_is_not_the_paper_s():
    for moves, verdict in ((0, "reproduced"), (1, "differs")):
        solved = {"answer": "sat", "solution": [1], "correct": True, "cx": 1, "queries": 7}
        found = verdicts(record("walk-find", details={"unmeasured_moves": moves}, **solved))
        assert found["Section 5, 1 blank: a solution is found with 10,000 shots"][0] == verdict


def test_every_cell_of_figure_8_can_pass_and_fails_on_a_doubled_count():
    for factor, expected in ((1, ("reproduced", None)), (2, ("differs", "environment"))):
        records = [
            record(
                digest=paper.figure_6(blanks).digest,
                **{key: factor * getattr(row, key) for key in ("qubits", "u3", "cx", "depth")},
            )
            for blanks, row in paper.FIGURE_8.items()
        ]
        cells = [c for c in seidel.findings(records).claims if c.claim.startswith("Figure 8")]
        assert [(claim.verdict, claim.cause) for claim in cells] == [expected] * 36


def test_a_heavier_root_is_not_the_paper_s_walk():
    heavy = record(qubits=15, cx=1157, details={"root_weight": 6})
    assert verdicts(heavy)["Figure 8, 1 blank: qubits"] == ("not-run", None)


def test_a_detection_counts_only_if_the_tree_would_fail_the_test_without_its_solutions():
    def detections(p_accept):
        records = [
            record(digest=paper.figure_6(blanks).digest, cx=1, p_accept=p_accept)
            for blanks in paper.FIGURE_8
        ]
        return [c for c in seidel.findings(records).claims if "is detected" in c.claim]

    assert [claim.cause for claim in detections(0.7)] == [None] + ["paper"] * 8
    assert {claim.cause for claim in detections(0.1)} == {"unexplained"}
    # With 9 blanks the walk never reaches a solution, so the control is p_accept itself.
    assert "unmarked it is 0.849316" in detections(0.7)[-1].note


def test_the_diffuser_s_count_can_fail():
    for cx, verdict in ((38, "reproduced"), (76, "differs")):
        both = [{"depth": 4, "heights": heights} for heights in ("even", "odd")]
        found = verdicts(*(record("qrisp-diffuser", options=options, cx=cx) for options in both))
        assert found["A controlled diffuser of a binary tree takes 6n + 14 CX, n = 4"][0] == verdict


def test_figure_3_fails_on_a_walk_that_stalls():
    real = record_of("walk-trace", paper.FIGURE_3)
    stalled = real.details | {"amplitudes": real.details["amplitudes"][:1] * 4}
    for details, verdict in ((real.details, "reproduced"), (stalled, "differs")):
        found = verdicts(real.model_copy(update={"details": details}))
        assert [v for claim, (v, _) in found.items() if claim.startswith("Figure 3")] == [verdict]


def boards(unsolvable, count=20):
    """`unsolvable` has their p_accept for each precision."""
    return [
        record(
            family="sudoku",
            backend="exact",
            options=OPTIONS | {"precision": precision},
            parameters={"size": 4},
            variables=9,
            seed=seed,
            answer="sat",
            correct=solvable,
            p_accept=0.5 if solvable else p_accept,
        )
        for precision, p_accept in unsolvable.items()
        for solvable in (True, False)
        for seed in range(count)
    ]


def beyond(records):
    return [result for claim, result in verdicts(*records).items() if claim.startswith("Beyond")]


def test_the_least_precision_must_separate_from_there_on():
    found = beyond(boards({3: 0.8, 4: 0.2, 5: 0.4, 6: 0.1, 7: 0.05}, count=1))
    assert found == [("differs", 1), ("differs", 6)]


def test_precision_3_passes_only_if_it_was_tried_on_enough_boards():
    assert beyond(boards({3: 0.1})) == [("reproduced", 0), ("reproduced", 3)]
    assert beyond(boards({3: 0.1}, count=19)) == [("not-run", 0), ("not-run", 3)]
    assert beyond(boards({6: 0.1})) == [("not-run", None)] * 2


def test_the_headline_compares_both_circuits_at_a_precision_that_decides():
    def counted(circuit, precision, cx):
        options = {"circuit": circuit, "precision": precision, "layout": "narrow", "savings": "all"}
        return record(options=OPTIONS | options, digest=paper.figure_6(9).digest, cx=cx, qubits=1)

    def boasts(*records):
        return [line for line in seidel.findings(records).headlines if line.startswith(WE_BEAT_IT)]

    lean, qrisp, deciding = counted("lean", 6, 12), counted("qrisp", 6, 89), boards({6: 0.1})
    (line,) = boasts(lean, qrisp, *deciding)
    assert line.endswith("12 CX, and Qrisp's 1 and 89.")
    assert not boasts(lean, qrisp, *boards({6: 0.5}))
    assert not boasts(lean, counted("qrisp", 3, 89), *deciding)
    assert not boasts(lean, counted("qrisp", 6, 11), *deciding)
