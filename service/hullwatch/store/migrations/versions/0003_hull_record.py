"""Archived ships, former names, authors, local repairs, accepted allowances and defects."""

import json
from itertools import pairwise

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("ships", sa.Column("archived_at", sa.DateTime(), nullable=True))
    op.add_column("ships", sa.Column("archived_reason", sa.Text(), nullable=True))
    for name in ("local_repairs", "new_thicknesses", "replacements"):
        op.add_column("repairs", sa.Column(name, sa.Text(), nullable=True))
    aliases = _create_table_of_ship(
        "ship_aliases",
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("alias", sa.Text(), nullable=False),
        sa.Column("until", sa.DateTime(), nullable=False),
    )
    _record_former_names(aliases)
    _create_table_of_ship(
        "changes",
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("record_id", sa.Integer(), nullable=True),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=True),
        needs_ship=False,
    )
    _create_table_of_ship(
        "acceptances",
        sa.Column("survey_id", sa.Integer(), nullable=False),
        sa.Column("members", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("added_at", sa.DateTime(), nullable=False),
        sa.Column("withdrawn_at", sa.DateTime(), nullable=True),
        sa.Column("withdrawn_reason", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["survey_id"], ["surveys.id"], name=op.f("fk_acceptances_survey_id")
        ),
    )
    _create_defect_tables()


def _create_defect_tables() -> None:
    _create_table_of_ship(
        "defects",
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("found", sa.Date(), nullable=False),
        sa.Column("severity", sa.Text(), nullable=False),
        sa.Column("due", sa.Date(), nullable=True),
        sa.Column("description", sa.Text(), nullable=False),
        sa.Column("compartment", sa.Text(), nullable=True),
        sa.Column("member", sa.Text(), nullable=True),
        sa.Column("structure", sa.Text(), nullable=False),
        sa.Column("frame", sa.Text(), nullable=False),
        sa.Column("position", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=False),
        sa.Column("added_at", sa.DateTime(), nullable=False),
        sa.Column("withdrawn_at", sa.DateTime(), nullable=True),
        sa.Column("withdrawn_reason", sa.Text(), nullable=True),
    )
    _create_table_of_defect(
        "defect_amendments",
        sa.Column("due", sa.Date(), nullable=True),
        sa.Column("severity", sa.Text(), nullable=True),
        sa.Column("compartment", sa.Text(), nullable=True),
        sa.Column("member", sa.Text(), nullable=True),
        sa.Column("structure", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("added_at", sa.DateTime(), nullable=False),
    )
    _create_table_of_defect(
        "defect_closings",
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("repair_id", sa.Integer(), nullable=True),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("added_at", sa.DateTime(), nullable=False),
        sa.Column("withdrawn_at", sa.DateTime(), nullable=True),
        sa.Column("withdrawn_reason", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["repair_id"], ["repairs.id"], name=op.f("fk_defect_closings_repair_id")
        ),
    )
    _create_table_of_defect(
        "defect_attachments",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("size_bytes", sa.Integer(), nullable=False),
        sa.Column("added_at", sa.DateTime(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
    )


def _create_table_of_defect(name: str, *columns: sa.schema.SchemaItem) -> None:
    op.create_table(
        name,
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("defect_id", sa.Integer(), nullable=False),
        *columns,
        sa.ForeignKeyConstraint(["defect_id"], ["defects.id"], name=op.f(f"fk_{name}_defect_id")),
        sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{name}")),
    )
    op.create_index(op.f(f"ix_{name}_defect_id"), name, ["defect_id"])


def _create_table_of_ship(
    name: str, *columns: sa.schema.SchemaItem, needs_ship: bool = True
) -> sa.Table:
    table = op.create_table(
        name,
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("imo", sa.Text(), nullable=not needs_ship),
        *columns,
        sa.ForeignKeyConstraint(["imo"], ["ships.imo"], name=op.f(f"fk_{name}_imo")),
        sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{name}")),
    )
    op.create_index(op.f(f"ix_{name}_imo"), name, ["imo"])
    return table


def _record_former_names(aliases: sa.Table) -> None:
    """Each revision of a ship file holds the name that she had then."""
    connection = op.get_bind()
    revisions = sa.text(
        "SELECT added_at, document FROM ship_revisions WHERE imo = :imo ORDER BY id"
    ).columns(added_at=sa.DateTime(), document=sa.Text())
    for imo in connection.scalars(sa.text("SELECT imo FROM ships")).all():
        names = [
            (json.loads(row.document)["name"], row.added_at)
            for row in connection.execute(revisions, {"imo": imo})
        ]
        former = [
            {"imo": imo, "kind": "name", "alias": name, "until": renamed_at}
            for (name, _), (next_name, renamed_at) in pairwise(names)
            if name != next_name
        ]
        op.bulk_insert(aliases, former)
