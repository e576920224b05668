"""The command line: a module a command, which imports its work when run. Read `app` first."""
