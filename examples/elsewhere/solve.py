"""Solve a .nl file with the SCIP inside pyscipopt, and write its solution beside it.

python solve.py model.nl [SECONDS]
"""

import sys
from pathlib import Path

from pyscipopt import Model  # type: ignore[import-untyped,unused-ignore]


def main(path: str, seconds: str = "60") -> None:
    """Write the best point that SCIP finds in the time."""
    model = Model()
    model.readProblem(path)
    model.setParam("limits/time", float(seconds))
    model.optimize()
    if model.getNSols() == 0:
        sys.exit(f"SCIP ended as {model.getStatus()}, without a point")
    model.writeBestSol(str(Path(path).with_suffix(".sol")))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
