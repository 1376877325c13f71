"""Runs the command as `python -m konvolut`."""

from konvolut.cli import main

main()
