import pytest
from support.records import record_of
from support.running import INSTANCES

import qcsp
from qcsp.harness.records.record import Record
from qcsp.papers import nacar
from qcsp.papers.nacar import comparison, curves
from qcsp.papers.published import nacar as paper
from qcsp.problems import families


def test_the_shipped_puzzles_are_the_thesis_s():
    for name, total in (("figure-4-14", 2), ("all-sums-7", 7)):
        assert families.read(INSTANCES / f"kakuro/nacar-{name}.kakuro") == [
            paper.figure_4_14(total)
        ]


def test_the_formulas_give_the_thesis_s_figures_but_for_mizel_s_scaling():
    differing = [claim.claim for claim in nacar.findings([]).claims if claim.verdict == "differs"]
    assert [claim[:11] for claim in differing] == ["Section 3.6"]


def record(method, total=2, options=None, **fields):
    options = {"rules": "relaxed", "bits": 3} | (options or {})
    fixed = {"backend": "exact", "seed": 1, "status": "ok", "task": repr((method, options))}
    digest = paper.figure_4_14(total).digest
    return Record(method=method, digest=digest, options=options, **fixed, **fields)


def measured(factor, less_success):
    """Every measured claim, on the thesis's counts times `factor` and its rates less something."""
    records = [
        record(
            method,
            options={"adder": "qft", "sums": "in-place", "oracle": "narrow"},
            queries=paper.ITERATIONS[method],
            p_success=successes / paper.SHOTS - less_success,
            **{"shots": 100, "details": {"successes": 94}, "cx": 1, "qubits": 17 * factor},
        )
        for method, successes in paper.SUCCESSES.items()
    ]
    records.append(record("backtrack", 7, {"until": "end"}, details={"solutions": 7 * factor}))
    records += [
        record("adder-size", options={"adder": adder, "bits": bits}, cx=bits ** (power * factor))
        for adder, power in paper.ADDER_EXPONENT.items()
        for bits in (16, 32)
    ]
    return [claim for claim in nacar.findings(records).claims if claim.basis == "measured"]


@pytest.mark.parametrize(
    ("factor", "less_success", "verdict"), [(1, 0.003, "reproduced"), (2, 0.02, "differs")]
)
def test_every_measured_claim_can_pass_and_can_fail(factor, less_success, verdict):
    assert [claim.verdict for claim in measured(factor, less_success)] == [verdict] * 7


def test_our_own_rate_has_no_say_in_the_tolerance():
    assert measured(1, 0)[0].tolerance == measured(1, 0.4)[0].tolerance


def test_grover_in_partial_diffusion_s_place_fails_figure_3_2(monkeypatch):
    monkeypatch.setattr(curves, "partial_diffusion_success", curves.grover_success)
    assert curves.figures().claims[1].verdict == "differs"


def test_the_cost_of_a_solution_is_that_of_a_run_over_its_success():
    formula = qcsp.generate("sat", options={"n": 5, "kind": "solvable"})
    exact = [record_of(name, formula, correct=True) for name in comparison.METHODS]
    exact[0] = exact[0].model_copy(update={"p_success": 0.25})
    counted = [
        run.model_copy(update={"backend": "count", "cx": 100, "task": run.method}) for run in exact
    ]
    assert comparison.six_methods(exact + counted).tables[0].rows[0][-2:] == [100, 400]
