"""The use cases, one function each."""

import logging

# Workers log; a command reports in its own words, and must not have tracebacks printed for it.
logging.getLogger(__name__).addHandler(logging.NullHandler())
