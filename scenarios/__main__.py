"""`python -m scenarios` is the command, for systems that do not have it on their path."""

from scenarios.cli import main

main()
