"""Every command: it reads its arguments, calls the service, and hands the result on to be printed.

Its terminal text is under render/ and its JSON under json_output/, in modules named by the same
noun. A slow import that only some of a module's commands need is made inside their functions.
"""
