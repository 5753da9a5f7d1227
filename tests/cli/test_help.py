"""Every command's --help ends its description with an example that the command accepts."""

import re
import shlex

import click
import pytest

from hullwatch_cli.main import hullwatch


def commands_under(group, words=()):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        yield " ".join((*words, name)), command
        if isinstance(command, click.Group):
            yield from commands_under(command, (*words, name))


COMMANDS = dict(commands_under(hullwatch))


@pytest.mark.parametrize("name", COMMANDS)
def test_the_example_is_of_this_command_and_its_arguments_are_accepted(
    name, cli, tmp_path, monkeypatch
):
    [example] = re.findall(r"^  Example: hullwatch (.*)", cli.text(*name.split(), "--help"), re.M)
    words = shlex.split(example)
    assert words[: len(name.split())] == name.split()

    monkeypatch.chdir(tmp_path)
    for file in (tmp_path / word for word in words if re.search(r"\.(toml|xlsx|db)$", word)):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch()
    depth = 2 if isinstance(COMMANDS[words[0]], click.Group) else 1
    COMMANDS[" ".join(words[:depth])].make_context(name, words[depth:])  # Raises on a wrong one.
