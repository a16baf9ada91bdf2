"""Between two revisions of a workspace, a task that was edited is judged against its old self."""

import pytest

import qcsp
from qcsp.backends.logbook import NOT_RUN
from qcsp.commands.comparison.changes import Thresholds
from qcsp.commands.comparison.records import compare_records

OLD = {
    **{"instance": "a.cnf", "method": "grover", "seed": 1, "status": "ok", "task": "t"},
    **{"digest": "d", "answer": "sat", "correct": True, "p_success": 0.9, "cx": 100},
    **{"options": {"oracle": "flags"}, "details": {"solutions": 2}},
}
KEPT = OLD | {"instance": "kept", "task": "kept"}
EDITED, OPTION = ("the instance changed", False), ("options", False)
GONE_AND_NEW = {("task", True), ("a new task", False)}


def changes(before, after):
    sides = ([qcsp.Record(**row) for row in (*side, KEPT)] for side in (before, after))
    found = compare_records(*sides, Thresholds(), False, edits=True)
    return {(change.what, change.regression) for change in found.changes}


@pytest.mark.parametrize(
    ("edit", "found"),
    [
        ({"digest": "e", "cx": 90}, {EDITED, ("cx", False)}),
        ({"digest": "e", "cx": 110}, {EDITED, ("cx", True)}),
        ({"digest": "e", "p_success": 0.5}, {EDITED, ("p_success", True)}),
        ({"digest": "e", "details": {"solutions": 3}}, {EDITED, ("solutions", False)}),
        ({"digest": "e", "status": "timeout"}, {EDITED, ("status", True)}),
        ({"digest": "e", "status": "unsupported", "message": NOT_RUN}, {EDITED, ("status", False)}),
        ({"digest": "e", "answer": "unsat", "p_success": 0}, {EDITED, ("answer", False)}),
        ({"digest": "e", "answer": "unsat", "correct": False}, {EDITED, ("wrong answer", True)}),
        ({"options": {"oracle": "narrow"}, "cx": 200}, {OPTION, ("cx", True)}),
        ({"options": {"sizes": False}, "cx": None}, {OPTION, ("cx", False)}),
        ({"method": "pi3"}, GONE_AND_NEW),
        ({"backend": "aer"}, GONE_AND_NEW),
        ({"instance": "b.cnf", "digest": "e"}, GONE_AND_NEW),
    ],
)
def test_an_edit_is_judged_by_its_effect(edit, found):
    assert changes([OLD], [OLD | {"task": "u"} | edit]) == found


def test_another_random_instance_is_no_edit():
    drawn = OLD | {"parameters": {"n": 8}}
    assert changes([drawn], [drawn | {"task": "u", "digest": "e", "cx": 101}]) == GONE_AND_NEW


def test_a_sweep_is_matched_by_its_options():
    def sweep(digest, *iterations):
        return [
            OLD | {"task": f"{digest}{i}", "digest": digest, "options": {"iterations": i}, "cx": i}
            for i in iterations
        ]

    assert changes(sweep("d", 1, 2), sweep("e", 3, 2, 1)) == {EDITED, ("a new task", False)}


def test_a_renamed_file_is_the_same_and_an_edited_copy_is_an_edit():
    assert changes([OLD], [OLD | {"instance": "b.cnf", "experiment": "renamed"}]) == set()
    copy = OLD | {"instance": "copy.cnf"}
    edited = copy | {"task": "u", "digest": "e", "cx": 110}
    assert changes([OLD, copy], [OLD, edited]) == {EDITED, ("cx", True)}
