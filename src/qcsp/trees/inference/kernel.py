"""The compiled search behind `Inferring`. It undoes an assignment from a trail of what it changed."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcsp.core.jit import compiled, inlined
from qcsp.trees.inference.tables import DIGITS, LOAD, NOGOOD, ROUND, Ints, RuleTables
from qcsp.trees.tree import Preorder, note_node

NONE = -1
_MET = 2**40


class NodeState(NamedTuple):
    live: NDArray[np.bool_]
    chosen: Ints
    """Each variable's literal, or NONE."""
    options: Ints
    """Each item's live literals, plus _MET once it is met."""
    trail: Ints
    """Its length, and then the literals that died or came alive."""


@inlined
def _toggle(tables: RuleTables, state: NodeState, literal: int) -> None:
    change = -1 if state.live[literal] else 1
    state.live[literal] = change > 0
    for index in range(tables.first_item[literal], tables.first_item[literal + 1]):
        state.options[tables.item[index]] += change


@inlined
def _change(tables: RuleTables, state: NodeState, literal: int) -> None:
    state.trail[0] += 1
    state.trail[state.trail[0]] = literal
    _toggle(tables, state, literal)


@inlined
def _kill(tables: RuleTables, state: NodeState, literal: int) -> None:
    if state.live[literal]:
        _change(tables, state, literal)


@inlined
def _is_surrounded(tables: RuleTables, state: NodeState, vertex: int) -> bool:
    index, end = tables.first_neighbour[vertex], tables.first_neighbour[vertex + 1]
    while index < end and state.chosen[tables.neighbour[index]] != NONE:
        index += 1
    return bool(index == end)


@compiled
def _settle_all(tables: RuleTables, state: NodeState) -> None:
    """Each vertex whose neighbours are all coloured keeps only its first live colour."""
    for vertex in range(len(tables.first_neighbour) - 1):
        if state.chosen[vertex] != NONE or not _is_surrounded(tables, state, vertex):
            continue
        kept = False
        for literal in range(tables.first_literal[vertex], tables.first_literal[vertex + 1]):
            if kept:
                _kill(tables, state, literal)
            kept |= state.live[literal]


@compiled
def _open_next_colour(tables: RuleTables, state: NodeState, literal: int) -> None:
    """If it is the first use of a spare colour. Its rivals must not have been killed yet."""
    vertex = tables.variable_of[literal]
    colour = literal - tables.first_literal[vertex]
    if colour < tables.first_spare or literal + 1 == tables.first_literal[vertex + 1]:
        return
    for other in range(len(state.chosen)):
        if other != vertex and state.chosen[other] == tables.first_literal[other] + colour:
            return
    for other in range(len(state.chosen)):
        if state.live[tables.first_literal[other] + colour]:
            _change(tables, state, tables.first_literal[other] + colour + 1)


@compiled
def _closes_early(tables: RuleTables, state: NodeState, check: int, last: int) -> bool:
    """Whether a round from stop 1 is short, if the one variable left takes the literal `last`."""
    low, stops = tables.first_term[check], tables.first_term[check + 1] - tables.first_term[check]
    stop, early = 1, False
    for _ in range(stops - 1):
        literal = state.chosen[tables.term[low + stop - 1]]
        stop = tables.number[tables.term_shift[low + stop - 1] + (last if literal < 0 else literal)]
        if not 2 <= stop <= stops:
            early = stop == 1
            break
    return early


@compiled
def _revise_products(tables: RuleTables, state: NodeState, check: int, room: int) -> None:
    """A literal's load includes that of each product which it would complete."""
    loads = np.zeros(len(state.live), np.int64)
    for product in range(tables.first_product[check], tables.first_product[check + 1]):
        unmet, last = 0, NONE
        for factor in range(tables.first_factor[product], tables.first_factor[product + 1]):
            held = state.chosen[tables.factor[factor]]
            if held == NONE:
                unmet, last = unmet + 1, factor
            elif not tables.number[tables.factor_shift[factor] + held]:
                unmet = 2
            if unmet > 1:
                break
        if not unmet:
            room -= tables.product_load[product]
        elif unmet == 1:
            own = tables.factor[last]
            for literal in range(tables.first_literal[own], tables.first_literal[own + 1]):
                meets = tables.number[tables.factor_shift[last] + literal]
                loads[literal] += meets * tables.product_load[product]
    for term in range(tables.first_term[check], tables.first_term[check + 1]):
        own = tables.term[term]
        for literal in range(tables.first_literal[own], tables.first_literal[own + 1]):
            if loads[literal] + tables.number[tables.term_shift[term] + literal] > room:
                _kill(tables, state, literal)


@compiled
def _revise(tables: RuleTables, state: NodeState, checks: Ints) -> None:
    for check in checks:
        kind, low, high = tables.kind[check], tables.first_term[check], tables.first_term[check + 1]
        total = unassigned = room = 0
        for term in range(low, high):
            held = state.chosen[tables.term[term]]
            if held == NONE:
                unassigned += 1
            else:
                total += tables.number[tables.term_shift[term] + held]
            # Most clauses show within a few terms that they kill nothing.
            if kind == NOGOOD and (unassigned > 1 or total + unassigned <= term - low):
                unassigned = 0
                break
        if not unassigned or (unassigned > 1 and kind != LOAD and kind != DIGITS):
            continue
        for index in range(tables.first_bound[check], tables.first_bound[check + 1]):
            if kind != DIGITS:
                room = tables.bound[index] - total
            elif not total & ~tables.bound[index]:
                room |= tables.bound[index]
        if tables.first_product[check] < tables.first_product[check + 1]:
            _revise_products(tables, state, check, room)
            continue
        for term in range(low, high):
            variable = tables.term[term]
            for literal in range(
                tables.first_literal[variable], tables.first_literal[variable + 1]
            ):
                number = tables.number[tables.term_shift[term] + literal]
                if kind == ROUND:
                    dies = state.live[literal] and _closes_early(tables, state, check, literal)
                else:
                    dies = not number & room if kind == DIGITS else number > room
                if dies:
                    _kill(tables, state, literal)


@compiled
def assign(tables: RuleTables, state: NodeState, literal: int) -> None:
    state.chosen[tables.variable_of[literal]] = literal
    for index in range(tables.first_item[literal], tables.first_item[literal + 1]):
        state.options[tables.item[index]] += _MET
    symmetric = len(tables.first_neighbour) > 1
    if symmetric:
        _open_next_colour(tables, state, literal)
    for index in range(tables.first_group[literal], tables.first_group[literal + 1]):
        group = tables.group[index]
        for member in range(tables.first_member[group], tables.first_member[group + 1]):
            _kill(tables, state, tables.member[member])
    _revise(
        tables, state, tables.check[tables.first_check[literal] : tables.first_check[literal + 1]]
    )
    if symmetric:
        _settle_all(tables, state)


@inlined
def _retract(tables: RuleTables, state: NodeState, literal: int, trail: int) -> None:
    state.chosen[tables.variable_of[literal]] = NONE
    for index in range(tables.first_item[literal], tables.first_item[literal + 1]):
        state.options[tables.item[index]] -= _MET
    for place in range(trail + 1, state.trail[0] + 1):
        _toggle(tables, state, state.trail[place])
    state.trail[0] = trail


@inlined
def _branching_item(options: Ints) -> int:
    """The first open item with the fewest live literals; NONE if all are met."""
    fewest = _MET
    for item in range(len(options)):
        fewest = min(fewest, options[item])
    item = 0
    while fewest < _MET and options[item] != fewest:
        item += 1
    return item if fewest < _MET else NONE


@compiled
def state_at(tables: RuleTables, assigned: Ints) -> NodeState:
    literals = len(tables.variable_of)
    state = NodeState(
        np.ones(literals, np.bool_),
        np.full(len(tables.first_literal) - 1, NONE, np.int64),
        tables.first_option[1:] - tables.first_option[:-1],
        # A literal can wait for its turn, come alive, and die.
        np.zeros(3 * literals + 1, np.int64),
    )
    _revise(tables, state, np.arange(len(tables.kind)))
    for vertex in range(len(tables.first_neighbour) - 1):
        first_waiting = tables.first_literal[vertex] + tables.first_spare + 1
        for literal in range(first_waiting, tables.first_literal[vertex + 1]):
            _kill(tables, state, literal)
    _settle_all(tables, state)
    for literal in assigned:
        assign(tables, state, literal)
    return state


@compiled
def branches(tables: RuleTables, state: NodeState) -> tuple[Ints, bool]:
    """A node's children as literals, and whether it is marked."""
    found, item = np.empty(0, np.int64), _branching_item(state.options)
    if item != NONE:
        found, count = np.empty(state.options[item], np.int64), 0
        for index in range(tables.first_option[item], tables.first_option[item + 1]):
            if state.live[tables.option[index]]:
                found[count] = tables.option[index]
                count += 1
    return found, item == NONE


@compiled
def search(
    tables: RuleTables, state: NodeState, out: Preorder, max_nodes: int, max_solutions: int
) -> tuple[int, int, Ints]:
    """Return the nodes made, the solutions met, and the first one's literal of each variable."""
    first_solution = state.chosen.copy()
    # At each level: the option being tried, the end of its item's options, and the trail before it.
    cursor = np.zeros(len(state.chosen) + 1, np.int64)
    end, trail = cursor.copy(), cursor.copy()
    nodes = solutions = level = 0
    while True:
        item = _branching_item(state.options)
        note_node(out, nodes, level, item == NONE)
        nodes += 1
        cursor[level] = end[level] = 0
        if item != NONE:
            cursor[level], end[level] = tables.first_option[item], tables.first_option[item + 1]
        else:
            for variable in range(0 if solutions else len(state.chosen)):
                first_solution[variable] = state.chosen[variable]
            solutions += 1
        if nodes >= max_nodes or solutions >= max_solutions:
            return nodes, solutions, first_solution
        while cursor[level] == end[level] or not state.live[tables.option[cursor[level]]]:
            if cursor[level] == end[level]:
                if not level:
                    return nodes, solutions, first_solution
                level -= 1
                _retract(tables, state, tables.option[cursor[level]], trail[level])
            cursor[level] += 1
        trail[level] = state.trail[0]
        assign(tables, state, tables.option[cursor[level]])
        level += 1


@compiled
def probe(tables: RuleTables, root: NodeState, probes: int, seed: int) -> NDArray[np.float64]:
    """Knuth's estimates of the number of nodes, as base-2 logarithms, from random descents."""
    np.random.seed(seed)
    estimates = np.zeros(probes)
    for number in range(probes):
        state = NodeState(
            root.live.copy(), root.chosen.copy(), root.options.copy(), root.trail.copy()
        )
        alike = 0.0
        children = branches(tables, state)[0]
        while len(children):
            alike += np.log2(len(children))
            estimates[number] = np.logaddexp2(estimates[number], alike)
            assign(tables, state, children[np.random.randint(len(children))])
            children = branches(tables, state)[0]
    return estimates
