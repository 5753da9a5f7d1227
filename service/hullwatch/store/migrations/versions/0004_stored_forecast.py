"""What lets a command use the latest assessment again, and what she tells her sister ships."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    for name in ("sections", "posterior", "fleet_evidence"):
        op.add_column("latest_assessments", sa.Column(name, sa.LargeBinary(), nullable=True))
