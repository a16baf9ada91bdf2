"""Write the manual's reference tables from the declarations and docstrings: `make format` runs it."""

import dataclasses
import inspect
import re
from pathlib import Path

from sphinx.pycode import ModuleAnalyzer

import qcsp
from qcsp.core.details import declared_details
from qcsp.core.options import choices
from qcsp.harness.planning.registry import BUILT_IN
from qcsp.methods.declaration import ObjectiveDetails
from qcsp.problems.families import FAMILIES

DOCS = Path(__file__).parents[1] / "docs"
MARK = "<!-- `make format` writes what follows. -->\n"
FIELDS_HEAD = "| field | meaning |\n|---|---|\n"


def table(heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    cells = ([" ".join(cell.split()).replace("|", "\\|") for cell in line] for line in lines)
    return "".join(f"| {' | '.join(line)} |\n" for line in cells)


def option_rows(kind):
    for name, field in kind.model_fields.items():
        default = "required" if field.is_required() else field.default
        shown = "" if default is None else f"`{str(default).lower()}`"
        values = ", ".join(f"`{value}`" for value in choices(field.annotation))
        yield [f"`{name}`", shown, values, field.description or ""]


def options_table(kind):
    rows = list(option_rows(kind))
    return table(["option", "default", "values", "meaning"], rows) if rows else ""


def details_table(details):
    rows = [[f"`{key}`", about.description] for key, (_, about) in details.items()]
    return table(["in `details`", "meaning"], rows) if rows else ""


def methods():
    overview = [
        [f"[`{name}`](#{name})", method.summary, ", ".join(f"`{b}`" for b in method.backends)]
        for name, method in BUILT_IN.items()
    ]
    yield "## Methods\n"
    yield table(["method", "what it does", "backends, the default first"], overview)
    for name, method in BUILT_IN.items():
        yield f"### {name}\n"
        yield from (options_table(method.options), details_table(method.described_details))
    yield "## Details of an optimisation\n"
    yield details_table(declared_details(ObjectiveDetails))
    yield "## Generators\n"
    for name, family in FAMILIES.items():
        yield from (f"### The family {name}\n", options_table(family.parameters))


def call_of(name, function):
    parameters = [
        each.replace(annotation=each.empty, default=... if callable(each.default) else each.default)
        if each.default is not each.empty
        else each.replace(annotation=each.empty)
        for each in inspect.signature(function).parameters.values()
    ]
    return f"qcsp.{name}{inspect.Signature(parameters)}".replace("Ellipsis", "...")


def members_of(kind):
    """Its own public fields, methods and properties that have a docstring."""
    fields = ModuleAnalyzer.for_module(kind.__module__).find_attr_docs()
    for (owner, name), lines in fields.items():
        if owner == kind.__name__ and not name.startswith("_"):
            yield [f"`{name}`", " ".join(lines)]
    for name, member in vars(kind).items():
        is_routine = inspect.isfunction(member) or isinstance(member, property | classmethod)
        if is_routine and not name.startswith("_") and member.__doc__:
            yield [f"`{name}{'' if isinstance(member, property) else '()'}`", member.__doc__]


def api():
    public = {name: getattr(qcsp, name) for name in qcsp.__all__}
    yield "## Functions\n"
    for name, function in public.items():
        if inspect.isfunction(function):
            yield from (f"### {name}\n", f"```python\n{call_of(name, function)}\n```\n")
            yield f"{inspect.getdoc(function)}\n"
    yield "## Classes\n"
    for name, kind in public.items():
        if inspect.isclass(kind):
            yield from (f"### {name} (class)\n", f"{inspect.cleandoc(kind.__doc__)}\n")
            if dataclasses.is_dataclass(kind) and (fields := dataclasses.fields(kind)):
                yield f"Its fields are {', '.join(f'`{field.name}`' for field in fields)}.\n"
            if rows := list(members_of(kind)):
                yield table(["member", "meaning"], rows)


def below_the_mark(parts):
    return lambda page: "\n".join([page[: page.index(MARK)] + MARK, *filter(None, parts())])


def with_record_fields(page):
    described = qcsp.Record.described().items()
    rows = "".join(f"| `{name}` | {about.description} |\n" for name, about in described)
    return re.sub(
        rf"{re.escape(FIELDS_HEAD)}(\|.*\n)+", lambda _: FIELDS_HEAD + rows, page, count=1
    )


PAGES = {
    DOCS / "formats.md": with_record_fields,
    DOCS / "options.md": below_the_mark(methods),
    DOCS / "api.md": below_the_mark(api),
}

if __name__ == "__main__":
    for path, renewed in PAGES.items():
        path.write_text(renewed(path.read_text("utf-8")), "utf-8")
