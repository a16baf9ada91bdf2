"""Small random declared models, and their solutions by definitions written apart from the product's."""

import warnings
from itertools import product

import yaml
from hypothesis import strategies as st

from qcsp.problems import families
from qcsp.problems.reading.source import Source

KINDS = (
    *("not_equal", "less", "sum", "alldifferent", "alldifferent_except_0", "gcc"),
    *("inverse", "same", "usedby", "element", "circuit", "table"),
)


def declared(data):
    text = data if isinstance(data, str) else yaml.safe_dump(data, sort_keys=False)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*positions count from 1")
        return families.parse(Source("my.yaml", text), families.FAMILIES["model"], {})[0]


@st.composite
def entries(draw, kind, names, overlap):
    """With `overlap`, a variable may stand in both lists of a constraint."""
    chosen = draw(st.permutations(names))
    some, half = chosen[: draw(st.integers(2, len(names)))], len(names) // 2
    others = draw(st.permutations(names)) if overlap else chosen[half:]
    if kind in ("not_equal", "less"):
        return chosen[:2]
    if kind == "sum":
        relation = draw(st.sampled_from(["equals", "at_most", "at_least"]))
        terms = {name: draw(st.integers(-2, 3)) for name in some}
        return {"terms": terms, relation: draw(st.integers(-2, 8))}
    if kind == "gcc":
        values = draw(st.sets(st.integers(0, 4), min_size=1))
        least = {value: draw(st.sampled_from([0, 0, 1, 2])) for value in sorted(values)}
        counts = {value: f"{n}..{n + draw(st.integers(0, 2))}" for value, n in least.items()}
        return {"variables": some, "counts": counts}
    if kind in ("inverse", "same", "usedby"):
        return [chosen[:half], others[: draw(st.integers(1, half)) if kind == "usedby" else half]]
    if kind == "table":
        row = st.lists(st.integers(0, 3), min_size=len(some[:3]), max_size=len(some[:3]))
        return {"variables": some[:3], "allowed": draw(st.lists(row, max_size=20))}
    if kind == "element":
        pool = list(others if overlap else chosen[1:])
        result, *items = [draw(st.sampled_from([name, name, 1, 2])) for name in pool]
        return {"index": chosen[0], "of": items, "equals": result}
    return some


@st.composite
def models(draw, kinds=KINDS, most=3, overlap=True, objective=False, least=1, variables=6):
    names = list("abcdef"[: draw(st.integers(3, variables))])
    values = st.sampled_from([1, 2, 3, 0, 4, 1, 2, 3, -1])
    domain = st.lists(values, min_size=draw(st.integers(1, 3)), max_size=3, unique=True)
    chosen = draw(st.lists(st.sampled_from(kinds), min_size=least, max_size=most))
    data = {
        "variables": {name: draw(domain) for name in names},
        "constraints": [{kind: draw(entries(kind, names, overlap))} for kind in chosen],
    }
    if objective and draw(st.booleans()):
        data["minimize"] = {name: draw(st.integers(-3, 3)) for name in names}
    return data


def _holds(kind, given, value):
    def of(names):
        return [value.get(name, name) for name in names]

    if kind == "sum":
        total = sum(weight * value[name] for name, weight in given["terms"].items())
        return (
            given.get("at_least", total) <= given.get("equals", total) == total
        ) and total <= given.get("at_most", total)
    if kind == "gcc":
        ranges = {v: list(map(int, text.split(".."))) for v, text in given["counts"].items()}
        return all(a <= of(given["variables"]).count(v) <= b for v, (a, b) in ranges.items())
    if kind == "table":
        return of(given["variables"]) in given["allowed"]
    if kind == "element":
        return (value[given["index"]], *of([given["equals"]])) in enumerate(of(given["of"]), 1)
    if kind in ("inverse", "same", "usedby"):
        x, y = map(of, given)
        return {
            "inverse": set(enumerate(x, 1)) == {(i, j) for j, i in enumerate(y, 1)},
            "same": sorted(x) == sorted(y),
            "usedby": all(y.count(v) <= x.count(v) for v in y),
        }[kind]
    x, visited = of(given), [1]
    for _ in x:
        visited.append(dict(enumerate(x, 1)).get(visited[-1], 0))
    return {
        "not_equal": x[0] != x[1],
        "less": x[0] < x[1],
        "alldifferent": len(set(x)) == len(x),
        "alldifferent_except_0": all(x.count(v) == 1 for v in x if v),
        "circuit": visited[-1] == 1 and sorted(visited[1:]) == list(range(1, len(x) + 1)),
    }[kind]


def brute_force(data):
    names = list(data["variables"])
    return [
        list(values)
        for values in product(*map(sorted, data["variables"].values()))
        if all(
            _holds(kind, given, dict(zip(names, values, strict=True)))
            for entry in data["constraints"]
            for kind, given in entry.items()
        )
    ]
