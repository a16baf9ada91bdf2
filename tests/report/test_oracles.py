from qcsp import Record
from qcsp.report.figures import render
from qcsp.report.oracles import race


def run(instance, oracle, qubits, cx, check="proved"):
    sizes = {"oracle_qubits": qubits, "oracle_cx": cx, "circuit_check": check}
    return Record(
        method="grover", seed=1, status="ok", instance=instance, options={"oracle": oracle}, **sizes
    )


RECORDS = [
    *(
        run("a", "narrow", 10, 400),
        run("a", "flags", 20, 100),
        run("a", "my.py:f", 20, 200, "tested"),
    ),
    *(run("b", "narrow", 10, 900), run("b", "flags", 40, 100), run("b", "my.py:f", 10, 800)),
    run("b", "list.qasm", 5, 5),
    run("c", "narrow", 1, 1),
]


def test_the_unbeaten_ones():
    found = race("e", RECORDS)
    unbeaten = {(row[0], row[1]) for row in found.each.rows if row[5]}
    assert unbeaten == {("a", "narrow"), ("a", "flags"), ("b", "list.qasm")}
    styles = {trace.label: trace.style for trace in found.figure.panels[1].series}
    assert (styles["my.py:f (tested)"], styles["flags (proved)"]) == ("hollow", "points")
    assert b"<svg" in render(found.figure, ["svg"])["svg"]


def test_only_builders_are_ranked():
    assert race("e", RECORDS).builders.rows == [
        ["flags", 1, 2.83, 2, 2],
        ["my.py:f", 4, 1.41, 1, 1],
        ["narrow", 6, 1, 1, 2],
    ]


def test_one_oracle_is_no_race():
    assert race("e", RECORDS[-1:]) is None
