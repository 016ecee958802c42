"""One module for each command, with its PURPOSE, `add_arguments` and `run`.

A module imports what it needs inside `run`, so that no command waits for another's libraries.
"""
