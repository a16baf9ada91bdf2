"""A shard's tasks as JSON, with each instance once."""

import json
from collections.abc import Sequence
from dataclasses import fields

from qcsp.harness.planning.task import Limits, Subject, Task


def dumps(tasks: Sequence[Task]) -> str:
    subjects = {task.subject.key: task.subject for task in tasks if task.subject}
    listed = [
        {
            "subject": task.subject and task.subject.key,
            "limits": task.limits.model_dump(),
            **{
                key: getattr(task, key)
                for key in ("method", "backend", "options", "seed", "code", "home", "modelled")
            },
        }
        for task in tasks
    ]
    # `asdict` copies deeply, which would take a quarter of the time to plan.
    names = [field.name for field in fields(Subject)]
    plain = {key: {n: getattr(subject, n) for n in names} for key, subject in subjects.items()}
    return json.dumps({"subjects": plain, "tasks": listed})


def loads(text: str) -> list[Task]:
    data = json.loads(text)
    subjects = {key: Subject(**values) for key, values in data["subjects"].items()}
    return [
        Task(
            **task | {"subject": subjects.get(task["subject"]), "limits": Limits(**task["limits"])}
        )
        for task in data["tasks"]
    ]
