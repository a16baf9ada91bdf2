"""What holds for the claims of every paper."""

from dataclasses import replace

import pytest
from support.records import record_of

from qcsp.analysis.findings import filed, judged
from qcsp.problems.families import generate
from qcsp.report.catalogue import check_papers

PAPERS = ("seidel", "nacar", "campbell", "booth", "boulebnane")


@pytest.fixture(scope="module")
def unrelated():
    """A user's own run: the papers' methods, on instances that no paper has."""
    recipes = [("sat", {"k": 3, "n": n}) for n in (5, 6, 7)] + [
        ("colouring", {"n": 4, "colours": 3})
    ]
    methods = ("maple", "backtrack", "cp", "grover", "walk-detect", "walk-find", "walksat")
    records = [
        record_of(method, generate(family, recipe, 1), experiment="mine", parameters=recipe)
        for family, recipe in recipes
        for method in methods
    ]
    return {paper.key: paper.findings.claims for paper in check_papers(records, {})}


def test_no_paper_is_left_out(unrelated):
    assert {paper for paper, claims in unrelated.items() if claims} == set(PAPERS)


@pytest.mark.parametrize("paper", PAPERS)
def test_unrelated_instances_measure_nothing(unrelated, paper):
    verdicts = {claim.verdict for claim in unrelated[paper] if claim.basis != "recomputed"}
    assert verdicts == {"not-run"}


@pytest.mark.parametrize("paper", PAPERS)
def test_what_is_recomputed_rests_on_no_record_and_is_always_judged(unrelated, paper):
    recomputed = [claim for claim in unrelated[paper] if claim.basis == "recomputed"]
    assert not [claim for claim in recomputed if claim.records or claim.verdict == "not-run"]


@pytest.mark.parametrize("paper", PAPERS)
def test_names_are_unique_as_compare_needs(unrelated, paper):
    assert len({claim.claim for claim in unrelated[paper]}) == len(unrelated[paper])


def test_a_difference_has_a_cause_and_nothing_else_has():
    claims = [judged("x", 1, 1, holds, "", []) for holds in (True, False)]
    assert [claim.cause for claim in claims] == [None, "unexplained"]
    agrees, differs = filed(claims, cause="paper")
    assert (agrees.cause, differs.cause) == (None, "paper")
    assert replace(differs, verdict="not-run").cause is None
