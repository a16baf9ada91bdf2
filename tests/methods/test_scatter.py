"""walk-detect with detector=scatter, and what the walks say that a verdict takes."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support.instances import formulas, solutions, tiny_instances
from support.running import INSTANCES, outcome

import qcsp
from qcsp import generate, read
from qcsp.core.errors import OptionError

TREES = st.sampled_from(["plain", "padded", "cover"])
LAYOUTS = st.sampled_from(["narrow", "wide"])
PIGEONS = INSTANCES / "sat/pigeonhole-4-in-3.cnf"


def scatter(instance, backend=None, **options):
    return outcome("walk-detect", instance, backend, detector="scatter", **options)


@settings(max_examples=15)
@given(tiny_instances, TREES)
def test_it_is_right_as_often_as_it_promises(instance, tree):
    found = scatter(instance, tree=tree)
    assert found.guarantee
    assert abs(found.p_says_sat - bool(solutions(instance))) <= 0.001


@pytest.mark.slow
@settings(max_examples=25)
@given(tiny_instances, TREES, LAYOUTS)
def test_the_whole_circuit_and_its_reused_reflections_agree_with_exact(instance, tree, layout):
    options = {"tree": tree, "layout": layout, "delta": 0.2}
    exact = scatter(instance, **options)
    assume(exact.queries < 100)
    for counter in ("simulated", "summed"):
        gates = scatter(instance, "sparse", counter=counter, **options)
        assert gates.p_accept == pytest.approx(exact.p_accept, abs=1e-9)


@pytest.mark.slow
def test_so_does_a_packet_whose_stairs_are_wider_than_a_bin():
    (formula,) = read(INSTANCES / "sat/smallest.cnf")
    exact = scatter(formula, tree_bound=300)
    assert exact.details["bins"] > 128
    gates = scatter(formula, "sparse", tree_bound=300, counter="simulated")
    assert gates.p_accept == pytest.approx(exact.p_accept, abs=1e-9)


@pytest.mark.slow
@settings(max_examples=4)
@given(formulas(2))
def test_the_u3_cx_circuit_with_its_relative_phases_agrees_on_aer(formula):
    gates = scatter(formula, "aer-mps", delta=0.2)
    assert gates.p_accept == pytest.approx(scatter(formula, delta=0.2).p_accept, abs=1e-6)


def test_a_bound_that_is_too_low_or_too_few_shots_lose_the_guarantee():
    (formula,) = read(PIGEONS)
    for options, cause in (
        ({"tree_bound": 5}, "true tree_bound"),
        ({"shots": 1, "delta": 1e-9}, "few"),
    ):
        found = scatter(formula, **options)
        assert (found.guarantee, found.to_verdict, cause in found.message) == (False, None, True)


@pytest.mark.parametrize("option", [{"precision": 3}, {"circuit": "qrisp"}, {"root_weight": 2}])
def test_phase_estimation_s_options_are_refused(option):
    with pytest.raises(OptionError, match="is for detector=phase"):
        scatter(generate("sat"), **option)


@pytest.mark.slow
def test_a_detection_s_verdict_takes_what_it_ran_and_scattering_takes_less():
    found = {}
    for detector in ("phase", "scatter"):
        options = {"tree": "cover", "detector": detector}
        (record,) = qcsp.solve(PIGEONS, "walk-detect", options=options)
        assert (record.correct, record.circuit_check) == (True, "proved")
        assert record.verdict_toffoli == record.total_toffoli
        found[detector] = record.verdict_toffoli
    assert found["scatter"] < found["phase"]


def test_finding_takes_a_mean_over_searches_and_only_with_the_guarantee():
    (formula,) = read(INSTANCES / "sat/random-3sat-14.cnf")
    found = outcome("walk-find", formula, tree="cover")
    first, *others = found.to_verdict.samples
    assert first == found.runs
    assert len(set(map(tuple, others))) > 1
    assert outcome("walk-find", formula, tree="cover", precision=2).to_verdict is None
    refuted = outcome("walk-find", read(PIGEONS)[0], tree="cover")
    assert refuted.to_verdict.samples == [refuted.runs]


def test_what_is_classical_is_said():
    (board,) = read(INSTANCES / "sudoku/booth-figure-1.sdk")
    found = outcome("walk-find", board, tree="cover")
    assert f"{found.details['unmeasured_moves']} of 64 levels" in found.classical_part
    triangle = qcsp.read(INSTANCES / "colouring/triangle.col", options={"colours": 2})[0]
    for method in ("walk-detect", "walk-find"):
        assert "at the root" in outcome(method, triangle, tree="cover").classical_part
        assert outcome(method, read(PIGEONS)[0], tree="cover").classical_part is None
