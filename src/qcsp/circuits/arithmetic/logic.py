"""Boolean functions of qubits, each computed into an ancilla. Constants cost nothing."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import cast

from qcsp.circuits.gateset.gates import And, Control, Gate, X, conjugated, cx, inverse
from qcsp.circuits.gateset.workspace import Section

Bit = Control | bool


def negated(bit: Bit) -> Bit:
    return not bit if isinstance(bit, bool) else (bit[0], not bit[1])


def flips(target: int, *bits: Bit, exact: bool = False) -> list[Gate]:
    """Flip `target` where all of up to two bits hold."""
    controls = tuple(dict.fromkeys(bit for bit in bits if not isinstance(bit, bool)))
    if False in bits or len(dict(controls)) < len(controls):
        return []
    if len(controls) == 2 and not exact:
        return [And(target, (controls[0], controls[1]))]
    return [X(target, controls)]


@dataclass
class Logic:
    """A result is valid for as long as the qubits that it was computed from keep their values."""

    section: Section
    _products: dict[frozenset[Control], Control] = field(default_factory=dict)

    def sum_of(self, products: Iterable[Sequence[Bit]]) -> int:
        """A new qubit that holds the exclusive OR of products of up to two bits."""
        (target,) = self.section.take(1)
        self.section.add([gate for bits in products for gate in flips(target, *bits)])
        return target

    def parity(self, bits: Iterable[Bit]) -> Bit:
        listed = list(bits)
        odd, controls = listed.count(True) % 2, [b for b in listed if not isinstance(b, bool)]
        if not controls:
            return bool(odd)
        result = controls[0] if len(controls) == 1 else (self.sum_of(zip(controls)), True)
        return negated(result) if odd else result

    @contextmanager
    def briefly_parity(self, bits: Sequence[Bit]) -> Iterator[Bit]:
        """The parity on one of the bits' own qubits, which are distinct, and get their values back."""
        host = next((bit for bit in bits if not isinstance(bit, bool)), None)
        if host is None:
            yield self.parity(bits)
            return
        gates = [gate for bit in bits if bit != host for gate in flips(host[0], bit)]
        self.section.add(gates)
        yield host
        self.section.add(inverse(gates))

    def all_of(self, bits: Iterable[Bit]) -> Bit:
        """A balanced tree of ANDs, which shares those that it has already made."""
        listed = dict.fromkeys(bits)
        if False in listed or any(negated(bit) in listed for bit in listed if bit is not True):
            return False
        waiting = deque(bit for bit in listed if not isinstance(bit, bool))
        while len(waiting) > 1:
            pair = frozenset(both := (waiting.popleft(), waiting.popleft()))
            if pair not in self._products:
                self._products[pair] = (self.sum_of([both]), True)
            waiting.append(self._products[pair])
        return waiting[0] if waiting else True

    def any_of(self, bits: Iterable[Bit]) -> Bit:
        return negated(self.all_of(map(negated, bits)))

    def all_but_each(self, bits: Sequence[Bit], outside: Bit = True) -> list[Bit]:
        """For each bit, whether all the others hold: 3k − 6 ANDs for k bits."""
        if len(bits) < 2:
            return [outside] * len(bits)
        low, high = bits[: len(bits) // 2], bits[len(bits) // 2 :]
        return [
            result
            for own, other in ((low, high), (high, low))
            for result in self.all_but_each(own, self.all_of([outside, self._by_halves(other)]))
        ]

    def _by_halves(self, bits: Sequence[Bit]) -> Bit:
        half = len(bits) // 2
        return self.all_of(map(self._by_halves, (bits[:half], bits[half:]))) if half else bits[0]

    def tidily(self, build: "Callable[[Logic], Bit]") -> Bit:
        """In a narrow workspace, keep the result alone and undo the rest of what `build` makes."""
        workspace = self.section.workspace
        if workspace.wide:
            return build(self)
        (kept,) = workspace.take(1)
        with workspace.section() as inner:
            result = build(Logic(inner))
        if isinstance(result, bool) or result[0] not in inner.held:
            workspace.give_back([kept])
            return result
        made, gates = result[0], cast(list[X | And], inner.gates)
        if any(qubit == made for gate in gates for qubit, _ in gate.controls):
            self.section.add(conjugated(gates, [cx(made, kept)]))
        else:
            self.section.add([replace(g, target=kept) if g.target == made else g for g in gates])
            self.section.add(inverse([gate for gate in gates if gate.target != made]))
        self.section.held.append(kept)
        return kept, result[1]

    def majority(self, first: Bit, second: Bit, third: Bit) -> Bit:
        """One AND. The three are on distinct qubits."""
        if isinstance(third, bool) or isinstance(first, bool) or isinstance(second, bool):
            constant, *rest = sorted((first, second, third), key=lambda b: not isinstance(b, bool))
            if constant:
                return self.sum_of([[negated(bit) for bit in rest]]), False
            return self.sum_of([rest]), True
        spread = [*flips(first[0], third), *flips(second[0], third)]
        self.section.add(spread)
        result = self.sum_of([(first, second), (third,)])
        self.section.add(spread)
        return result, True

    def exceeds(self, left: Sequence[Bit], right: Sequence[Bit]) -> Bit:
        """Whether one number is greater than another as wide. Both are least significant first."""
        carry: Bit = False
        for one, other in zip(left, right, strict=True):
            carry = self.majority(one, negated(other), carry)
        return carry

    def above(self, register: Sequence[int], constant: int) -> Bit:
        if not 0 <= constant < 2 ** len(register):
            return constant < 0
        result: Bit = False
        for place, qubit in enumerate(register):
            combine = self.all_of if constant >> place & 1 else self.any_of
            result = combine([(qubit, True), result])
        return result

    def count(self, bits: Iterable[Bit]) -> list[int]:
        """How many bits hold, in a new register: fewer ANDs than bits."""
        return self._added_up([[bit for bit in bits if bit is not False]])

    def total(self, weighted: Iterable[tuple[Bit, int]]) -> list[int]:
        """The sum of the weights of the bits that hold: about one AND for each 1 in a weight."""
        weights = Counter[Bit]()
        for bit, weight in weighted:
            weights[bit] += weight * (bit is not False)
        places = range(max(weights.values(), default=0).bit_length())
        return self._added_up([[b for b, w in weights.items() if w >> at & 1] for at in places])

    def _added_up(self, columns: Sequence[list[Bit]]) -> list[int]:
        """Each bit of column i is worth 2^i."""
        register, carries = list[int](), list[Bit]()
        while carries or any(columns[len(register) :]):
            given = columns[len(register)] if len(register) < len(columns) else []
            if len({bit[0] for bit in given if not isinstance(bit, bool)}) < len(given):
                given = [(self.sum_of([[bit]]), True) for bit in given]
            # A carry is ours to add to; one of the given bits is not.
            first, *others = [*carries, *given] or [False]
            total = first[0] if carries and not isinstance(first, bool) else self.sum_of([[first]])
            carries = []
            for start in range(0, len(others), 2):
                one, other = [*others[start : start + 2], False][:2]
                carries.append(self.majority(one, other, (total, True)))
                self.section.add([*flips(total, one), *flips(total, other)])
            register.append(total)
        return register

    def one_hot(self, register: Sequence[int], values: int, only_if: Bit = True) -> list[int]:
        """A qubit for each value that the register can hold. Its ANDs meet clean targets only."""
        hot = [self.sum_of([[only_if]])][:values]
        for place, qubit in enumerate(register):
            for low in range(min(2**place, values - 2**place)):
                hot.append(self.sum_of([[(hot[low], True), (qubit, True)]]))
                self.section.add(flips(hot[low], (hot[-1], True)))
        return hot
