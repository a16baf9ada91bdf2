"""Read a model file."""

import re

from qcsp.core.errors import shorten
from qcsp.problems.constraints.entries import MAX_DOMAIN_VALUES, Meaningless
from qcsp.problems.declared.instance import Declared
from qcsp.problems.declared.schema import NAME, ModelFile
from qcsp.problems.family import Likeness
from qcsp.problems.reading.source import Source
from qcsp.problems.reading.yaml_file import Place, YamlFile

_FIRST_KEY = re.compile(
    r"""^[ \t\xa0{]*+["']?variables["']?[ \t]*:""", re.IGNORECASE | re.MULTILINE
)


def recognise(source: Source) -> Likeness:
    found = source.mentions("variables") and _FIRST_KEY.search(source.text)
    return Likeness.MARKED if found else Likeness.NONE


def read(source: Source) -> list[Declared]:
    text = YamlFile(source)
    instance = Declared(text.parse(ModelFile))
    # The schema refuses any key that it does not know, and a title has had its warning.
    source.use_whole(number for number, _ in source.lines())
    values = 0
    for name, domain in instance.file.variables.items():
        if not NAME.fullmatch(name):
            cause = f"{shorten(name)!r} is no name: use letters, digits and _, with no digit first"
            raise text.error(("variables", name), cause)
        if (values := values + len(domain)) > MAX_DOMAIN_VALUES:
            cause = f"the domains pass the limit of {MAX_DOMAIN_VALUES:,} values in all"
            raise text.error(("variables", name), cause)
    place: Place = (instance.file.sense,)
    try:
        instance.objectives()
        for number, entry in enumerate(instance.file.constraints):
            place = ("constraints", number, entry.kind)
            instance.constraints_of(entry)
    except Meaningless as error:
        raise text.error(place, f"{place[-1]}: {error}") from None
    for number, entry in enumerate(instance.file.constraints):
        positions = entry.constraint.positions(entry.given)
        for name in [n for n in positions if 0 in instance.file.variables[n]][:1]:
            cause = f"{entry.kind}: positions count from 1, so {name} can never be 0"
            source.warn(text.line(("constraints", number)), cause)
    return [instance]
