"""Run the hullwatch command in this process."""

import json

from click.testing import CliRunner

from hullwatch_cli.main import hullwatch


class Cli:
    def run(self, *args):
        return CliRunner().invoke(hullwatch, [str(arg) for arg in args], catch_exceptions=False)

    def text(self, *args):
        result = self.run(*args)
        assert result.exit_code == 0, result.output
        return result.stdout

    def json(self, *args):
        return json.loads(self.text(*args, "--json"))

    def error(self, *args):
        result = self.run(*args)
        assert result.exit_code != 0, result.output
        return result.stderr
