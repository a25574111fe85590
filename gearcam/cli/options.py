"""Flags, generated from the schema of the job file."""

import sys
from collections.abc import Iterable
from typing import Any

import click

from gearcam.findings import InputError
from gearcam.forms import Kind
from gearcam.gear.spec import PITCH_KEYS
from gearcam.job.edit import all_keys, parse_value
from gearcam.job.spec import PART_TABLES
from gearcam.schema import Key, Section, keys

Keys = dict[str, Any]

DUTY_TABLES = ("pair", "load", "material", "fem")

_SHORT = {"gear.module": ["-m"], "gear.teeth": ["-z"]}
_PREFIX = "key__"
_OWN = "own"  # in place of a table, for a command's own keys
_GROUPS = {
    "gear": "Gear",
    "profile": "Drawing",
    "spline": "Spline",
    "sprocket": "Sprocket",
    "cut": "Cut",
    "pair": "Pair",
    "inspect": "Inspection",
    "load": "Load",
    "material": "Material",
    "fem": "Finite elements",
}

job_argument = click.argument("job", required=False)
part_option = click.option("--part", type=click.Choice(["gear", "mate"]), default="gear", help="Which gear of a pair.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object on standard output.")


class KeyOption(click.Option):
    """The flag of one job key."""

    def __init__(self, path: str, key: Key) -> None:
        flag = "--" + key.name.replace("_", "-")
        names = [
            *_SHORT.get(path, []),
            f"{flag}/--no-{flag[2:]}" if key.takes(Kind.SWITCH) else flag,
            _PREFIX + path.replace(".", "__"),
        ]
        default = f" Default: {key.default_text}." if key.default_text else ""
        super().__init__(names, default=None, metavar=_metavar(key), help=key.help + default)
        self.path, self.key = path, key
        self.group = _GROUPS.get(path.partition(".")[0], "Options")


def _metavar(key: Key) -> str:
    number = "LENGTH" if key.is_length else "N" if key.takes(Kind.WHOLE) else "NUMBER"
    lists = ["X,Y" if form.count else "A,B,..." for form in key.forms if form.item]
    return "|".join([number] * key.is_number + key.choices + lists + ["{...}"] * key.takes(Kind.TABLE)) or "TEXT"


class JobCommand(click.Command):
    """A command that takes the keys of [gear], [cut] and some further tables as flags."""

    def __init__(
        self, *args: Any, tables: Iterable[str] = (), own: type[Section] | None = None, **settings: Any
    ) -> None:
        super().__init__(*args, **settings)
        self.params.append(
            click.Option(
                ["--set", "settings"], multiple=True, metavar="KEY=VALUE", help="Set any key, as in mate.teeth=47."
            )
        )
        self.params += [KeyOption(f"{_OWN}.{name}", key) for name, key in (keys(own) if own else {}).items()]
        self._tables = ("gear", *tables, "profile", "spline", "sprocket")
        paths = ["name", "units"]
        paths += [path for table in (*self._tables, "cut") for path in all_keys() if path.rpartition(".")[0] == table]
        # Where two tables share a name, the flag is that of the table that this command is about.
        by_flag = {all_keys()[path].name: path for path in reversed(paths)}
        by_flag = {name: path for name, path in by_flag.items() if not own or name not in keys(own)}
        self.params += [KeyOption(path, all_keys()[path]) for path in dict.fromkeys(paths) if path in by_flag.values()]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {}
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (record := param.get_help_record(ctx)):
                groups.setdefault(getattr(param, "group", "Options"), []).append(record)
        if "cut" not in self._tables:
            groups["Cut"] = [("--machine ...", "Taken as by `gearcam post`, like the other keys of [cut].")]
        for title, records in groups.items():
            with formatter.section(title):
                formatter.write_dl(records)


def take_keys(params: dict[str, Any]) -> Keys:
    """Take the keys out of the running command's parameters."""
    found = {}
    for option in click.get_current_context().command.params:
        if isinstance(option, KeyOption) and (text := params.pop(option.name or "")) is not None:
            found[option.path.removeprefix(f"{_OWN}.")] = option.key.parse(str(text))
    for name, text in map(split_setting, params.pop("settings", ())):
        found[name] = parse_value(name, text) if text else None
    return found


def split_setting(setting: str) -> tuple[str, str]:
    name, equals, text = setting.partition("=")
    if not equals:
        raise InputError(f"{setting!r} needs the form NAME=VALUE")
    return name.strip().replace("-", "_"), text


def ask_for_sizes(job: str | None, keys: Keys) -> Keys:
    """On a terminal, ask for what no job or flag gives."""
    if job or any(name.partition(".")[0] in PART_TABLES[1:] for name in keys):
        return keys
    if not (sys.stdin and sys.stdin.isatty()):
        return keys
    names = {name.removeprefix("gear.") for name in keys}
    asked = {"module": ("Module, in mm", names & set(PITCH_KEYS)), "teeth": ("Teeth", "teeth" in names)}
    return keys | {name: _ask(name, prompt) for name, (prompt, is_known) in asked.items() if not is_known}


def _ask(name: str, prompt: str) -> Any:
    while True:
        try:
            return all_keys()[f"gear.{name}"].check(parse_value(name, click.prompt(prompt, err=True)))
        except InputError as problem:
            click.echo(problem, err=True)
