"""Boolean satisfiability."""

from qcsp.core.options import Options
from qcsp.problems.family import Family
from qcsp.problems.sat import generator, reader

FAMILY = Family(
    name="sat",
    suffix=".cnf",
    summary="a formula in DIMACS CNF",
    settings=Options,
    parameters=generator.Parameters,
    recognise=reader.recognise,
    read=reader.read,
    generate=generator.generate,
    other_suffixes=(".qdimacs",),
)
