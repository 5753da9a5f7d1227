"""Dataclasses stored as JSON text. A field added later needs a default, so that old rows load."""

import msgspec


def to_json(value: object) -> str:
    """Equal values give equal text."""
    return msgspec.json.encode(value, order="deterministic").decode()
