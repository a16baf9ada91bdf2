"""Random options for any method, drawn from its own declaration."""

from functools import cache
from typing import Literal, get_args, get_origin

from qcsp import InputError
from qcsp.circuits.imported.placing import PlacingOptions
from qcsp.core.options import parse_options

# Numbers stay near their least value, so that the run is short.
_SPAN = 4
# tests/checking/ has files for these.
_NEED_A_USERS_FILE = (*PlacingOptions.model_fields, "accept", "reject", "subspace_optimization")


def _bound(field, *names):
    found = (getattr(rule, name, None) for rule in field.metadata for name in names)
    return next((bound for bound in found if bound is not None), None)


@cache
def _range(field):
    literal = get_origin(field.annotation) is Literal
    kinds = [field.annotation] if literal else get_args(field.annotation) or [field.annotation]
    low, high = _bound(field, "ge", "gt") or 0, _bound(field, "le", "lt")
    high = low + _SPAN if high is None else min(high, low + _SPAN)
    return kinds[0], type(None) in kinds, low, high


def _value(name, field, random):
    kind, optional, low, high = _range(field)
    if optional and random.random() < 0.5:
        return None
    if field.examples:
        return random.choice(field.examples)
    if get_origin(kind) is Literal:
        return random.choice(get_args(kind))
    if kind is bool:
        return random.random() < 0.5
    if kind is int:
        return random.randint(low, high)
    assert kind is float, f"give the option {name} some `examples`, so that it can be drawn"
    return low + (high - low) * random.choice([0.001, 0.1, 0.6])


def drawn_fields(declared):
    """An option that no task holds only stands for others."""
    fields = declared.model_fields.items()
    return {name: f for name, f in fields if not f.exclude and name not in _NEED_A_USERS_FILE}


def random_options(declared, random):
    """Every option is drawn, again and again until the method takes them together."""
    fields = drawn_fields(declared)
    for _ in range(10_000):
        drawn = {name: _value(name, field, random) for name, field in fields.items()}
        options = {name: value for name, value in drawn.items() if value is not None}
        try:
            parse_options(declared, options, "test")
        except InputError:
            continue
        return options
    raise AssertionError(f"no draw of {declared.__name__} is valid")
