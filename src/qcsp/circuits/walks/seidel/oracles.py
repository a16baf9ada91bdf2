"""Accept and reject oracles for Qrisp's backtracking tree, generated from the model.

They follow Seidel et al., section 4 and Appendix B: one flag for each comparison, raised only at
the height where its last variable was assigned, with phase-tolerant gates since each is uncomputed.
"""

import math
from dataclasses import dataclass
from typing import Any

import qrisp

from qcsp.core.errors import Unsupported
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.parts import Forbidden
from qcsp.problems.constraints.simple import Clause, Exclude, LinearSum, NotEqual
from qcsp.trees.plain.static_order import StaticOrder

# Beyond this many controls, Gray-code synthesis costs more than an exact gate with ancillas.
_MOST_GRAY_CONTROLS = 4

# Without this, `auto_uncompute` meets a cyclic dependency in a phase-tolerant comparison.
_as_one_gate = qrisp.gate_wrap(permeability="args", is_qfree=True)


@dataclass(frozen=True)
class Oracles:
    """Level d of the search is Qrisp's height depth − d; its register holds the child's index."""

    search: StaticOrder

    def accept(self, tree: Any) -> Any:
        if self.search.padding:
            return tree.h == 0
        # On a plain tree the last level holds both the marked nodes and rejected ones.
        flags = self._violations(tree, self.search.depth)
        return _matches([tree.h[0], *flags], "1" + "0" * len(flags))

    def reject(self, tree: Any) -> Any:
        # Nodes of height 0 have no children, so being not accepted already gives them D = −I.
        flags = [f for level in range(self.search.depth) for f in self._violations(tree, level)]
        if not flags:
            return qrisp.QuantumBool()
        return _matches(flags, "0" * len(flags)).flip()

    def _register(self, tree: Any, variable: int) -> Any:
        return tree.branch_qa[self.search.depth - self.search.level_of[variable]]

    def _violations(self, tree: Any, level: int) -> list[Any]:
        here = tree.h[self.search.depth - level]
        checks = self.search.checks[level]
        flags = [self._violation(tree, here, c) for c in checks if not isinstance(c, Exclude)]
        if level:
            allowed = self.search.allowed_children(level)
            banned = [index not in allowed for index in range(self.search.width(level))]
            if any(banned):
                flags.append(_look_up(here, tree.branch_qa[self.search.depth - level], banned))
        return flags

    def _violation(self, tree: Any, here: Any, check: Constraint) -> Any:
        registers = [self._register(tree, variable) for variable in check.scope]
        domains = [self.search.model.domains[variable] for variable in check.scope]
        match check:
            case Clause(literals):
                falsified = "".join("0" if literal > 0 else "1" for literal in literals)
                bits = [self._register(tree, abs(literal) - 1)[0] for literal in literals]
                return _matches([here, *bits], "1" + falsified, tolerant=True)
            case NotEqual() if domains[0] == domains[1]:
                return _equal(here, *registers)
            case LinearSum(_, weights, total) if all(d[-1] - d[0] < len(d) for d in domains):
                offset = sum(w * domain[0] for w, domain in zip(weights, domains, strict=True))
                return _sum_differs(here, registers, weights, total - offset)
            case Forbidden(terms):
                codes = range(self.search.width(1))
                tables = (
                    [code < len(domain) and domain[code] in within for code in codes]
                    for (_, within), domain in zip(terms, domains, strict=True)
                )
                flags = [_look_up(here, *each) for each in zip(registers, tables, strict=True)]
                return _matches(flags, "1" * len(flags), tolerant=True)
        raise Unsupported(
            "circuit=qrisp has no oracle for inequalities, tours, sums over domains with gaps, or "
            "differences between unlike domains; set circuit=lean"
        )


def _raise_flag(controls: list[Any], pattern: str, flag: Any, tolerant: bool) -> None:
    gray = tolerant and 1 < len(controls) <= _MOST_GRAY_CONTROLS
    qrisp.mcx(controls, flag, method="gray_pt" if gray else "balauca", ctrl_state=pattern)


def _matches(controls: list[Any], pattern: str, tolerant: bool = False) -> Any:
    flag = qrisp.QuantumBool()
    _raise_flag(controls, pattern, flag, tolerant)
    return flag


def _look_up(here: Any, register: Any, banned: list[bool]) -> Any:
    table = qrisp.QuantumDictionary(dict(enumerate(banned)), return_type=qrisp.QuantumBool())
    with qrisp.control(here, ctrl_method="gray_pt"):
        return table[register]


def _equal(here: Any, first: Any, second: Any) -> Any:
    def compare(here: Any, first: Any, second: Any) -> Any:
        flag = qrisp.QuantumBool()
        qrisp.cx(first, second)
        _raise_flag([*second, here], "0" * second.size + "1", flag, tolerant=True)
        qrisp.cx(first, second)
        return flag

    return _as_one_gate(compare)(here, first, second)


def _sum_differs(here: Any, registers: list[Any], weights: tuple[int, ...], total: int) -> Any:
    top = 2 ** registers[0].size - 1
    least, most = (top * sum(bound(0, weight) for weight in weights) for bound in (min, max))
    # Wide enough that no other sum is congruent to the total.
    bits = max(abs(total - least), abs(most - total), 1).bit_length()

    def add_all(accumulator: Any, *registers: Any) -> None:
        qrisp.h(accumulator)
        for register, weight in zip(registers, weights, strict=True):
            for place, qubit in enumerate(register):
                for position, target in enumerate(accumulator):
                    if turns := (weight << (place + position)) % 2**bits / 2**bits:
                        qrisp.cp(math.tau * turns, qubit, target)
        qrisp.QFT(accumulator, inv=True)

    def compare(here: Any, *registers: Any) -> Any:
        flag, accumulator = qrisp.QuantumBool(), qrisp.QuantumFloat(bits)
        pattern = "".join(str(total >> position & 1) for position in range(bits))
        add_all(accumulator, *registers)
        qrisp.mcx([here, *accumulator], flag, method="balauca", ctrl_state="1" + pattern)
        with qrisp.invert():
            add_all(accumulator, *registers)
        accumulator.delete()
        qrisp.cx(here, flag)
        return flag

    return _as_one_gate(compare)(here, *registers)
