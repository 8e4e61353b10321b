"""The options that a study gives sbatch, under their long names."""

import logging
import re
import shlex
from collections.abc import Iterator

from ...surfaces import InputError
from ._spec import Slurm

Options = dict[str, str | bool]
MEMORY = "mem", "mem-per-cpu", "mem-per-gpu"  # sbatch takes only one of them
_LETTERS = """
    A:account a:array b:begin B:extra-node-info C:constraint c:cpus-per-task D:chdir d:dependency
    e:error F:nodefile G:gpus H:hold h:help i:input J:job-name k:no-kill L:licenses M:clusters
    m:distribution N:nodes n:ntasks O:overcommit o:output p:partition Q:quiet q:qos S:core-spec
    s:oversubscribe t:time V:version v:verbose W:wait w:nodelist x:exclude
"""  # from the manual page of sbatch 22.05
_SHORT = dict(each.split(":") for each in _LETTERS.split())
_ONCE = "nodes", "ntasks", "ntasks-per-node"  # more than 1 would run each task several times
# gearfea needs these as they are to start its jobs, and to find them and their logs again.
_RESERVED = (
    *("array", "job-name", "output", "error", "open-mode", "signal", "clusters", "wrap", "wait"),
    *("parsable", "quiet", "test-only", "help", "usage", "version", *_ONCE),
)
_VARIABLES = {"time": "TIMELIMIT", "mem": "MEM_PER_NODE", "array": "ARRAY_INX"}


def given_options(settings: Slurm) -> Options:
    """The options from the [slurm] table's keys, its `options`, and its `setup`'s #SBATCH lines."""
    named = settings.model_dump(include={"partition", "account", "qos", "constraint"})
    options: Options = {name: value for name, value in named.items() if value}
    keys = {name: name for name in options}  # the key of the table that sets each option
    keys |= {"time": "time"} if settings.time else {}
    keys |= dict.fromkeys(MEMORY, "memory") if settings.memory else {}
    for text in settings.options:
        for name, value in _parsed(text):
            if why := _objection(name, value, keys):
                raise InputError(f"slurm.options has {text!r}, but {why}. Remove it.")
            options[name] = value
    keys = dict.fromkeys(options, "options") | keys
    for line in re.findall(r"^[ \t]*#SBATCH\b(.*)", "\n".join(settings.setup), re.M):
        try:
            for name, value in _parsed(line):
                if why := _objection(name, value, keys):
                    _left_out(f"--{name}", why)
                else:
                    options[name] = value
        except InputError:
            _left_out(line.strip(), "it is not an option of sbatch")
    return options


def overruling_variables(options: Options) -> set[str]:
    """The environment variables that would overrule the options in a job's script."""
    names = (*options, *_RESERVED, *MEMORY, "time")
    return {f"SBATCH_{_VARIABLES.get(name, name.upper().replace('-', '_'))}" for name in names}


def _left_out(option: str, why: str) -> None:
    logging.getLogger("gearfea").warning(f"slurm.setup: #SBATCH {option} is left out, as {why}.")


def _objection(name: str, value: str | bool, keys: dict[str, str]) -> str | None:
    """Why an option cannot be used, or None. `keys` gives the key that already sets an option."""
    if name in keys:
        return f"slurm.{keys[name]} sets --{name} already"
    # sbatch takes a long option by its first letters too.
    reserved = next((each for each in _RESERVED if each.startswith(name)), None)
    if reserved is None or (name in _ONCE and value == "1"):
        return None
    return f"gearfea needs its own --{reserved}"


def _parsed(text: str) -> Iterator[tuple[str, str | bool]]:
    """The long name and value of each option in --name=value, --name value, --name or -x value."""
    invalid = InputError(
        f"slurm.options has {text!r}, which is not valid. Write options as sbatch takes them, "
        'such as "--mail-type=END".'
    )
    try:
        words = shlex.split(text, comments=True)
    except ValueError:
        raise invalid from None
    while words:
        found = re.fullmatch(r"--([a-z][a-z\d-]*)(?:=(.*))?|-([a-zA-Z])(.+)?", words.pop(0))
        if found is None or not (name := found[1] or _SHORT.get(found[3])):
            raise invalid
        value = found[2] if found[1] else found[4]
        if value is None and words and not words[0].startswith("-"):
            value = words.pop(0)
        if value is not None and not value.isprintable():
            raise invalid
        yield name, True if value is None else value
