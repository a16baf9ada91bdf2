"""Models that declare their own variables and constraints."""

from qcsp.problems.declared import generator, reader
from qcsp.problems.family import Family
from qcsp.problems.options import Options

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
