"""Test that nothing is violated, with the fewest gates that a number of qubits allows."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, reduce
from itertools import combinations, count
from operator import or_

from qcsp.circuits.checks.violations import Test
from qcsp.circuits.gateset.gates import And, Control, conjugated, inverse, pattern
from qcsp.circuits.gateset.workspace import Section

Pair = tuple[Control, Control]
# A longer conjunction has too many pairs to compare.
_LONGEST_SHARED = 16


def flag_each(section: Section, tests: Sequence[Test], *, restore: bool = True) -> list[Control]:
    flags = section.take(len(tests))
    for test, flag in zip(tests, flags, strict=True):
        section.add([*test.into(section, flag), *(inverse(test.setup) if restore else [])])
    return list(pattern(flags, 0))


def packed(section: Section, tests: Sequence[Test], room: int) -> list[Control]:
    """Controls that hold where no test does. It holds `room` qubits at most, if that can be done."""
    groups = _exclusive_groups(tests)
    if len(groups) <= room:
        return flag_each(section, _with_shared_pairs(section, groups, room - len(groups)))
    # The first ones are computed most often.
    groups.sort(key=lambda test: len(test.setup) + sum(map(len, test.cubes)))
    return _in_blocks(section, groups, max(room, (len(groups) - 1).bit_length() + 1))


def _exclusive_groups(tests: Sequence[Test]) -> list[Test]:
    """Tests that can never hold together add up to their OR, so they can share a flag."""
    plain = [test for test in tests if not test.setup and len(test.cubes) == 1]
    with_control = defaultdict[Control, int](int)
    for place, test in enumerate(plain):
        for control in test.cubes[0]:
            with_control[control] |= 1 << place

    def excluded_by(place: int) -> int:
        return reduce(or_, (with_control[q, not value] for q, value in plain[place].cubes[0]), 0)

    groups, left = [], (1 << len(plain)) - 1
    while candidates := left:
        cubes: list[Sequence[Control]] = []
        while candidates:
            place = candidates.bit_length() - 1
            cubes += plain[place].cubes
            left ^= 1 << place
            candidates = candidates & left & excluded_by(place)
        groups.append(Test(cubes))
    return groups + [test for test in tests if test.setup or len(test.cubes) != 1]


def _with_shared_pairs(section: Section, tests: Sequence[Test], most: int) -> list[Test]:
    """Keep the AND of the commonest two controls in a qubit, again and again."""
    cubes = [[set(cube) for cube in test.cubes] for test in tests]
    open_cubes = [c for test, own in zip(tests, cubes, strict=True) if not test.setup for c in own]
    users = defaultdict[Pair, list[set[Control]]](list)
    for cube in open_cubes:
        for pair in combinations(sorted(cube), 2) if 2 < len(cube) <= _LONGEST_SHARED else ():
            users[pair].append(cube)
    commonest = [(-len(own), pair) for pair, own in users.items()]
    heapq.heapify(commonest)
    while commonest and most:
        expected, pair = heapq.heappop(commonest)
        own = users[pair] = [c for c in users[pair] if len(c) > 2 and c.issuperset(pair)]
        if len(own) < -expected:
            if own:
                heapq.heappush(commonest, (-len(own), pair))
            continue
        both, most = (section.take(1)[0], True), most - 1
        section.add([And(both[0], pair)])
        new_pairs = defaultdict[Pair, list[set[Control]]](list)
        for cube in own:
            cube.difference_update(pair)
            for other in cube:
                new_pairs[other, both].append(cube)
            cube.add(both)
        users |= new_pairs
        for new, its_users in new_pairs.items():
            heapq.heappush(commonest, (-len(its_users), new))
    return [
        test if test.setup else Test(list(map(sorted, own)))
        for test, own in zip(tests, cubes, strict=True)
    ]


def _in_blocks(section: Section, tests: Sequence[Test], room: int) -> list[Control]:
    """A block's flags are made, ANDed into one qubit and unmade, so the next block can use them."""
    controls: list[Control] = []
    while len(tests) > room:
        levels = next(n for n in count(2) if _capacity(room, n) >= len(tests))
        room -= 1
        size = min(_capacity(room, levels - 1), len(tests) - room)
        (result,) = section.take(1)
        with section.workspace.section() as block:
            flip = block.flip(result, _in_blocks(block, tests[:size], room))
        section.add(conjugated(block.gates, flip))
        controls.append((result, True))
        tests = tests[size:]
    return controls + flag_each(section, tests)


@cache
def _capacity(room: int, levels: int) -> int:
    """The most tests that fit, with blocks nested this deep. Each level doubles their gates."""
    if levels == 1:
        return room
    return 1 + sum(_capacity(less, levels - 1) for less in range(1, room))
