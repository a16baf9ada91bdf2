import math
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import And, Phase, X, cx, h, pattern, ry
from qcsp.circuits.gateset.tally import tally
from qcsp.costs.campbell.counted import AsCampbellPrices
from qcsp.costs.campbell.factory import t_spacetime, toffoli_spacetime
from qcsp.costs.campbell.gates import Cost, GateSet
from qcsp.costs.campbell.grover import SatOracle
from qcsp.costs.campbell.regime import REGIMES
from qcsp.papers.campbell.scenarios import BY_TABLE


def least_distance(locations, rate, tolerance):
    return next(
        d for d in range(1, 999) if locations * d * (100 * rate) ** ((d + 1) / 2) <= tolerance
    )


def distilling(tolerance, rate, copies):
    if tolerance >= rate:
        return 0
    d = least_distance(250, rate, tolerance)
    return copies * 1000 * d * d * (d - 1) + distilling(
        (tolerance / 36) ** (1 / 3), rate, 15 * copies
    )


@given(st.integers(3, 40), st.sampled_from([1e-3, 1e-4, 1e-5, 3e-4]))
def test_the_factories_agree_with_the_algorithms_in_plain_floats(exponent, rate):
    tolerance, gates = 1 / (3 * 10**exponent), Decimal(10) ** exponent
    d = least_distance(99, rate, tolerance)
    toffoli = 44 * 9 * d * d * (d - 1) + distilling(math.sqrt(tolerance / 28), rate, 8)
    assert toffoli_spacetime(gates, rate) == toffoli
    assert t_spacetime(gates, rate) == distilling(tolerance, rate, 1)


@given(st.integers(3, 15), st.integers(3, 10**6))
def test_the_oracle_s_depth_is_the_text_s_closed_form(k, m):
    expected = 4 * math.ceil(math.log2(k) - 1) + 2 * math.ceil(math.log2(m) - 1) + 3
    assert SatOracle(k, 50, m).total.depth == expected


def test_the_adder_has_the_depth_that_the_text_quotes():
    assert GateSet().adder(10).depth == 8
    assert GateSet(controlled=True).increment().depth == 3 * 14 + 3


@pytest.mark.parametrize("table", BY_TABLE)
def test_the_largest_instance_fits_in_a_day_and_the_next_does_not(table):
    scenario, regime = BY_TABLE[table], REGIMES["plausible"]
    n = scenario.largest_in_a_day(regime)
    assert scenario.workload(n).seconds(regime) <= 86_400 < scenario.workload(n + 1).seconds(regime)


def test_our_circuits_are_priced_along_their_longest_path():
    side_by_side = [And(2, pattern([0, 1], 3)), X(5, pattern([3, 4], 0)), h(0), cx(2, 5)]
    after = [Phase(pattern(range(5), 0)), ry(0, math.pi / 4), ry(0, 0.1)]
    rotation = 1.15 * 20 + 9.2
    assert tally([Block(side_by_side + after)], AsCampbellPrices(20)) == Cost(
        1 + 3 + 1 + rotation, 2 + 3 + 1 + rotation
    )


def test_a_sign_on_three_qubits_is_one_toffoli():
    assert tally([Block([Phase(pattern(range(3), 7))])], AsCampbellPrices(20)) == Cost(1, 1)
