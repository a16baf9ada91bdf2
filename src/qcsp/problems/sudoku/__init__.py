"""Sudoku."""

from qcsp.core.options import Options
from qcsp.problems.family import Family
from qcsp.problems.sudoku import generator, reader

FAMILY = Family(
    name="sudoku",
    suffix=".sdk",
    summary="a grid from 4×4 to 25×25, one puzzle a line, or JSON or Python lists",
    settings=Options,
    parameters=generator.Parameters,
    recognise=reader.recognise,
    read=reader.read,
    generate=generator.generate,
    max_mib=4,
)
