"""Where the flags say that output goes, and whether that makes sense."""

import os
from argparse import Namespace

from .._engine.messages import Encoding
from .._errors import InputError
from .._formats.files import BINARY, suffix_of
from .._formats.text import STANDARD_STREAM
from .._runs.run import Target
from .._runs.saving import needs_whole_result
from .messages import say

_READ = ("input", "second_input", "map")
_WRITTEN = ("output", "inner", "incidence", "adjacency", "vertex_file", "summary", "checkpoint")


def refuse_clashes(options: Namespace) -> None:
    roles = dict.fromkeys(map(os.path.realpath, getattr(options, "more_inputs", ())), "input")
    for role in (*_READ, *_WRITTEN):
        path = getattr(options, role, None)
        if path is None or path == STANDARD_STREAM or _is_device(path):
            continue
        other = roles.setdefault(os.path.realpath(path), role)
        if other != role and role in _WRITTEN:
            raise InputError(f"{path} is both the " + f"{other} and the {role}".replace("_", " "))


def target_of(options: Namespace, has_rows: bool) -> Target:
    output = options.output
    if options.count and output:
        raise InputError("--count writes no rows; leave out -o, or use --summary FILE with it")
    if options.checkpoint_every and not options.checkpoint:
        raise InputError("--checkpoint-every needs --checkpoint PATH")
    is_stream = output in (None, STANDARD_STREAM, "/dev/stdout") or _is_device(output)
    if options.checkpoint and is_stream and has_rows and not options.count:
        raise InputError("--checkpoint needs -o FILE, -o DIRECTORY/ or --count")
    if output and os.path.isdir(output):
        output = os.path.join(output, "")
    if options.checkpoint and (
        options.merge or (output and has_rows and needs_whole_result(output))
    ):
        raise InputError(
            "--checkpoint streams exact rows to .ine or .ext; then use 'polypar convert'"
        )
    if output and has_rows and suffix_of(output) in BINARY and not (options.float or options.quiet):
        say(f"{output} will hold doubles; .ext, .ine, .csv and .json are exact")
    encoding: Encoding = "float" if options.float else "exact"
    if options.count or not has_rows:
        encoding = "count" if options.count else "answer"
    return Target(encoding, output, options.summary)


def _is_device(path: str) -> bool:
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
