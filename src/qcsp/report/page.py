"""report.html: one file that works offline."""

import shlex
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import jinja2
from markupsafe import Markup

from qcsp.analysis.findings import WE_BEAT_IT, Claim
from qcsp.harness.planning.expand import Named
from qcsp.harness.records.asked import instance_asked
from qcsp.harness.records.record import Record
from qcsp.report import claims, record_table, words
from qcsp.report.bulk import Bulk, compressed
from qcsp.report.catalogue import Paper
from qcsp.report.experiments import Summary
from qcsp.report.measures import by_instance
from qcsp.report.pictures import picture
from qcsp.report.tables import show

_MOST_ROWS = 500
# Drawing a generated instance means generating it again.
_MOST_PICTURES_OF_FILES, _MOST_PICTURES_OF_GENERATED = 500, 20
_MOST_VARIABLES_TO_GENERATE = 1000


@dataclass(frozen=True)
class Portrait:
    summary: str
    picture: Markup


def _portrait(named: Named, runs: Sequence[Record]) -> Portrait:
    instance = instance_asked(named, runs[0])
    solution = next((run.solution for run in runs if run.correct and run.solution), None)
    return Portrait(instance.summary(), picture(instance, solution))


def _portraits(
    records: Sequence[Record], experiments: Sequence[Summary], instances: Mapping[str, Named]
) -> dict[str, Portrait]:
    """Of the first files, and of each experiment's first generated instances."""
    # An instance without a digest could not be made within the task's limits.
    runs = by_instance(r for r in records if r.instance in instances and r.digest)
    wanted = [name for name in runs if runs[name][0].parameters is None][:_MOST_PICTURES_OF_FILES]
    for table in filter(None, (experiment.instances for experiment in experiments)):
        firsts = {name: runs[name][0] for name in table.names if name in runs}
        generated = [
            name
            for name, run in firsts.items()
            if run.parameters is not None and (run.variables or 0) <= _MOST_VARIABLES_TO_GENERATE
        ]
        wanted += generated[:_MOST_PICTURES_OF_GENERATED]
    return {
        name: _portrait(instances[str(runs[name][0].instance)], runs[name])
        for name in dict.fromkeys(wanted)
    }


def render(
    provenance: Mapping[str, Any],
    records: Sequence[Record],
    papers: Sequence[Paper],
    experiments: Sequence[Summary],
    images: Mapping[str, bytes],
    instances: Mapping[str, Named],
) -> str:
    row_of = {record.task: row for row, record in enumerate(records)}
    names = [experiment.name for experiment in experiments]
    of_papers = [name for paper in papers for name in claims.experiments_of(paper.key, names)]

    def rows_behind(claim: Claim) -> str:
        return " ".join(str(row_of[record.task]) for record in claim.records)

    portraits = _portraits(records, experiments, instances)
    bulk = Bulk(
        figures={name: svg.decode() for name, svg in images.items()},
        pictures={
            name: Markup("<p>{}</p>{}").format(portrait.summary, portrait.picture)
            for name, portrait in portraits.items()
        },
        records=record_table.packed(records),
    )
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("qcsp.report", "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"show": show, "rows_behind": rows_behind}
    environment.filters |= {"words": words.words, "hover": words.hover}
    environment.filters |= {"tally": claims.tally, "findings": claims.findings_of}
    environment.globals |= {
        "bases": words.BASES,
        "causes": words.CAUSES,
        "we_beat_it": WE_BEAT_IT,
        "most_rows": _MOST_ROWS,
        "portraits": portraits,
    }
    return environment.get_template("report.html").render(
        provenance=provenance,
        command=shlex.join(["qcsp", "run", provenance["config_file"]]),
        papers=papers,
        papers_first=2 * len(of_papers) > len(names),
        experiments=sorted(experiments, key=lambda experiment: experiment.name in of_papers),
        statuses=Counter("not run" if record.not_run else record.status for record in records),
        wrong=sum(record.wrong for record in records),
        excused=sum(record.correct is False and not record.wrong for record in records),
        bulk=compressed(bulk),
    )
