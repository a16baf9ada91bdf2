"""Chapter 4: the circuits, and their runs on the test Kakuro."""

import math
from collections.abc import Sequence

from qcsp.analysis.findings import (
    EXACT,
    WE_BEAT_IT,
    Figure,
    Findings,
    Panel,
    Table,
    Tolerance,
    Trace,
    compared,
    filed,
    not_run,
)
from qcsp.analysis.select import grouped, select, uncounted, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.amplification.declared import MizelDetails, ShotDetails
from qcsp.methods.classical.declared import BacktrackDetails
from qcsp.papers.published import nacar as paper

_SIMULATORS = ("exact", "sparse", "aer-mps", "aer")
_RELAXED = {"rules": "relaxed", "bits": 3}


def _on_the_kakuro(records: Sequence[Record], method: str) -> list[Record]:
    wanted = {"digest": paper.figure_4_14().digest, "queries": paper.ITERATIONS[method], **_RELAXED}
    return [r for r in select(records, method, **wanted) if r.options.get("schedule") != "cosine"]


def _stopped(records: Sequence[Record], method: str) -> list[Record]:
    wanted = {"digest": paper.figure_4_14().digest, "iterations": paper.ITERATIONS[method]}
    found = unfinished(records, method, **wanted, **_RELAXED)
    return [record for record in found if record.options.get("schedule") != "cosine"]


def sampled_rates(records: Sequence[Record]) -> Findings:
    result, rows = Findings(), []
    for method, successes in paper.SUCCESSES.items():
        claim = f"Section 4.6, {method}: successes in 2,048 shots"
        runs = [r for r in _on_the_kakuro(records, method) if r.backend in _SIMULATORS]
        if not runs:
            result.claims.append(not_run(claim, successes))
            continue
        record = max(runs, key=lambda r: _SIMULATORS.index(str(r.backend)))
        p = record.p_success or 0.0
        # From the thesis's own rate, so that ours has no say in it.
        deviation = math.sqrt(successes * (1 - successes / paper.SHOTS))
        noise = Tolerance(3 * deviation, "three standard deviations of the thesis's shot noise")
        ours = record.details_as(ShotDetails)["successes"]
        note = (
            f"2,048 × p_success, {record.evidence}; our own sample had {ours:,} of {record.shots:,}"
        )
        result.claims.append(
            compared(claim, successes, paper.SHOTS * p, noise, note=note, records=[record])
        )
        rows += [
            [
                *(method, r.queries, successes / paper.SHOTS, r.backend, r.p_success),
                *(
                    r.details_as(ShotDetails)["successes"] / (r.shots or 1),
                    *r.details_as(ShotDetails)["success_interval"],
                ),
                r.details_as(MizelDetails).get("p_flagged") if r.declares(MizelDetails) else None,
            ]
            for r in runs
            if r.shots == paper.SHOTS
        ]
    result.claims = filed(result.claims, "Section 4.6: the sampled success rates")
    if rows:
        columns = [
            "method",
            "iterations",
            "thesis, sampled",
            "backend",
            "p_success",
            "ours, sampled",
        ]
        columns += ["95% from", "95% to", "p_flagged"]
        caption = "Success on the test Kakuro. p_success is read from the state; samples have 2,048 shots."
        stopped = (r for method in paper.SUCCESSES for r in _stopped(records, method))
        table = Table("nacar-success", caption, columns, rows).with_unfinished(
            (r for r in stopped if r.backend in _SIMULATORS and r.options["shots"] == paper.SHOTS),
            lambda r: [
                r.method,
                r.options["iterations"],
                paper.SUCCESSES[r.method] / paper.SHOTS,
                r.backend,
            ],
        )
        result.tables.append(table)
    if agreeing := sum(claim.verdict == "reproduced" for claim in result.claims):
        result.headlines.append(
            f"{agreeing} of its 3 sampled success rates agree within shot noise."
        )
    return result


def shape(records: Sequence[Record]) -> Findings:
    sevens = select(
        records, "backtrack", digest=paper.figure_4_14(7).digest, until="end", **_RELAXED
    )
    circuits = [
        record
        for record in _on_the_kakuro(records, "grover")
        if record.cx and (record.options["adder"], record.options["sums"]) == ("qft", "in-place")
    ]
    most = compared(
        "Section 4.6: the most solutions of a Kakuro of this shape",
        paper.MOST_SOLUTIONS,
        sevens[0].details_as(BacktrackDetails)["solutions"] if sevens else None,
        EXACT,
        note="counted by backtracking, with all sums 7",
        cause="v1 fixes the rest, and each of its 8 values then works",
        records=sevens[:1],
    )
    qubits = compared(
        "Section 4.3: qubits with the QFT adder and sums in place",
        paper.QUBITS,
        circuits[0].qubits if circuits else None,
        EXACT,
        note="counted; ours are 12 for the values, 3 carries and 2 ancillas",
        cause="the oracle is our own",
        records=circuits[:1],
    )
    return Findings(filed([most], cause="paper") + filed([qubits], cause="ours"))


def adders(records: Sequence[Record]) -> Findings:
    sizes = sorted(select(records, "adder-size"), key=lambda record: int(record.options["bits"]))
    by_adder = grouped(sizes, lambda record: str(record.options["adder"]))
    result = Findings()
    for adder, exponent in paper.ADDER_EXPONENT.items():
        claim = f"Sections 4.1 and 4.2: the {adder} adder grows as this power of the bits"
        pair = by_adder.get(adder, [])[-2:]
        if len(pair) < 2:
            result.claims.append(not_run(claim, exponent, pair))
            continue
        (m, small), (n, large) = ((record.options["bits"], record.cx or 1) for record in pair)
        tolerance = Tolerance(0.5, "a whole exponent, which lower terms blur")
        note = f"the slope of log CX against log bits, counted at {m} and {n} bits"
        slope = math.log(large / small) / math.log(n / m)
        result.claims.append(compared(claim, exponent, slope, tolerance, note=note, records=pair))
    result.claims = filed(result.claims, "Sections 4.1 and 4.2: the growth of the adders")
    if by_adder:
        series = [
            Trace(adder, [r.options["bits"] for r in group], [r.cx or 1 for r in group])
            for adder, group in by_adder.items()
        ]
        panel = Panel("bits in each register", "CX gates", series, log_x=True, log_y=True)
        result.figures.append(Figure("nacar-adders", "One addition, counted in {U3, CX}.", [panel]))
    return result


def oracles(records: Sequence[Record]) -> Findings:
    keys = ("adder", "sums", "oracle")
    built = [record for record in _on_the_kakuro(records, "grover") if record.cx]
    by_style = grouped(built, lambda record: tuple(record.options[key] for key in keys))
    chosen = [
        max(group, key=lambda r: (r.p_success is not None, r.backend != "exact"))
        for group in by_style.values()
    ]
    chosen.sort(key=lambda record: record.cx or 0)
    if not chosen:
        return Findings()
    counts = ("qubits", "cx", "depth", "toffoli", "rotations", "p_success")
    table = Table(
        "nacar-oracles",
        f"24 Grover iterations on the test Kakuro, by oracle, counted in {{U3, CX}}. The thesis's own "
        f"circuit has {paper.QUBITS} qubits and {paper.GROVER_CX:,} CX.",
        [*keys, *counts],
        [[*(r.options[key] for key in keys), *(getattr(r, key) for key in counts)] for r in chosen],
    ).with_unfinished(
        [*_stopped(records, "grover"), *uncounted(_on_the_kakuro(records, "grover"))],
        lambda r: [r.options[key] for key in keys],
    )
    best = chosen[0]
    subject = f"{WE_BEAT_IT} our" if (best.cx or 0) < paper.GROVER_CX else "Our"
    headline = (
        f"{subject} best oracle runs its 24 Grover iterations in {best.cx:,} CX on {best.qubits} qubits; "
        f"the thesis's circuit takes {paper.GROVER_CX:,} on {paper.QUBITS}."
    )
    return Findings(tables=[table], headlines=[headline])
