"""The test of one level of the tree: has its variable just broken a constraint?"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from qcsp.circuits.checks import computed
from qcsp.circuits.checks.sums import RegisterOf
from qcsp.circuits.checks.violations import Test, membership, violation
from qcsp.circuits.gateset.gates import Control
from qcsp.circuits.gateset.workspace import Section
from qcsp.problems.constraints.parts import Capacity
from qcsp.problems.constraints.simple import Exclude, NotEqual
from qcsp.trees.plain.static_order import StaticOrder


@dataclass(frozen=True)
class LevelChecks:
    search: StaticOrder

    @cached_property
    def _must_differ(self) -> set[frozenset[int]]:
        checks = (check for level in self.search.checks for check in level)
        return {frozenset(check.scope) for check in checks if isinstance(check, NotEqual)}

    def passed(self, section: Section, level: int, register_of: RegisterOf) -> list[Control]:
        """Controls that hold at a node of this level exactly if it is not rejected."""
        checks, domains = self.search.checks[level], self.search.model.domains
        controls = self._value_allowed(section, level, register_of) if level else []

        def raise_flag(tests: Sequence[Test]) -> None:
            (flag,) = section.take(1)
            section.add([gate for test in tests for gate in test.into(section, flag)])
            controls.append((flag, False))

        for check in checks:
            if isinstance(check, computed.Computed):
                roomy = section.workspace.wide and isinstance(check, Capacity) and check.eager
                controls += computed.holds(
                    section, check, domains, register_of, "majority", roomy=roomy
                )
            elif not isinstance(check, Exclude | NotEqual):
                raise_flag([violation(check, domains, register_of)])
        # These come last, because each leaves the earlier variable's register changed.
        for group in self._rival_groups(level):
            own = self.search.order[level - 1]
            raise_flag([violation(NotEqual(own, rival), domains, register_of) for rival in group])
        return controls

    def _value_allowed(
        self, section: Section, level: int, register_of: RegisterOf
    ) -> list[Control]:
        allowed, width = self.search.allowed_children(level), self.search.width(level)
        if len(allowed) == width:
            return []
        test = membership(register_of(self.search.order[level - 1]), allowed, width)
        if len(test.cubes) == 1:
            return list(test.cubes[0])
        (flag,) = section.take(1)
        section.add(test.into(section, flag))
        return [(flag, True)]

    def _rival_groups(self, level: int) -> list[list[int]]:
        """The earlier variables that this one must differ from, in groups that can share a flag.

        Those of a group must differ from each other too. No node lies below a rejected one, so at
        most one of them equals the new value, and an exclusive OR is as good as an OR.
        """
        rivals = dict.fromkeys(
            min(check.scope, key=self.search.level_of.__getitem__)
            for check in self.search.checks[level]
            if isinstance(check, NotEqual)
        )
        groups: list[list[int]] = []
        for rival in rivals:
            for group in groups:
                if all(frozenset((rival, other)) in self._must_differ for other in group):
                    group.append(rival)
                    break
            else:
                groups.append([rival])
        return groups
