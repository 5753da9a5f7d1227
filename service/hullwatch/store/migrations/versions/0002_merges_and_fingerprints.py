"""Merged members, and the fingerprints of surveys."""

import sqlalchemy as sa
from alembic import op

from hullwatch.fleet.fingerprint import fingerprints

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "merges",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("imo", sa.Text(), nullable=False),
        sa.Column("kept", sa.Text(), nullable=False),
        sa.Column("merged", sa.Text(), nullable=False),
        sa.Column("added_at", sa.DateTime(), nullable=False),
        sa.Column("withdrawn_at", sa.DateTime(), nullable=True),
        sa.Column("withdrawn_reason", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["imo"], ["ships.imo"], name=op.f("fk_merges_imo")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_merges")),
    )
    op.create_index(op.f("ix_merges_imo"), "merges", ["imo"])
    table = op.create_table(
        "survey_fingerprints",
        sa.Column("survey_id", sa.Integer(), nullable=False),
        sa.Column("fingerprint", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(
            ["survey_id"], ["surveys.id"], name=op.f("fk_survey_fingerprints_survey_id")
        ),
        sa.PrimaryKeyConstraint("survey_id", "fingerprint", name=op.f("pk_survey_fingerprints")),
    )
    _fingerprint_stored_surveys(table)
    op.create_index(
        op.f("ix_survey_fingerprints_fingerprint"), "survey_fingerprints", ["fingerprint"]
    )


def _fingerprint_stored_surveys(table: sa.Table) -> None:
    connection = op.get_bind()
    readings = sa.text(
        'SELECT member, part, gauged_mm, "position" FROM readings WHERE survey_id = :id ORDER BY id'
    )
    for survey_id in connection.scalars(sa.text("SELECT id FROM surveys")).all():
        found = sorted(fingerprints(connection.execute(readings, {"id": survey_id})))
        op.bulk_insert(table, [{"survey_id": survey_id, "fingerprint": each} for each in found])
