"""Read and generate instances of any family."""

import dataclasses
import re
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from qcsp.core.errors import InputError, OptionError, unknown_name
from qcsp.core.options import in_any_case, keys_in_any_case, parse_options
from qcsp.problems import colouring, declared, kakuro, maxsat, program, sat, sudoku
from qcsp.problems.family import MAX_MIB, Family, Likeness
from qcsp.problems.instance import MAX_LINES, Instance
from qcsp.problems.reading.source import Source

# Of the families whose marks a file bears, the first takes it.
FAMILIES: dict[str, Family] = {
    each.FAMILY.name: each.FAMILY
    for each in (declared, program, maxsat, sat, colouring, kakuro, sudoku)
}
SETTING_NAMES = frozenset(key for f in FAMILIES.values() for key in f.settings.model_fields)

_SETTINGS_LINE = re.compile(r'^[ \t"]*(?:[c#%]|//)[ \t]*qcsp:(.*)$', re.MULTILINE | re.IGNORECASE)
_COLOURS_LINE = re.compile(r"^[ \t]*colou?rs[ \t]*[=:][ \t]*([0-9]+)[ \t,;]*$", re.M | re.I)


def family_named(name: str) -> Family:
    name = in_any_case(name, FAMILIES)
    if name not in FAMILIES:
        raise InputError(unknown_name("family", name, FAMILIES))
    return FAMILIES[name]


def family_of(source: Source) -> Family:
    """Tell the family by the file's ending, or failing that by its content."""
    if source.suffix == maxsat.FAMILY.suffix and sat.reader.has_header(source):
        return sat.FAMILY
    for family in FAMILIES.values():
        if source.suffix in (family.suffix, *family.other_suffixes):
            return family
    _check_size(source, MAX_MIB, MAX_LINES, "an instance file")
    source, likeness = _composed(source), {}
    for name, family in FAMILIES.items():
        likeness[name] = family.recognise(source)
        if likeness[name] == Likeness.MARKED:
            return family
    best, second, *_ = sorted(likeness, key=lambda name: -likeness[name])
    how = "with --family (`family:` in a config)"
    if likeness[best] == Likeness.NONE:
        cause = "cannot tell the family from the ending or the content"
        raise source.error(None, f"{cause}; name one of {', '.join(FAMILIES)} {how}")
    if likeness[best] == likeness[second]:
        raise source.error(None, f"the content could be {best} or {second}; name the family {how}")
    if likeness[second] > Likeness.FAINT:
        source.warn(None, f"read as {best}, but it could be {second}; name the family {how}")
    elif likeness[best] == Likeness.FAINT:
        source.warn(None, f"read as {best}, which is only a guess; name the family {how}")
    return FAMILIES[best]


def parse(source: Source, family: Family, settings: Mapping[str, object]) -> list[Instance]:
    """The instances in `source`. `settings` override those on the file's own `qcsp:` lines."""
    if not source.text.strip():
        raise source.error(1, "the file is empty")
    _check_size(source, family.max_mib, family.max_lines or MAX_LINES, f"a {family.name} file")
    source = _composed(source)
    if "colours" in family.settings.model_fields and source.mentions("colo"):
        text = _COLOURS_LINE.sub(r"# qcsp: colours=\1", source.text)
        source = dataclasses.replace(source, text=text)
    own = _own_settings(source, family)
    given = keys_in_any_case(settings, family.settings.model_fields)
    # Other rules make the file's `bits` meaningless.
    if "rules" in given and str(given["rules"]).lower() != own.get("rules"):
        own = {}
    instances = family.read(source)
    source.warn_of_leftovers(instances[0].comment)
    return settled(source, instances, {**own, **given})


def settled(
    source: Source, instances: Sequence[Instance], settings: Mapping[str, object]
) -> list[Instance]:
    """Instances of one family under `settings`, with a warning of what is then odd in them."""
    family = FAMILIES[instances[0].family]
    chosen = parse_options(family.settings, settings, family.name).model_dump()
    changed = [_with_settings(instance, chosen) for instance in instances]
    for oddity in filter(None, (instance.oddity() for instance in changed)):
        source.warn(None, oddity)
    return changed


def read(
    path: Path, family: str | None = None, settings: Mapping[str, object] | None = None
) -> list[Instance]:
    source = Source.read(path)
    return parse(source, family_named(family) if family else family_of(source), settings or {})


def generate(family: str, parameters: Mapping[str, object], seed: int) -> Instance:
    kind = family_named(family)
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}")
    return kind.generate(parse_options(kind.parameters, parameters, f"{family} generator"), seed)


def _composed(source: Source) -> Source:
    """A copy with nothing taken yet, in which an accented letter has one spelling."""
    return dataclasses.replace(source, text=unicodedata.normalize("NFC", source.text))


def _check_size(source: Source, max_mib: int, max_lines: int, kind: str) -> None:
    if source.size > max_mib << 20:
        raise source.error(None, f"holds more than the limit of {max_mib} MiB for {kind}")
    source.limit(None, source.text.count("\n"), max_lines, "lines")


def _with_settings(instance: Any, settings: Mapping[str, object]) -> Instance:
    changed: Instance = dataclasses.replace(instance, **settings) if settings else instance
    return changed


def _own_settings(source: Source, family: Family) -> dict[str, str]:
    settings: dict[str, str] = {}
    if not source.mentions("qcsp:"):
        return settings
    lines = {}
    for match in _SETTINGS_LINE.finditer(source.text):
        line = source.text.count("\n", 0, match.start()) + 1
        for word in filter(None, re.split(r'[\s,;"]+', re.sub(r"\s*=\s*", "=", match[1].lower()))):
            key, _, value = word.partition("=")
            if settings.setdefault(key, value) != value:
                raise source.error(line, f"{key} is set twice, to different values")
            lines[key] = line
    try:
        parse_options(family.settings, settings, family.name)
    except OptionError as error:
        raise source.error(
            lines.get(error.key or "", max(lines.values(), default=1)), error.cause
        ) from None
    return settings
