"""Read YAML and remember where each value stood, so that any later error can name its line."""

import re
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, ValidationError

from qcsp.core.errors import InputError, shorten, unknown_name
from qcsp.core.options import choices, in_any_case
from qcsp.problems.reading import yaml_text
from qcsp.problems.reading.source import Source

MAX_DEPTH = 32
MAX_VALUES = 2_000_000
"""Counted with every alias written out."""

Place = tuple[str | int, ...]
Schema = TypeVar("Schema", bound=BaseModel)

RANGE = re.compile(r"([+-]?[0-9]{1,18}) *\.\. *([+-]?[0-9]{1,18})")

_DECIMAL = re.compile(r"[+-]?[0-9][0-9_]{0,99}")
_WITH_COLONS = re.compile(r"[+-]?[0-9][0-9_]*(?::[+-]?[0-9]+)+(?:\.[0-9_]*)?")
_THOUSANDS = re.compile(r"(?<![0-9.])[1-9][0-9]{0,2},0[0-9]{2}$")
_NOT_YAML = "not valid YAML"
_MERGE = "tag:yaml.org,2002:merge"
_PLAIN_TAGS = tuple(f"tag:yaml.org,2002:{name}" for name in ("null", "bool", "int", "float"))
_TEXT_TAGS = tuple(f"tag:yaml.org,2002:{name}" for name in ("str", "timestamp", "value"))


@dataclass
class YamlFile:
    source: Source
    lines: dict[Place, int] = field(default_factory=dict)

    def parse(self, schema: type[Schema]) -> Schema:
        """If tabs indent the file, it must mean the same at every width at which it is valid."""
        texts = yaml_text.readings(self.source, _fields_at(schema, ()))
        valid, errors = [], []
        for text in texts:
            self.lines = {}
            try:
                valid.append((self._parse(text, schema), self.lines))
            except InputError as error:
                errors.append(error)
        if not valid:
            # The width at which it is YAML, or else gets farthest, is the likeliest to be meant.
            worst = max(errors, key=lambda error: (_NOT_YAML not in error.cause, error.line or 0))
            if len(texts) > 1 and _NOT_YAML in worst.cause:
                tab = f"a tab indents line {yaml_text.first_tab(self.source)}, so try spaces"
                raise self.source.error(worst.line, f"{worst.cause}; {tab}")
            raise worst
        parsed, self.lines = valid[0]
        if any(other != parsed for other, _ in valid):
            cause = "a tab indents this line, and its width changes the meaning; use spaces"
            raise self.source.error(yaml_text.first_tab(self.source), cause)
        return parsed

    def _parse(self, text: str, schema: type[Schema]) -> Schema:
        self._fields = cache(partial(_fields_at, schema))
        data = self._data(text)
        try:
            return schema.model_validate(data)
        except ValidationError as error:
            problems = error.errors()
        # A misspelt key also leaves one missing, and the misspelling is the cause.
        problem = min(problems, key=lambda problem: problem["type"] != "extra_forbidden")
        place = problem["loc"]
        name = next((part for part in reversed(place) if isinstance(part, str)), "the file")
        fields = _fields_at(schema, place[:-1])
        if problem["type"] == "extra_forbidden":
            raise self.error(place, unknown_name("key", name, fields))
        if problem["type"] == "missing":
            raise self.error(place, f"the key {name!r} is missing")
        if name in fields and (names := choices(fields[name])):
            raise self.error(place, unknown_name(name, problem["input"], names))
        reason = problem["msg"].removeprefix("Value error, ").replace("Input should", "it should")
        if problem["type"] in ("model_type", "dict_type"):
            reason = "it should be a set of `key: value` lines"
        if problem["type"] != "value_error":
            reason += f", not {shorten(repr(problem['input']))}"
        raise self.error(place, f"{name}: {reason}")

    def line(self, place: Place) -> int:
        while place and place not in self.lines:
            place = place[:-1]
        return self.lines.get(place, 1)

    def error(self, place: Place, cause: str) -> InputError:
        return self.source.error(self.line(place), cause)

    def _data(self, text: str) -> Any:
        try:
            loader = yaml.SafeLoader(text)
            root = loader.get_single_node()
            if root is None:
                raise self.source.error(1, "the file is empty")
            self._values = 0
            return self._convert(loader, root, ())
        except yaml.MarkedYAMLError as error:
            mark = error.problem_mark or error.context_mark
            cause = ", ".join(filter(None, [error.context, error.problem]))
            if "alias" in cause:
                cause += "; put a pattern that starts with * in quotes"
            raise self.source.error(mark.line + 1 if mark else 1, f"{_NOT_YAML}: {cause}") from None
        except yaml.reader.ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            raise self.source.error(line, f"{_NOT_YAML}: a control character") from None
        except RecursionError:
            raise self.source.error(1, f"nested deeper than the limit of {MAX_DEPTH}") from None

    def _convert(self, loader: Any, node: yaml.Node, place: Place) -> Any:
        self.lines.setdefault(place, node.start_mark.line + 1)
        self._values += 1
        if len(place) > MAX_DEPTH:
            raise self.error(place, f"nested deeper than the limit of {MAX_DEPTH}")
        if self._values > MAX_VALUES:
            raise self.error(place, f"with its aliases written out it passes {MAX_VALUES:,} values")
        if isinstance(node, yaml.SequenceNode):
            return [self._convert(loader, item, (*place, i)) for i, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(loader, node, place)
        # YAML 1.1 would read 010 in base 8, and 1:4 in base 60.
        if isinstance(node, yaml.ScalarNode) and (not node.style or node.tag in _PLAIN_TAGS):
            if _DECIMAL.fullmatch(node.value):
                return self._decimal(node)
            if _WITH_COLONS.fullmatch(node.value):
                low, *_, high = map(shorten, node.value.split(":"))
                cause = f"write a range as {low}..{high}, and a time in seconds"
                raise self.error(place, f"{shorten(node.value)!r} is no number; {cause}")
        if node.tag in _TEXT_TAGS:
            if self.source.guessed_latin_1 and not node.value.isascii():
                cause = (
                    f"the file is not UTF-8, so this is read as Latin-1: {shorten(node.value)!r}"
                )
                self.source.warn(node.start_mark.line + 1, cause)
            return node.value
        if node.tag not in _PLAIN_TAGS:
            raise self.error(place, f"the tag {node.tag} is not allowed")
        try:
            return loader.construct_object(node)
        except (ValueError, KeyError, IndexError):
            raise self.error(place, f"{shorten(node.value)!r} cannot be read as a value") from None

    def _decimal(self, node: yaml.ScalarNode) -> int:
        end = node.end_mark
        if node.value[0] == "0" and (
            found := _THOUSANDS.search(end.buffer or "", max(end.pointer - 8, 0), end.pointer)
        ):
            self.source.warn(end.line + 1, f"{found[0]} is read as two numbers")
        return int(node.value.replace("_", ""))

    def _mapping(self, loader: Any, node: yaml.MappingNode, place: Place) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if not isinstance(key, yaml.ScalarNode):
                raise self.source.error(line, "a key must be a plain name")
            name = key.value if key.value.islower() else in_any_case(key.value, self._fields(place))
            if name in own:
                raise self.source.error(line, f"the key {name!r} appears twice")
            self.lines[(*place, name)] = line
            # Options are matched in any case later, and their errors use that spelling.
            self.lines.setdefault((*place, name.lower()), line)
            converted = self._convert(loader, value, (*place, name))
            if key.tag != _MERGE:
                own[name] = converted
                continue
            for part in converted if isinstance(converted, list) else [converted]:
                if not isinstance(part, dict):
                    raise self.source.error(line, "<< merges only sets of `key: value` lines")
                merged = part | merged
        return merged | own


def _fields_at(schema: type[BaseModel], place: Place) -> dict[str, Any]:
    """The keys that are allowed at `place`, with their types."""
    kind: Any = schema
    # What is merged into a place has that place's keys.
    for part in (part for part in place if part != "<<"):
        if isinstance(kind, type) and issubclass(kind, BaseModel):
            kind = _fields_at(kind, ()).get(str(part))
            if type(None) in get_args(kind):
                kind = get_args(kind)[0]
        else:
            kind = (get_args(kind) or [None])[-1]
    if not (isinstance(kind, type) and issubclass(kind, BaseModel)):
        return {}
    return {info.alias or name: info.annotation for name, info in kind.model_fields.items()}
