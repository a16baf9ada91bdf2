"""RC2 against brute force."""

import pytest
from support.programs import FORMATS, drawn

from qcsp import run_method
from qcsp.problems import families
from qcsp.problems.reading.source import Source


@pytest.mark.parametrize("ending", FORMATS)
def test_it_finds_the_optimum_of_a_random_file_or_that_there_is_none(ending):
    verdicts = set()
    for seed in range(60):
        text, answers, maximises = drawn(ending, seed)
        source = Source(f"drawn{ending}", text)
        [instance] = families.parse(source, families.family_of(source), {})
        outcome = run_method(instance, "rc2")
        verdicts.add(outcome.answer)
        assert outcome.answer == ("sat" if answers else "unsat")
        if answers:
            found = answers[tuple(instance.solution(outcome.values))]
            assert found == (max if maximises else min)(answers.values()), text
    assert verdicts == {"sat", "unsat"}
