"""What the walks that are told their tree's size share: the tree, and the account of their setup."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.backends.devices.names import on_device
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.core.numbers import number
from qcsp.methods.base import Circuits, Context, Outcome, ToVerdict
from qcsp.methods.trees import AT_THE_ROOT
from qcsp.methods.walks.circuits import for_its_circuit
from qcsp.methods.walks.declared import WalkDetails, WalkOptions
from qcsp.methods.walks.foresight import Foresight, deadline_for
from qcsp.problems.instance import Instance
from qcsp.quantum.walks.detection import Vote
from qcsp.trees.size import TreeSize, tree_size
from qcsp.trees.tree import Tree

REUSED_EVIDENCE = (
    "reflections simulated gate by gate, once on each basis state reached, and reused; "
    "the counter summed analytically"
)


class SizedWalk(ABC):
    def __init__(self, instance: Instance, options: WalkOptions, context: Context) -> None:
        self.options, self.search = for_its_circuit(instance, options, context)
        self.context, self.deadline = context, deadline_for(options, context)

    @abstractmethod
    def _reflections_for(self, nodes: int) -> int:
        """How many the simulation applies to a tree of this size."""

    @abstractmethod
    def _doubt_at(self, nodes: int) -> str | None:
        """Why it might fail more often than it may, on a tree of this size."""

    @property
    @abstractmethod
    def _needs_size(self) -> bool: ...

    @property
    @abstractmethod
    def sums_counter(self) -> bool: ...

    @property
    @abstractmethod
    def details(self) -> WalkDetails: ...

    @cached_property
    def size(self) -> TreeSize:
        backend, precision = self.context.backend, self.options.precision
        # A short walk at gate level sees only the top of the tree, however large the rest is.
        stays_shallow = backend != EXACT and precision and 2**precision <= self.search.depth
        if backend == COUNT or on_device(backend) or stays_shallow:
            return tree_size(self.search, seed=0)
        foresight = Foresight(
            self.search, self.options, self._reflections_for, self.context, self.deadline
        )
        return TreeSize(Decimal(foresight.nodes()))

    @property
    def size_note(self) -> str | None:
        nodes = number(self.size.nodes)
        return None if self.size.exact else f"the tree's size is estimated, at {nodes} nodes"

    @cached_property
    def tree(self) -> Tree:
        nodes = int(self.size.nodes) if self.size.exact else None
        return self.search.tree(self.context.memory_mb, nodes)

    def _details(self, precision: int, root_weight: float, vote: Vote) -> WalkDetails:
        details = WalkDetails(
            tree_depth=self.search.depth,
            precision=precision,
            root_weight=root_weight,
            repetitions=vote.repetitions,
            threshold=vote.threshold,
        )
        if not self.size.exact:
            details["estimated_nodes"] = int(self.size.nodes)
        return details

    def account(self) -> Outcome:
        """How the walk was set up. What it found is still to be filled in."""
        size = self.size
        nodes = int(size.nodes) if size.exact else self.options.tree_bound
        doubt = (
            self._doubt_at(nodes) if nodes else f"{self.size_note}; give tree_bound to vouch for it"
        )
        handed = "the tree's size" if size.exact else "an estimate of the tree's size"
        return Outcome(
            nodes=int(size.nodes) if size.exact else None,
            guarantee=not doubt,
            message=doubt and f"no guarantee: {doubt}",
            given=(handed,) if self._needs_size else (),
            evidence=REUSED_EVIDENCE if self.sums_counter else None,
            resolved=self.options.resolved,
            details=self.details,
            classical_part=AT_THE_ROOT if size.nodes == 1 else None,
        )

    def unrun(self, with_shots: Iterable[tuple[Circuit, int]], *, decides: bool) -> Circuits:
        """For a task that did not get to its end. It `decides` if these circuits are all it runs."""
        account = self.account()
        reach_verdict = decides and bool(account.guarantee)
        return Circuits(with_shots, account.details, self.size_note, account.nodes, reach_verdict)


def with_its_verdict(outcome: Outcome) -> Outcome:
    """For a run whose circuits are fixed in advance."""
    verdict = ToVerdict.computed(outcome.runs) if outcome.guarantee else None
    return replace(outcome, to_verdict=verdict)
