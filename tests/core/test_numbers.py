from decimal import Decimal

import pytest

from qcsp.core.numbers import duration, number, probability, real, significant


@pytest.mark.parametrize(
    ("written", "text"),
    [
        (number(999_999), "999,999"),
        (number(1_234_567), "1.23e6"),
        (number(-(10**10) - 5 * 10**7, 10**10, digits=4), "-1.005e10"),
        (number(10**400), "1.00e400"),
        (real(1.5e-7), "1.5e-7"),
        (real(1e100), "1e100"),
        (probability(0.9996), ">0.999"),
        (probability(1.0), "1"),
        (duration(0.0123), "12.3 ms"),
        (duration(Decimal(31_557_600 * 9440)), "9,440 years"),
        (significant(Decimal("123456.7")), 123000.0),
    ],
)
def test_a_number_as_it_is_written(written, text):
    assert written == text
