"""Prints how well the made lists are proposed."""

import argparse
import os
from collections import Counter
from pathlib import Path

import django


def main():
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "konvolut.settings")
    django.setup()
    from tests.documents.lists import LISTS, made_list
    from tests.documents.scoring import score

    parser = argparse.ArgumentParser("python -m tests.documents", description=__doc__)
    parser.add_argument("names", nargs="*", default=list(LISTS), help=f"of {', '.join(LISTS)}")
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="the folder that holds samples/")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--entries", type=int, help="about how many each list has")
    parser.add_argument("--misses", type=int, default=0, help="how many to print of each list")
    parser.add_argument("--write", type=Path, help="a folder to write the files to")
    options = parser.parse_args()
    for name in options.names:
        made = made_list(options.shared, name, seed=options.seed, entries=options.entries)
        if options.write:
            (options.write / name).write_bytes(made.content)
        result = score(made)
        kinds = dict(Counter(miss.what for miss in result.misses).most_common(5))
        print(f"{name:24}{result.share:7.1%} of {len(made.key)}  {kinds or ''}")
        if options.misses and result.misses:
            print(result.misses_as_text(options.misses))


if __name__ == "__main__":
    main()
