"""The condition that keeps archived ships out of jobs, messages and the fleet's lists."""

from sqlalchemy import Column, ColumnElement, select

from hullwatch.store.tables import ships


def is_active(imo: Column[str]) -> ColumnElement[bool]:
    """A condition on any table that has a ship's number."""
    return imo.not_in(select(ships.c.imo).where(ships.c.archived_at.is_not(None)))
