"""Small random LP, MPS, OPB and WCNF files, each with its answers by brute force on its raw data."""

import math
import operator
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

RELATIONS = {"<=": operator.le, "=": operator.eq, ">=": operator.ge}
WEIGHTS = [Decimal(str(weight)) for weight in (1, 1, 1, -1, -1, 2, -2, 3, 5, 0.1, 0.2, -0.7, 2.5)]


def _total(terms, values):
    """A factor is a variable's place and whether it is negated."""
    return sum(
        weight * math.prod(1 - values[v] if negated else values[v] for v, negated in factors)
        for weight, factors in terms
    )


def _answers(ranges, rows, objective):
    return {
        values: Fraction(_total(objective, values))
        for values in product(*ranges)
        if all(RELATIONS[sign](_total(terms, values), bound) for terms, sign, bound in rows)
    }


def _rows(random, ranges, terms):
    """Most hold at one point, so that equations leave some solutions."""
    point, rows = [random.choice(each) for each in ranges], []
    for _ in range(random.randint(0, 4)):
        left = terms()
        miss = random.choice([0, 0, 0, 0, 0, 1, -1, Decimal("0.5")])
        rows.append((left, random.choice(list(RELATIONS)), _total(left, point) + miss))
    return rows


def _integer_program(random):
    """The names, the declared bounds, the ranges that hold all solutions, the rows, the objective."""
    n = random.randint(1, 4)
    bounds = [random.choice([(0, 1), (0, 1), (0, 3), (-2, 1), (2, 2), (1, 3)]) for _ in range(n)]
    ranges = [range(low, high + 1) for low, high in bounds]

    def terms():
        chosen = random.sample(range(n), random.randint(1, n))
        return [(random.choice(WEIGHTS), [(v, False)]) for v in chosen]

    rows = _rows(random, ranges, terms)
    objective = [(random.choice(WEIGHTS), [(v, False)]) for v in range(n)]
    if random.random() < 0.5:
        # One more variable, which only a row bounds from above.
        weights = [random.randint(-1, 2) for _ in range(n)]
        left = [(Decimal(w), [(v, False)]) for v, w in enumerate([*weights, 1]) if w]
        rows.append((left, random.choice(["=", "<="]), Decimal(random.randint(0, 3))))
        bounds.append((0, None))
        ranges.append(range(4 + 4 * n))
        objective.append((random.choice(WEIGHTS), [(n, False)]))
        if random.random() < 0.5:
            rows.append(([(Decimal(2), [(n, False)]), *terms()], "<=", Decimal(6)))
    pairs = {tuple(sorted(random.choices(range(n), k=2))) for _ in range(random.choice([0, 0, 3]))}
    objective += [(random.choice(WEIGHTS), [(u, False), (v, False)]) for u, v in sorted(pairs)]
    objective.append((random.choice([Decimal(0), *WEIGHTS]), []))
    return [f"v#{v}" for v in range(len(bounds))], bounds, ranges, rows, objective


def lp(random):
    names, bounds, ranges, rows, objective = _integer_program(random)

    def written(terms, times=1):
        return " ".join(f"{w * times:+} " + " * ".join(names[v] for v, _ in f) for w, f in terms)

    goal = written([term for term in objective if len(term[1]) < 2])
    if squares := [term for term in objective if len(term[1]) == 2]:
        goal += f" + [ {written(squares, 2)} ] / 2"
    maximises = random.random() < 0.5
    lines = ["Maximize" if maximises else "Minimize", f" obj: {goal}", "Subject To"]
    for number, (terms, sign, bound) in enumerate(rows):
        (weight, factors), *others = terms
        split = [(weight - Decimal("0.3"), factors), *others, (Decimal("0.3"), factors)]
        lines.append(f" c{number}: {written(random.choice([terms, split]))} {sign} {bound}")
    lines.append("Bounds")
    for name, (low, high) in zip(names, bounds, strict=True):
        lines.append(f" {low} <= {name} <= {'+inf' if high is None else high}")
    lines += ["General", *names, "End"]
    return "\n".join(lines) + "\n", _answers(ranges, rows, objective), maximises


def mps(random):
    names, bounds, ranges, rows, objective = _integer_program(random)
    maximises = random.random() < 0.5
    sense = random.choice(["OBJSENSE\n MAX", "OBJSENSE MAXIMIZE"]) if maximises else "* least"
    lines = ["NAME drawn", sense, "ROWS", " N cost"]
    lines += [f" {'LEG'[list(RELATIONS).index(row[1])]} r{n}" for n, row in enumerate(rows)]
    lines += ["COLUMNS", " m 'MARKER' 'INTORG'"]
    named = {"cost": objective} | {f"r{n}": row[0] for n, row in enumerate(rows)}
    for v, name in enumerate(names):
        for row, terms in named.items():
            lines += [f" {name} {row} {w}" for w, factors in terms if factors == [(v, False)]]
    lines += [" m 'MARKER' 'INTEND'", "RHS", f" b cost {-objective[-1][0]}"]
    lines += [f" b r{n} {row[2]}" for n, row in enumerate(rows)]
    if rows and random.random() < 0.5:
        (terms, sign, bound), width = rows[0], random.choice(WEIGHTS)
        lines += ["RANGES", f" w r0 {width}"]
        other = bound + {"<=": -abs(width), "=": width, ">=": abs(width)}[sign]
        rows[:1] = [(terms, ">=", min(bound, other)), (terms, "<=", max(bound, other))]
    lines.append("BOUNDS")
    for name, (low, high) in zip(names, bounds, strict=True):
        lines += [
            f" LO d {name} {low}",
            f" PL d {name}" if high is None else f" UP d {name} {high}",
        ]
    if squares := [(w, f[0][0], f[1][0]) for w, f in objective if len(f) == 2]:
        lines.append("QUADOBJ")
        lines += [f" {names[u]} {names[v]} {w * (1 + (u == v))}" for w, u, v in squares]
    return "\n".join([*lines, "ENDATA\n"]), _answers(ranges, rows, objective), maximises


def opb(random):
    n, sizes = random.randint(1, 6), random.choice([[1], [1, 1, 2, 3]])

    def factors():
        return [(random.randrange(n), random.random() < 0.3) for _ in range(random.choice(sizes))]

    def terms():
        return [(random.choice(WEIGHTS[:9]), factors()) for _ in range(random.randint(1, 4))]

    def written(terms):
        return " ".join(
            f"{w:+} " + " ".join(f"{'~' * negated}x{v + 1}" for v, negated in f) for w, f in terms
        )

    ranges = [range(2)] * n
    rows, objective, maximises = _rows(random, ranges, terms), terms(), random.random() < 0.5
    lines = [f"* #variable= {n} #constraint= {len(rows)}"]
    lines.append(f"{'max' if maximises else 'min'}: {written(objective)} ;")
    lines += [f"{written(left)} {sign} {bound};" for left, sign, bound in rows]
    return "\n".join(lines) + "\n", _answers(ranges, rows, objective), maximises


def wcnf(random, dialect):
    n = random.randint(1, 6)

    def clause(least):
        size = random.randint(least, 3)
        return [random.choice([1, -1]) * random.randint(1, n) for _ in range(size)]

    hard = [clause(1) for _ in range(random.randint(0, 6))]
    soft = [(abs(random.choice(WEIGHTS)), clause(0)) for _ in range(random.randint(0, 8))]
    soft.append((1, [n]))
    header = f"p wcnf {n} {len(hard) + len(soft)} 99"
    first, mark = {"old": (header, 99), "cpmpy": (header, "h"), "new": ("c", "h")}[dialect]
    weighted = [(mark, each) for each in hard] + soft
    random.shuffle(weighted)
    lines = [first, *(" ".join(map(str, [weight, *each, 0])) for weight, each in weighted)]
    answers = {
        true: Fraction(sum(weight for weight, each in soft if not set(each) & set(true)))
        for true in product(*((-v, v) for v in range(1, n + 1)))
        if all(set(each) & set(true) for each in hard)
    }
    return "\n".join(lines) + "\n", answers, False


FORMATS = {".lp": lp, ".mps": mps, ".opb": opb} | {
    f".{dialect}.wcnf": partial(wcnf, dialect=dialect) for dialect in ("old", "new", "cpmpy")
}


def drawn(ending, seed):
    """A file's text, the objective of each of its solutions, and whether it maximises."""
    return FORMATS[ending](Random(seed))
