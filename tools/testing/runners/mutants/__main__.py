# SPDX-License-Identifier: GPL-2.0-only
"""With no seed and no ids, the chosen bugs. The status is 0 only if every mutant is caught."""

import argparse
import sys
import time

from machines import kernels
from machines.cache import ROOT, BedError, locked

from . import sites
from .chosen import BUGS
from .hunt import BROKE_THE_RUN, CAUGHT, SURVIVED, Hunt
from .mutant import PARTS
from .workspace import Workspace


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make mutants", description=__doc__)
    parser.add_argument("--seed", type=int, help="draw random bugs")
    parser.add_argument("--count", type=int, default=30)
    parser.add_argument("--part", choices=PARTS, default="driver")
    parser.add_argument("--kernel", choices=kernels.NAMES, default=kernels.DEFAULT,
                        help="for random bugs")
    parser.add_argument("--only", default="", metavar="ID,...",
                        help="names of chosen bugs, or random ones as file:line:column")
    return parser.parse_args()


def main() -> int:
    args, began = arguments(), time.monotonic()
    ids = [each.strip() for each in args.only.split(",") if each.strip()]
    bugs = [bug for bug in BUGS if bug.name in ids or not ids and args.seed is None]
    drawn = [mutant for part in PARTS for mutant in sites.every(ROOT, part) if mutant.id in ids]
    if unknown := set(ids) - {bug.name for bug in bugs} - {mutant.id for mutant in drawn}:
        raise BedError(f"there is no mutant {', '.join(sorted(unknown))}")
    count = len(drawn)
    if args.seed is not None and not ids:
        drawn, count = sites.shuffled(ROOT, args.part, args.seed), args.count
        print(f"drawing {count} of {len(drawn)} sites", flush=True)
    chosen = {bug.mutant(): bug.catchers() for bug in bugs}

    with locked(f"mutants/{drawn[0].part if drawn else 'driver'}") as folder:
        hunt = Hunt(Workspace(folder))
        for kernel in {bug.kernel for bug in bugs} | ({args.kernel} if drawn else set()):
            hunt.workspace.prepare(kernel)
        if drawn and count > 0:
            hunt.random(drawn, count, args.kernel)
        hunt.chosen(chosen)

    outcomes = list(hunt.outcomes.values())
    print(f"Of {len(outcomes)}:", ", ".join(f"{outcomes.count(outcome)} {outcome}" for outcome in
                                            (CAUGHT, SURVIVED, BROKE_THE_RUN)),
          f"({time.monotonic() - began:.0f} s)")
    return set(outcomes) != {CAUGHT}


if __name__ == "__main__":
    try:
        sys.exit(main())
    except BedError as error:
        sys.exit(str(error))
