"""QAOA's options and details. A file of angles becomes `gammas` and `betas`, so a task holds its content."""

import math
import re
from pathlib import Path
from typing import Annotated, Any, Literal, NotRequired, Self

from pydantic import Field, field_validator, model_validator

from qcsp.backends.catalogue import BACKENDS
from qcsp.core.details import Detail, Worse
from qcsp.methods.amplification.declared import ShotDetails, circuit_modules
from qcsp.methods.base import CountedOptions
from qcsp.methods.declaration import Declaration, deferred
from qcsp.methods.variational import angle_files

_MOST_ANGLE = 1e6


def _numbers(given: object) -> list[float]:
    text = " ".join(map(str, given)) if isinstance(given, list | tuple) else str(given)
    try:
        numbers = [float(word) for word in re.split(r"[\s,;]+", text.strip("[]() "))]
    except ValueError:
        numbers = [math.nan]
    if not all(abs(number) <= _MOST_ANGLE for number in numbers):
        raise ValueError("give one angle in radians for each layer, as in 0.4,0.8")
    return numbers


class QaoaOptions(CountedOptions):
    layers: int = Field(4, ge=1, le=1000, description="or as many as the angles given")
    angles: Literal["auto", "published", "trained", "ramp", "instance", "given", "file"] = Field(
        "auto",
        description="auto: published, or else trained on other, small instances; ramp with an objective",
    )
    gammas: str | None = Field(
        None, description="the cost's angle in each layer, as in 0.4,0.8", examples=["0.4,0.8"]
    )
    betas: str | None = Field(
        None, description="the mixer's angle in each layer", examples=["0.7,0.3"]
    )
    angle_file: str | None = Field(
        None, exclude=True, description="a CSV file with the columns gamma and beta"
    )
    penalty: float | None = Field(
        None,
        gt=0,
        le=1e30,
        description="with an objective: the cost of a violation; default: more than it can gain",
    )
    shots: int = Field(1024, ge=1, le=10**7, description="runs of the circuit")
    layout: Literal["narrow", "wide"] = Field(
        "narrow", description="fewest qubits, or least depth and fewest rotations"
    )

    @property
    def wide(self) -> bool:
        return self.layout == "wide"

    @property
    def own_angles(self) -> list[tuple[float, float]] | None:
        if self.gammas is None:
            return None
        return list(zip(_numbers(self.gammas), _numbers(self.betas), strict=True))

    @model_validator(mode="before")
    @classmethod
    def _with_the_angles_inline(cls, given: dict[str, Any]) -> dict[str, Any]:
        given = {key: value for key, value in given.items() if value is not None}
        source = "given"
        if "angle_file" in given:
            if given.keys() & {"gammas", "betas"}:
                raise ValueError("give angle_file, or gammas and betas, not both")
            path = Path(str(given.pop("angle_file"))).expanduser()
            layers = str(given.get("layers", ""))
            pairs = angle_files.from_file(path, int(layers) if layers.isdecimal() else None)
            given["gammas"], given["betas"] = zip(*pairs, strict=True)
            source = "file"
        if "gammas" in given:
            given.setdefault("layers", len(_numbers(given["gammas"])))
            if str(given.get("angles", "auto")).lower() == "auto":
                given["angles"] = source
        return given

    @field_validator("gammas", "betas", mode="before")
    @classmethod
    def _in_one_spelling(cls, given: object) -> str:
        return ",".join(map(repr, _numbers(given)))

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        lists = [_numbers(each) for each in (self.gammas, self.betas) if each]
        if lists and list(map(len, lists)) != [self.layers] * 2:
            raise ValueError(
                f"gammas and betas each need one angle for each of {self.layers} layers"
            )
        if lists and self.angles in ("published", "trained", "ramp"):
            raise ValueError(f"angles={self.angles} does not go with angles of your own")
        if not lists and self.angles in ("given", "file"):
            raise ValueError(f"angles={self.angles} needs angle_file, or gammas and betas")
        return self


class QaoaDetails(ShotDetails):
    angles_from: Annotated[str, Detail("where its angles came from")]
    gammas: Annotated[list[float], Detail("the cost's angle in each layer")]
    betas: Annotated[list[float], Detail("the mixer's angle in each layer")]
    training_queries: Annotated[
        int, Detail("those spent on training on this instance", Worse.MORE_ON_MOST_TASKS)
    ]
    states: NotRequired[Annotated[int, Detail("the assignments that it samples from")]]
    optima: NotRequired[
        Annotated[int, Detail("with an objective: the optimal solutions", Worse.ANY_CHANGE)]
    ]
    p_feasible: NotRequired[
        Annotated[float, Detail("with an objective: the chance that a shot is a solution")]
    ]
    mean_objective: NotRequired[
        Annotated[float, Detail("the mean value of a shot, given that it is a solution")]
    ]


def _modules(_options: QaoaOptions, backend: str) -> tuple[str, ...]:
    return ("qcsp.quantum.qaoa.runs", *circuit_modules(backend))


METHODS = {
    "qaoa": Declaration(
        "QAOA with fixed angles, whose cost is the violated constraints and any objective",
        deferred("variational.qaoa:Qaoa"),
        QaoaOptions,
        QaoaDetails,
        tuple(BACKENDS),
        _modules,
        one_shot=True,
        optimises=True,
    )
}
