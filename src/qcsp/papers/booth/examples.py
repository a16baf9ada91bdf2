"""The worked examples, redone by the code that the methods run."""

from dataclasses import replace
from itertools import combinations, product

from qcsp.analysis.findings import Claim, Figure, Findings, TreeNode, TreePanel, judged
from qcsp.papers.published import booth as published
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.bounds import SumAtMost
from qcsp.problems.constraints.global_kinds import Inverse, Tour
from qcsp.problems.constraints.simple import AllDifferent, NotEqual
from qcsp.problems.model import Model
from qcsp.solvers.cp import pruning
from qcsp.solvers.cp.matching import FREE, Bipartite, Matching, Scanner
from qcsp.solvers.cp.propagation import Propagator
from qcsp.solvers.cp.search import BranchAndInfer, Branching
from qcsp.trees.region import Region

_UNCHANGED, _INFEASIBLE = "nothing pruned", "infeasible"
_CITIES = 6
_FINDING = "The worked examples, and Figures 2 and 3"


def _equal(claim: str, stated: str, measured: str) -> Claim:
    found = judged(claim, stated, measured, stated == measured, "computed classically", [])
    return replace(found, basis="recomputed", finding=_FINDING)


def _propagated(domains: tuple[tuple[int, ...], ...], *constraints: Constraint) -> str:
    before = tuple(map(frozenset, domains))
    after = Propagator(constraints, pruning.Matcher()).fixed_point(before)
    if after is None:
        return _INFEASIBLE
    lost = [f"x{i + 1}=d{v}" for i, kept in enumerate(after) for v in sorted(before[i] - kept)]
    return " ".join(lost) or _UNCHANGED


def _less(first: int, second: int) -> Constraint:
    return SumAtMost((first, second), (1, -1), -1)


def consistency() -> Findings:
    ordered = _propagated(published.EXAMPLE_2_1, _less(0, 1), _less(0, 2))
    pairs = _propagated(published.EXAMPLE_2_2, *(NotEqual(*p) for p in combinations(range(3), 2)))
    whole = _propagated(published.EXAMPLE_2_2, AllDifferent((0, 1, 2)))
    return Findings(
        [
            _equal("Example 2.1: two inequalities", _UNCHANGED, ordered),
            _equal("Example 2.2: three disequalities", _UNCHANGED, pairs),
            _equal("Example 2.3: one alldifferent", _INFEASIBLE, whole),
        ]
    )


def filtering() -> Findings:
    domains = published.FIGURE_2
    graph = Bipartite([[value - 1 for value in domain] for domain in domains], 4)
    partners = [value - 1 for value in published.FIGURE_3_MATCHING]
    matching = Matching(partners, [partners.index(v) if v in partners else FREE for v in range(4)])
    reached = sorted(pruning.reached_from_free(graph, Scanner(), matching))
    used = " ".join(f"x{x + 1}=d{value + 1}" for value in reached for x in graph.takers[value])
    component = pruning.components(graph, Scanner(), matching)
    names = ["x1", "x2", "x3", "d1", "d2", "d3", "d4"]
    cyclic = [name for name, c in zip(names, component, strict=True) if component.count(c) > 1]
    pruned = _propagated(domains, AllDifferent((0, 1, 2)))
    return Findings(
        [
            _equal("Figure 2: the edges pruned", published.FIGURE_2_PRUNED, pruned),
            _equal("Figure 3: the edges used", published.FIGURE_3_USED, used),
            _equal("Figure 3: the component", published.FIGURE_3_COMPONENT, " ".join(cyclic)),
        ]
    )


def _node(path: tuple[int, ...], region: Region) -> TreeNode:
    new = region.holds(path) and path >= region.start
    return TreeNode(path, int(new) if region.holds(path) else None, square=new)


def chunks() -> Findings:
    """An illustration, on the full ternary tree of depth 3. It has five chunks, as Figure 4 has."""
    chunk, depth = published.FIGURE_4_CHUNK, 3
    paths = sorted(p for length in range(depth + 1) for p in product(range(3), repeat=length))
    starts = paths[::chunk]
    regions = [Region(start=a, stop=b) for a, b in zip(starts, [*starts[1:], None], strict=True)]
    panels = [
        TreePanel(f"chunk {number}", [_node(path, region) for path in paths])
        for number, region in enumerate(regions, start=1)
    ]
    caption = (
        f"After Figure 4: each chunk holds {chunk} new nodes (orange squares), and the ancestors that "
        "connect them (blue)."
    )
    return Findings(figures=[Figure("booth-chunks", caption, panels)])


def subtours() -> Findings:
    after, before = tuple(range(_CITIES)), tuple(range(_CITIES, 2 * _CITIES))
    domains = (tuple(range(1, _CITIES + 1)),) * (2 * _CITIES)
    printed = (Inverse(after, before), AllDifferent(after), AllDifferent(before), _less(0, _CITIES))
    allowed, tours = (
        BranchAndInfer(Model(domains, constraints), Branching()).census().solutions
        for constraints in (printed, (*printed, Tour(after)))
    )
    claim = judged(
        f"Appendix B: the solutions of the TSP model on {_CITIES} cities are tours",
        "all",
        f"{tours} of {allowed}",
        tours == allowed,
        "counted classically; equations 38 to 42 allow subtours, so our generator adds `circuit`",
        [],
    )
    claim = replace(claim, basis="recomputed", cause="paper")
    headline = f"Its TSP model has subtours: on {_CITIES} cities, {tours} of {allowed} solutions are tours."
    return Findings([claim], headlines=[headline] if tours < allowed else [])
