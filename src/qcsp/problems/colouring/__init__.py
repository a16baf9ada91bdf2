"""Graph colouring."""

from qcsp.problems.colouring import generator, graph, reader
from qcsp.problems.family import Family

FAMILY = Family(
    name="colouring",
    suffix=".col",
    summary="a graph: DIMACS, an edge list, a matrix, graph6, Matrix Market or GraphML",
    settings=graph.Settings,
    parameters=generator.Parameters,
    recognise=reader.recognise,
    read=reader.read,
    generate=generator.generate,
    other_suffixes=reader.SUFFIXES,
    max_mib=8,
)
