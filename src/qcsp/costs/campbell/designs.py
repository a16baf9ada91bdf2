"""An instance in Campbell's model: counted from our circuits, and from the paper's formulas."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from math import prod
from typing import Literal

from qcsp.circuits.amplification.amplifier import Amplifier, Iteration
from qcsp.circuits.amplification.oracle import OracleStyle
from qcsp.circuits.gateset.tally import tally
from qcsp.circuits.walks.estimation import controlled_step
from qcsp.core.errors import Unsupported
from qcsp.core.numbers import log2
from qcsp.costs.algorithms import BACKTRACKING, GROVER, grover_iterations
from qcsp.costs.campbell import grover
from qcsp.costs.campbell.backtracking import Detection
from qcsp.costs.campbell.counted import AsCampbellPrices
from qcsp.costs.campbell.regime import Regime
from qcsp.costs.campbell.walk_step import ColouringReflection, SatReflection
from qcsp.costs.campbell.workload import Workload
from qcsp.costs.walks import Walks
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.sat.formula import Formula
from qcsp.trees.size import TreeSize

COUNTED, PAPER = "counted from our circuit", "from the paper's formulas"

# Above this a formula's circuits take most of a minute to build, and the formulas cover it anyway.
_MOST_LITERALS_TO_COUNT = 100_000


@dataclass(frozen=True)
class RegimeCost:
    """One design in one of Campbell's regimes, modelled for a failure probability of 0.1."""

    algorithm: str
    basis: str
    regime: str
    logical_qubits: int
    toffoli_count: Decimal
    t_depth: Decimal
    factory_qubits: Decimal
    seconds: Decimal
    seconds_with_decoding: Decimal
    """The run time plus the processor time of the decoder."""


@dataclass(frozen=True)
class CampbellDesign:
    algorithm: str
    basis: str
    workload: Workload

    def cost(self, name: str, regime: Regime) -> RegimeCost:
        work = self.workload
        return RegimeCost(
            algorithm=self.algorithm,
            basis=self.basis,
            regime=name,
            logical_qubits=work.logical_qubits,
            toffoli_count=work.count,
            t_depth=work.depth,
            factory_qubits=work.factory_qubits(regime),
            seconds=work.seconds(regime),
            seconds_with_decoding=work.seconds(regime) + work.decoding_seconds(regime),
        )


class CampbellDesigns:
    def __init__(self, walks: Walks) -> None:
        self._walks, instance = walks, walks.instance
        self.trees: dict[str, TreeSize] = {}
        self.notes: list[str] = []
        self.found: list[CampbellDesign] = []
        parts = [self._paper, self._our_grover, self._our_walk]
        if (
            isinstance(instance, Formula)
            and sum(map(len, instance.clauses)) > _MOST_LITERALS_TO_COUNT
        ):
            self.notes.append(
                f"our circuits are not built for over {_MOST_LITERALS_TO_COUNT:,} literals"
            )
            parts = parts[:1]
        for part in parts:
            try:
                self.found += part()
            except Unsupported as reason:
                self.notes.append(str(reason))
        self.found.sort(key=lambda design: (design.algorithm != GROVER, design.basis))

    def _nodes(self, kind: Literal["plain", "dsatur"]) -> Decimal:
        name = f"order={self._walks.order if kind == 'plain' else kind}"
        if name not in self.trees:
            self.trees[name] = self._walks.careful_size(kind)
            if not self.trees[name].exact:
                self.notes.append(
                    f"sampling misses rare deep branches, so the tree for {name}, and the cost of "
                    "backtracking, may be far larger"
                )
        return self.trees[name].nodes

    def _our_grover(self) -> Iterator[CampbellDesign]:
        model = self._walks.instance.model
        iterations = grover_iterations(
            prod((Decimal(len(d)) for d in model.domains), start=Decimal(1))
        )
        amplifier = Amplifier(model, OracleStyle("low-depth", "registers"), with_flag=False)
        self._walks.require(amplifier.promises)
        circuit = amplifier.circuit(lambda: [Iteration()], 1, measure_flag=False)
        cost = tally(circuit.blocks[1:], AsCampbellPrices(log2(iterations)))
        yield CampbellDesign(GROVER, COUNTED, Workload.of(cost, iterations, circuit.qubits))

    def _our_walk(self) -> Iterator[CampbellDesign]:
        self._nodes("plain")
        plan = self._walks.plan("plain")
        # Folding the sum halves the steps. Each phase qubit has a rung of the ladder beside it.
        steps = Decimal(2) ** (plan.precision - 1)
        circuit = controlled_step(step := self._walks.step("plain", wide=True))
        self._walks.require([step.promise(self._walks.search("plain"))])
        cost = tally(circuit.blocks, AsCampbellPrices(log2(steps)))
        qubits = circuit.qubits + 2 * plan.precision
        yield CampbellDesign(
            BACKTRACKING, COUNTED, Workload.of(cost, steps, qubits, plan.vote.repetitions)
        )

    def _paper(self) -> Iterator[CampbellDesign]:
        instance = self._walks.instance
        if isinstance(instance, Formula) and instance.variables:
            n, m = instance.variables, len(instance.clauses)
            k = max(map(len, instance.clauses), default=0)
            yield CampbellDesign(GROVER, PAPER, grover.SatOracle(k, n, m).search())
            nodes = self._nodes("plain") * Decimal(SatReflection.TREE_GROWTH)
            yield CampbellDesign(
                BACKTRACKING, PAPER, Detection(nodes, n).workload(SatReflection, m, k)
            )
        elif isinstance(instance, Graph) and instance.colours:
            nodes = self._nodes("dsatur")
            detection = Detection(nodes, instance.vertices)
            work = detection.workload(ColouringReflection, len(instance.edges), instance.colours)
            yield CampbellDesign(BACKTRACKING, PAPER, work)
        else:
            self.notes.append("the paper's formulas cover only SAT and colouring")
