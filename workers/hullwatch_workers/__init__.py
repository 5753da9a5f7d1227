"""The Celery app: thin calls into hullwatch.app."""
