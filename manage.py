#!/usr/bin/env python
"""Takes the same sub-commands as the installed `konvolut` command."""

from konvolut.cli import main

if __name__ == "__main__":
    main()
