"""The config file: its shape, what it includes, and where the shipped ones are."""

import glob
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from qcsp.core.errors import InputError, unknown_name
from qcsp.core.options import Options
from qcsp.costs.campbell.regime import Regime
from qcsp.costs.machine.machine import Machine
from qcsp.harness.planning.fingerprint import PACKAGE
from qcsp.harness.planning.task import Limits
from qcsp.problems.reading.source import Source
from qcsp.problems.reading.yaml_file import MAX_DEPTH, YamlFile

# A wheel carries the configs and instances inside the package; a checkout has them at its root.
SHIPPED = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parents[1]

SHARD_SECONDS = 600.0


class InstanceEntry(Options):
    files: str | None = None
    family: str | None = None
    generate: str | None = None
    options: dict[str, Any] = Field({}, alias="with")
    count: int = Field(1, ge=1)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.files is None) == (self.generate is None):
            raise ValueError("an entry has either `files` or `generate`")
        if self.files is not None and self.count != 1:
            raise ValueError("`count` goes with `generate`, not with `files`")
        if self.generate is not None and self.family is not None:
            raise ValueError("`family` goes with `files`; `generate` names the family itself")
        return self


class MethodEntry(Options):
    method: str
    backend: str | list[str] | None = None
    options: dict[str, Any] = Field({}, alias="with")
    repeats: int = Field(1, ge=1)


class Experiment(Options):
    description: str = ""
    limits: Limits = Limits()
    expected_seconds: float | None = Field(None, gt=0, description="of a typical task")
    instances: list[InstanceEntry] = Field(default_factory=list)
    methods: list[MethodEntry] = Field(min_length=1)


class Hardware(Options):
    max_seconds: float | None = Field(None, ge=0, description="device time, over all runs")


class Config(Options):
    version: int = Field(1, ge=1, le=1)
    seed: int = 1
    limits: Limits = Limits()
    hardware: Hardware = Hardware()
    shard_seconds: float = Field(SHARD_SECONDS, ge=1, description="the expected length of one job")
    regimes: dict[str, Regime] = Field(default_factory=dict)
    machines: dict[str, Machine] = Field(default_factory=dict)
    experiments: dict[str, Experiment] = Field(default_factory=dict)

    def limits_of(self, experiment: Experiment) -> Limits:
        return _overridden(self.limits, experiment.limits)

    def resolved(self) -> dict[str, Any]:
        """Every key with its value, as a config that reads back the same."""
        data = self.model_dump(mode="json", by_alias=True, exclude_none=True)
        for name, experiment in self.experiments.items():
            data["experiments"][name]["limits"] = self.limits_of(experiment).model_dump()
        return data


class _Written(Config):
    """One file, before its includes are followed."""

    include: list[str] = Field(default_factory=list)
    exclude: list[str] = Field(default_factory=list)

    @field_validator("include", "exclude", mode="before")
    @classmethod
    def _one_or_many(cls, given: object) -> object:
        return [given] if isinstance(given, str) else given


@dataclass(frozen=True)
class Origin:
    """Where an experiment is written, and the limits of the files around it."""

    path: Path
    yaml: YamlFile
    limits: Limits


@dataclass(frozen=True)
class ConfigFile:
    path: Path
    config: Config
    origins: dict[str, Origin]

    @classmethod
    def load(cls, name_or_path: str | Path) -> "ConfigFile":
        path = _locate(Path(name_or_path), Path())
        file = _with_includes(path, (), {})
        if not file.config.experiments:
            raise InputError("the key 'experiments' is missing, or none is left", str(path), 1)
        experiments = {name: file._standing_alone(name) for name in file.config.experiments}
        return replace(file, config=file.config.model_copy(update={"experiments": experiments}))

    @property
    def name(self) -> str:
        return self.path.name.partition(".")[0] or "config"

    @property
    def argument(self) -> str:
        """What to pass to `qcsp run`."""
        return self.name if self.path in shipped_configs().values() else str(self.path)

    def _standing_alone(self, name: str) -> Experiment:
        """The experiment as this file would have to write it."""
        experiment, origin = self.config.experiments[name], self.origins[name]
        folder = glob.escape(os.path.relpath(origin.path.parent, self.path.parent))
        instances = [
            entry.model_copy(update={"files": str(Path(folder, entry.files))})
            if entry.files and folder != "." and not entry.files.startswith("~")
            else entry
            for entry in experiment.instances
        ]
        # All keys count as set, so that another included file's limits do not reach it.
        limits = Limits(**_overridden(origin.limits, experiment.limits).model_dump())
        return experiment.model_copy(update={"instances": instances, "limits": limits})


def shipped_configs() -> dict[str, Path]:
    """Files in folders below these are parts to include, not configs."""
    return {path.stem: path for path in sorted((SHIPPED / "configs").glob("*.yaml"))}


def _locate(path: Path, folder: Path) -> Path:
    if os.path.isfile(folder / path) or path.suffix or len(path.parts) != 1:  # noqa: PTH113
        return folder / path
    shipped = shipped_configs()
    if path.name not in shipped:
        raise InputError(f"there is no such file, and {unknown_name('config', path.name, shipped)}")
    return shipped[path.name]


def _overridden(limits: Limits, by: Limits) -> Limits:
    return limits.model_copy(update=by.model_dump(exclude_unset=True))


def _with_includes(path: Path, chain: tuple[Path, ...], seen: dict[Path, ConfigFile]) -> ConfigFile:
    """`chain` holds the files that led here, and `seen` saves reading a file twice."""
    yaml = YamlFile(Source.read(path))
    own = yaml.parse(_Written)
    chain = (*chain, path)
    parts = []
    for index, name in enumerate(own.include):
        try:
            included = _included(name, chain)
        except InputError as error:
            raise yaml.error(("include", index), f"include: {error}") from None
        if included not in seen:
            seen[included] = _with_includes(included, chain, seen)
        parts.append(seen[included])
    return _merged(path, yaml, own, parts)


def _included(name: str, chain: tuple[Path, ...]) -> Path:
    path = _locate(Path(os.path.expanduser(name)), chain[-1].parent)  # noqa: PTH111
    if not os.path.isfile(path):  # noqa: PTH113
        raise InputError(f"there is no file {name!r}, looking from {chain[-1].parent.absolute()}")
    if any(map(path.samefile, chain)):
        circle = " → ".join(each.name for each in (*chain, path))
        raise InputError(f"the files include each other in a circle: {circle}")
    if len(chain) > MAX_DEPTH:
        raise InputError(f"nested deeper than the limit of {MAX_DEPTH}")
    return path


def _merged(path: Path, yaml: YamlFile, own: _Written, parts: list[ConfigFile]) -> ConfigFile:
    for key in sorted({"seed", "hardware"} - own.model_fields_set):
        # These hold for a whole run, and the order of a list must not pick results or a bill.
        if len({getattr(p.config, key) for p in parts if key in p.config.model_fields_set}) > 1:
            raise yaml.error(("include",), f"the included files differ in {key!r}; set it here")
    keys: dict[str, Any] = {}
    regimes: dict[str, Regime] = {}
    machines: dict[str, Machine] = {}
    experiments: dict[str, Experiment] = {}
    limits = Limits()
    for config in (*(part.config for part in parts), own):
        keys |= {key: getattr(config, key) for key in config.model_fields_set}
        limits = _overridden(limits, config.limits)
        regimes |= config.regimes
        machines |= config.machines
        experiments |= config.experiments
    origins = {
        name: replace(origin, limits=_overridden(origin.limits, own.limits))
        for part in parts
        for name, origin in part.origins.items()
    }
    for index, name in enumerate(own.exclude):
        if name not in origins:
            raise yaml.error(("exclude", index), unknown_name("included experiment", name, origins))
    origins = {name: origin for name, origin in origins.items() if name not in own.exclude}
    origins |= dict.fromkeys(own.experiments, Origin(path, yaml, limits))
    kept = {name: experiments[name] for name in origins}
    keys |= {"limits": limits, "regimes": regimes, "machines": machines, "experiments": kept}
    config = Config(**{key: keys[key] for key in keys.keys() & Config.model_fields.keys()})
    return ConfigFile(path, config, origins)
