"""Starting a run with a checkpoint, and taking one up again."""

import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

from .._engine.checkpoint import Checkpoint, CheckpointFile, fingerprint
from .._engine.search import Search
from .._errors import InputError
from .run import Conditions, Outcome, Target, run
from .stored import STORED_CLASSES

DEFAULT_EVERY = 300.0


def start_or_resume(
    path: str,
    question: tuple[object, ...],
    plan: Callable[[], Search],
    target: Target,
    conditions: Conditions,
    every: float | None,
) -> Outcome:
    """`question` is the input and all else that decides the answer."""
    asked = fingerprint(*question)
    with closing(CheckpointFile(path)) as file:
        output, summary = file.relative(target.output), file.relative(target.summary)
        if not file.exists():
            saved = Checkpoint(asked, plan(), target.encoding, output, summary, DEFAULT_EVERY)
        elif (saved := file.load(STORED_CLASSES)).fingerprint != asked:
            raise InputError(f"{path} belongs to another input or command; name another checkpoint")
        elif (saved.encoding, saved.output) != (target.encoding, output):
            raise InputError(f"{path} belongs to a run with {_flags(file, saved)}")
        saved = replace(saved, summary=summary, every=every or saved.every)
        return run(saved.search, target, conditions, file, saved)


def resume(
    path: str, conditions: Conditions, every: float | None = None, summary: str | None = None
) -> Outcome:
    if not os.path.exists(path):
        raise InputError(f"cannot read {path}: No such file or directory")
    with closing(CheckpointFile(path)) as file:
        saved = file.load(STORED_CLASSES)
        saved = replace(saved, every=every or saved.every)
        target = Target(
            saved.encoding, file.resolved(saved.output), summary or file.resolved(saved.summary)
        )
        return run(saved.search, target, conditions, file, saved)


def _flags(file: CheckpointFile, saved: Checkpoint) -> str:
    if saved.encoding == "count":
        return "--count"
    link = "and" if saved.encoding == "float" else "without"
    return f"-o {file.resolved(saved.output) or '-'}, {link} --float"
