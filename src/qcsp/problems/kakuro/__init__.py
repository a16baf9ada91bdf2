"""Kakuro."""

from qcsp.problems.family import Family
from qcsp.problems.kakuro import generator, puzzle, reader

FAMILY = Family(
    name="kakuro",
    suffix=".kakuro",
    summary="a grid of down\\across clues, split by spaces or commas",
    settings=puzzle.Settings,
    parameters=generator.Parameters,
    recognise=reader.recognise,
    read=reader.read,
    generate=generator.generate,
    max_mib=1,
)
