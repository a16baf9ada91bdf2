"""Integer programs, and pseudo-Boolean problems."""

from qcsp.core.options import Options
from qcsp.problems.family import Family
from qcsp.problems.program import generator, reader

FAMILY = Family(
    name="program",
    suffix=".opb",
    summary="an integer program in LP, MPS or OPB; generated, an independent set",
    settings=Options,
    parameters=generator.Parameters,
    recognise=reader.recognise,
    read=reader.read,
    generate=generator.generate,
    other_suffixes=(".lp", ".mps", ".wbo"),
    max_mib=64,
    max_lines=4_000_000,
)
