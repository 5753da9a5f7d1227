"""What every command prints with --json.

Users' scripts read these keys, so each one is written out here and never taken from a field's name.
A released key keeps its name and type, which tests/compatibility/test_json_keys.py checks. Service
classes are imported for type checking only, so that `status` loads no NumPy.
"""
