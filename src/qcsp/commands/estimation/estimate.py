"""`qcsp estimate`."""

import decimal
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from qcsp.commands.check import check_in_a_worker
from qcsp.commands.estimation.baselines import baselines
from qcsp.commands.estimation.joining import Joined, joined, variants
from qcsp.commands.estimation.result import Estimate
from qcsp.commands.rank import Joining
from qcsp.core.errors import CIRCUIT_IS_WRONG, InputError, WrongCircuit
from qcsp.core.options import parse_options
from qcsp.costs.campbell.designs import CampbellDesigns
from qcsp.costs.campbell.regime import REGIMES, Regime
from qcsp.costs.machine.machine import MACHINES, Machine
from qcsp.costs.machine.quotes import trade_off
from qcsp.harness.one_off import DEFAULT_SECONDS, File, Settings, limits_of, questions_in
from qcsp.harness.planning.config import Config, ConfigFile
from qcsp.harness.planning.expand import Named
from qcsp.harness.planning.task import DEFAULT_MEMORY_MB, Limits
from qcsp.harness.records.record import Record
from qcsp.harness.running.grading import Grader
from qcsp.harness.running.supervisor import Runner
from qcsp.harness.running.worker import Failure
from qcsp.methods.entrants import SECONDS_EACH
from qcsp.methods.estimate.declared import EstimateOptions, with_machines
from qcsp.methods.estimate.method import NO_OWN_ORACLE, designs_for, walks_for


def estimate(
    file: File,
    *,
    options: Settings | None = None,
    family: str | None = None,
    config: File | None = None,
    seed: int = 1,
    timeout: float = 10,
    campbell: bool = True,
    delta: float | None = None,
    methods: Sequence[Joining] = (),
) -> list[Estimate]:
    """One estimate for each question in the file.

    `timeout` is for each classical baseline, and `config` names a config whose `machines` and
    `regimes` to add. Without `campbell`, or with an objective, `costs` is left empty. `delta` is
    the chance of a wrong `unsat` or optimum, and is short for the option of that name. `methods`
    join the entrants, as in `rank`.
    """
    questions, given = questions_in(file, family, options, seed, "estimate", EstimateOptions)
    if delta is not None:
        if any(key.lower() == "delta" for key in given):
            raise InputError("delta is given twice: by itself, and among the options")
        given = {**given, "delta": delta}
    own = ConfigFile.load(Path(config)).config if config else Config.model_validate({})
    chosen = parse_options(EstimateOptions, with_machines(given, own.machines), "estimate")
    limits = limits_of(timeout, DEFAULT_MEMORY_MB)
    questions = _posed(questions, limits)
    patient = limits_of(DEFAULT_SECONDS, DEFAULT_MEMORY_MB)
    for named in questions if chosen.users_oracle else ():
        if named.subject.load().model.objective:
            raise InputError(NO_OWN_ORACLE, named.source)
        # In a worker first, so that a file that takes all the memory ends as a clear error.
        found = check_in_a_worker(named, str(chosen.oracle), chosen, patient)
        if found.verdict == "wrong":
            raise WrongCircuit(f"{chosen.oracle}: {CIRCUIT_IS_WRONG}: {found.summary}")
    entered = variants(methods, questions[0].subject.family, chosen.delta, str(Path.cwd()))
    each = limits_of(max(timeout, SECONDS_EACH), DEFAULT_MEMORY_MB)
    with Runner(chosen.named_machine) as runner:
        timed = [baselines(runner, named.subject, seed, limits) for named in questions]
        others = [joined(runner, entered, named.subject, seed, each) for named in questions]
    machines, regimes = MACHINES | own.machines, REGIMES | own.regimes if campbell else {}
    with decimal.localcontext(Emax=decimal.MAX_EMAX):
        return [
            _estimate(named, chosen, seed, machines, regimes, records, other)
            for named, records, other in zip(questions, timed, others, strict=True)
        ]


def _posed(questions: list[Named], limits: Limits) -> list[Named]:
    grader = Grader()
    try:
        return [replace(n, subject=grader.with_chi(n.subject, limits)) for n in questions]
    except Failure as failure:
        raise InputError(failure.message, questions[0].source) from None
    finally:
        grader.stop()


def _estimate(
    named: Named,
    options: EstimateOptions,
    seed: int,
    machines: Mapping[str, Machine],
    regimes: Mapping[str, Regime],
    records: list[Record],
    others: Joined,
) -> Estimate:
    subject, walks = named.subject, walks_for(named.subject.load(), options, seed)
    ours, (name, machine) = designs_for(walks, options), options.named_machine
    ours.found += others.designs
    ours.notes += others.notes
    every = {name: machine} | {key: each for key, each in machines.items() if key != name}
    found = Estimate(
        named.name,
        subject.family,
        subject.settings,
        trees={},
        costs=[],
        baselines=records + others.classical,
        notes=ours.notes,
        quotes=[design.on(*each) for each in every.items() for design in ours.found],
        walk_trees=ours.trees,
        trade_off=trade_off((d for d in ours.found if d.is_entrant), machine),
        error_budget=machine.error_budget,
        circuit_check=walks.check,
        delta=options.delta,
    )
    if not regimes:
        return found
    if walks.instance.model.objective:
        return replace(found, notes=[*ours.notes, "Campbell's model takes no objective"])
    paper = CampbellDesigns(walks)
    costs = [design.cost(*regime) for design in paper.found for regime in regimes.items()]
    notes = list(dict.fromkeys([*ours.notes, *paper.notes]))
    return replace(found, trees=paper.trees, costs=costs, notes=notes, circuit_check=walks.check)
