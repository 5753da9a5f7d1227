"""Every command: it reads its arguments, calls the service, and hands the result on to be printed.

A module here has its terminal text in the module of the same name under render/, and its JSON under
json_output/. A service module that loads NumPy is imported inside the function that needs it.
"""
