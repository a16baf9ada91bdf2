"""All that the suite takes from qcsp beyond its public names.

One suite runs on old commits and new ones. When a name moves, add its new module beside the old.
"""

from importlib import import_module

HOMES = {
    "Preorder": ["qcsp.trees.tree", "qcsp.classical.tree"],
    "Tree": ["qcsp.trees.tree", "qcsp.classical.tree"],
    "fewest_steps": ["qcsp.quantum.walks.detection", "qcsp.quantum.detection"],
    "cheapest_plan": ["qcsp.quantum.walks.scattering"],
    "p_accept": ["qcsp.quantum.walks.scattering"],
    "ExactWalker": ["qcsp.quantum.walks.walkers", "qcsp.quantum.walkers"],
}


def find(name):
    """Call it inside a benchmark, so that a name that is missing fails that one alone."""
    problems = []
    for home in HOMES[name]:
        try:
            return getattr(import_module(home), name)
        except (ModuleNotFoundError, AttributeError) as problem:
            problems.append(str(problem))
    raise ImportError(f"{name} is in none of its modules: {'; '.join(problems)}")
