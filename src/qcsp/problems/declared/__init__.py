"""Models that declare their own variables and constraints."""

from qcsp.core.options import Options
from qcsp.problems.declared import generator, reader
from qcsp.problems.family import Family

FAMILY = Family(
    name="model",
    suffix=".yaml",
    summary="your own variables, constraints and objective, in YAML",
    settings=Options,
    parameters=generator.Parameters,
    recognise=reader.recognise,
    read=reader.read,
    generate=generator.generate,
    max_mib=1,
)
