"""Trees and the walk straight from their definitions, with dense matrices."""

import numpy as np

from qcsp.problems.constraints.simple import AllDifferent


def violated(model, assigned):
    for constraint in model.constraints:
        known = [assigned[v] for v in constraint.scope if v in assigned]
        if isinstance(constraint, AllDifferent):
            if len(set(known)) < len(known):
                return True
        elif len(known) == len(constraint.scope) and not constraint.holds(assigned):
            return True
    return False


def tree_of(search):
    """Whether each node is marked, by path, in breadth-first order."""
    model, order, padding = search.model, search.order, search.padding
    marked, level = {}, [()]
    while level:
        below = []
        for path in level:
            steps = list(zip(order, path, strict=False))
            alive = all(i < len(model.domains[v]) for v, i in steps) and not violated(
                model, {v: model.domains[v][i] for v, i in steps}
            )
            marked[path] = alive and len(path) == len(order) + bool(padding)
            if alive and not marked[path]:
                below += [
                    (*path, i) for i in range(padding or len(model.domains[order[len(path)]]))
                ]
        level = below
    return marked


def live_values(model, assigned, variable):
    return [v for v in model.domains[variable] if not violated(model, assigned | {variable: v})]


def forward_tree(model, order):
    """Like `tree_of`, for tree=forward."""
    marked, level = {}, [((), {})]
    while level:
        below = []
        for path, assigned in level:
            live = {v: live_values(model, assigned, v) for v in order if v not in assigned}
            marked[path] = not live and not violated(model, assigned)
            if live:
                variable = min(live, key=lambda v: len(live[v]))
                below += [
                    ((*path, i), assigned | {variable: v}) for i, v in enumerate(live[variable])
                ]
        level = below
    return marked


def paths_of(search):
    """Like `tree_of`, for any search, by asking it about single nodes."""
    paths = [()]
    for path in paths:
        paths += [(*path, child) for child in range(search.children(path))]
    return {path: search.solution_at(path) is not None for path in paths}


def reflections(marked, depth):
    index = {path: i for i, path in enumerate(marked)}
    children = {path: [] for path in marked}
    for path in marked:
        if path:
            children[path[:-1]].append(index[path])
    both = [np.eye(len(marked)), np.eye(len(marked))]
    for path, is_marked in marked.items():
        if not is_marked:
            star = [index[path], *children[path]]
            psi = np.array([1.0] + [1 if path else np.sqrt(depth)] * len(children[path]))
            both[len(path) % 2][np.ix_(star, star)] -= 2 * np.outer(psi, psi) / (psi @ psi)
    return both


def accepted_state(marked, depth, precision):
    r_a, r_b = reflections(marked, depth)
    state, total = np.eye(len(marked))[0], 0
    for _ in range(2**precision):
        total, state = total + state, r_b @ (r_a @ state)
    return total / 2**precision
