"""Typed options, as they come from `--set` and from configs."""

from collections.abc import Container, Mapping
from typing import Any, ClassVar, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator

from qcsp.core.errors import OptionError, unknown_name


class Options(BaseModel):
    """Base of every set of options: frozen, and closed to unknown keys."""

    # A process uses few of the many kinds, so each builds its validator on first use.
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)
    file_options: ClassVar[tuple[str, ...]] = ()
    """Those that may name a user's circuit or Python file, whose content is then part of a task."""
    unseeded: ClassVar[tuple[str, ...]] = ()
    """Those that only say how a run is counted, and so leave a config's seeds as they are."""

    @field_validator("*", mode="before")
    @classmethod
    def _as_typed(cls, value: object, info: ValidationInfo) -> object:
        kind = cls.model_fields[str(info.field_name)].annotation
        if isinstance(value, str) and not value.islower():
            return in_any_case(value, choices(kind))
        # YAML reads `yes` and `on` as true, which pydantic would take for 1.
        if isinstance(value, bool) and bool not in (kind, *get_args(kind)):
            raise ValueError("a yes/no value does not fit here")
        return value


OptionsT = TypeVar("OptionsT", bound=Options)


def choices(annotation: Any) -> list[str]:
    """The names that a `Literal` option allows, or none for any other type."""
    if get_origin(annotation) is Literal:
        return [str(choice) for choice in get_args(annotation)]
    return [choice for part in get_args(annotation) for choice in choices(part)]


def in_any_case(name: str, known: Container[str]) -> str:
    """The known name that `name` spells in upper or mixed case, or else `name` itself."""
    return name.lower() if name not in known and name.lower() in known else name


def keys_in_any_case(given: Mapping[str, Any], known: Container[str]) -> dict[str, Any]:
    renamed = {}
    for key, value in given.items():
        if (name := in_any_case(key, known)) in renamed:
            raise option_error(key, f"the option {name!r} appears twice, in different cases")
        renamed[name] = value
    return renamed


def option_error(key: str | None, cause: str) -> OptionError:
    error = OptionError(cause)
    error.key = key
    return error


def parse_options(kind: type[OptionsT], given: Mapping[str, object], owner: str) -> OptionsT:
    """Validate `given`, and turn the first problem into one plain sentence."""
    given = keys_in_any_case(given, kind.model_fields)
    for name in given:
        if name not in kind.model_fields:
            raise option_error(name, f"{owner}: {unknown_name('option', name, kind.model_fields)}")
    try:
        return kind.model_validate(given)
    except ValidationError as error:
        problem = error.errors()[0]
    reason = problem["msg"].removeprefix("Value error, ")
    reason = reason[:1].lower() + reason[1:]
    if not problem["loc"]:
        raise option_error(None, f"{owner}: {reason}")
    key = str(problem["loc"][0])
    if problem["type"] == "missing":
        raise option_error(None, f"{owner}: option {key!r} is required")
    if names := choices(kind.model_fields[key].annotation):
        files = ", or a file: .qasm, .qpy or FILE.py:function" * (key in kind.file_options)
        raise option_error(key, f"{owner}: {unknown_name(key, given[key], names)}{files}")
    raise option_error(key, f"{owner}: {key}={given[key]!r} is not allowed: {reason}")
