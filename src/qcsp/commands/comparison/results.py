"""Read back a run's results.csv and claims.csv."""

import csv
import io
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic import ValidationError

from qcsp.core.errors import InputError
from qcsp.harness.records.record import SCHEMA, Record
from qcsp.problems.reading.source import Source
from qcsp.report.tables import FORMULA_STARTS


def _holds_json(annotation: Any) -> bool:
    return get_origin(annotation) in (list, dict, tuple) or any(
        map(_holds_json, get_args(annotation))
    )


_JSON_COLUMNS = {
    name for name, field in Record.model_fields.items() if _holds_json(field.annotation)
}


def _rows(source: Source, required: Sequence[str]) -> Iterator[tuple[int, dict[str, str]]]:
    csv.field_size_limit(2**31 - 1)
    reader = csv.reader(io.StringIO(source.text), strict=True)
    try:
        header = next(reader, [])
        if missing := [column for column in required if column not in header]:
            raise source.error(1, f"the column {missing[0]!r} is missing")
        for cells in filter(None, reader):
            if len(cells) != len(header):
                raise source.error(reader.line_num, f"{len(cells)} cells, not {len(header)}")
            yield (
                reader.line_num,
                {k: _unescaped(v) for k, v in zip(header, cells, strict=True) if v},
            )
    except csv.Error as error:
        raise source.error(reader.line_num, f"not valid CSV: {error}") from None


def _unescaped(cell: str) -> str:
    return cell[1:] if cell[0] == "'" and cell[1:].lstrip(" ").startswith(FORMULA_STARTS) else cell


def load_results(folder: str | Path) -> list[Record]:
    """The records of a finished run, from its results.csv."""
    source = Source.read(Path(folder) / "results.csv", is_table=True)
    records = []
    for line, row in _rows(source, ("schema", "method", "seed", "status")):
        if row.get("schema", "").isdigit() and int(row["schema"]) > SCHEMA:
            raise source.error(line, f"format {row['schema']} is newer than this qcsp reads")
        try:
            fields = {k: json.loads(v) if k in _JSON_COLUMNS else v for k, v in row.items()}
            records.append(Record.model_validate(fields))
        except ValidationError as error:
            problem = error.errors()[0]
            raise source.error(line, f"{problem['loc'][0]}: {problem['msg']}") from None
        except ValueError as error:
            raise InputError(f"a cell is not valid JSON: {error}", source.name, line) from None
    return records


def load_claims(folder: Path) -> dict[str, dict[str, str]]:
    rows = _rows(Source.read(folder / "claims.csv", is_table=True), ("paper", "claim", "verdict"))
    return {f"{row.get('paper')}: {row.get('claim')}": row for _, row in rows}


@dataclass(frozen=True)
class StoredRun:
    records: list[Record]
    claims: dict[str, dict[str, str]]
    """By name, each with those of its cells that are not empty."""

    @classmethod
    def load(cls, folder: Path, *, claims: bool = True) -> "StoredRun":
        return cls(load_results(folder), load_claims(folder) if claims else {})
