"""Weighted partial MaxSAT."""

from qcsp.core.options import Options
from qcsp.problems.family import Family
from qcsp.problems.maxsat import generator, reader

FAMILY = Family(
    name="maxsat",
    suffix=".wcnf",
    summary="hard clauses and weighted soft clauses, in WCNF",
    settings=Options,
    parameters=generator.Parameters,
    recognise=reader.recognise,
    read=reader.read,
    generate=generator.generate,
)
