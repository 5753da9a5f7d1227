import click

from hullwatch_cli.lazy_group import LazyGroup

CALCULATIONS = ("corrosion", "addition", "reliability", "ageing", "stern", "fender", "machinery")


@click.group(cls=LazyGroup, package="hullwatch_cli.calc", names=CALCULATIONS)
def calc() -> None:
    """Run one published method on a case file, with no database."""
