"""A Pyomo model, written by whens.

Importing this file defines `model` and solves nothing. `model.x` holds the
variables and `model.row` the rows, both indexed by name.

Running it solves the model and writes a file for `whens read`:

    python model.py SOLVER [--time SECONDS] [--gap FRACTION] [--set NAME=VALUE]
"""

from __future__ import annotations

import argparse
import sys
import typing
from pathlib import Path

from pyomo.environ import (  # type: ignore[import-untyped]  # noqa: F401
    Any,
    Binary,
    ConcreteModel,
    Constraint,
    Integers,
    Objective,
    Reals,
    SolverFactory,
    Var,
    cos,
    exp,
    log,
    maximize,
    minimize,
    sin,
    sqrt,
)

Pyomo = typing.Any  # Pyomo's objects have no type annotations

# Each solver's names for the time limit and for the relative gap.
LIMITS = {
    "baron": ("MaxTime", "EpsR"),
    "bonmin": ("bonmin.time_limit", "bonmin.allowable_fraction_gap"),
    "cbc": ("seconds", "ratioGap"),
    "couenne": ("time_limit", "allowable_fraction_gap"),
    "cplex": ("timelimit", "mipgap"),
    "glpk": ("tmlim", "mipgap"),
    "gurobi": ("TimeLimit", "MIPGap"),
    "highs": ("time_limit", "mip_rel_gap"),
    "ipopt": ("max_cpu_time", None),
    "scip": ("limits/time", "limits/gap"),
}

model = ConcreteModel()
model.x = Var(Any, dense=False)
model.row = Constraint(Any)


def unused(name: str, component: Pyomo) -> str:
    """Return the name, with a number after it if it is taken."""
    while name in component._data:
        name += f"#{len(component)}"
    return name


def var(
    name: str,
    domain: Pyomo,
    lower: float | None,
    upper: float | None,
    start: float | None = None,
) -> Pyomo:
    """Add a variable."""
    x = model.x[unused(name, model.x)]
    x.domain, x.lower, x.upper = domain, lower, upper
    x.set_value(start, skip_validation=True)
    return x


def row(
    name: str,
    lower: float | None,
    body: Pyomo,
    upper: float | None,
) -> None:
    """Add the row lower <= body <= upper."""
    if lower is None and upper is None:
        upper = float("inf")  # Pyomo wants a side
    relation = (body, lower) if lower == upper else (lower, body, upper)
    model.row[unused(name, model.row)] = relation


def value_of(x: Pyomo) -> float:
    """Return a variable's value. One that is in no row may have none."""
    value = 0.0 if x.value is None else x.value
    if x.stale:
        value = value if x.lb is None else max(value, x.lb)
        value = value if x.ub is None else min(value, x.ub)
        value = round(value) if x.is_integer() else value
    return float(value)


def options_of(args: argparse.Namespace) -> dict[str, str | float]:
    """Return the options under the solver's own names."""
    family = args.solver.removeprefix("appsi_").split("_")[0]
    options: dict[str, str | float] = {}
    for flag, name in zip(("time", "gap"), LIMITS.get(family, (None, None))):
        if getattr(args, flag) is not None:
            if name is None:
                sys.exit(f"--{flag} is not known for {args.solver}: use --set")
            options[name] = number_or_text(getattr(args, flag))
    for setting in args.set:
        name, _, text = setting.partition("=")
        options[name] = number_or_text(text)
    return options


def number_or_text(text: str) -> str | float:
    """Return the number that the text spells, or else the text."""
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return text


def main(fingerprint: str) -> None:
    """Solve the model and write its solution."""
    parser = argparse.ArgumentParser(description="Solve the model with Pyomo.")
    parser.add_argument("solver", help="a name that Pyomo knows, such as scip")
    parser.add_argument("--time", metavar="SECONDS")
    parser.add_argument("--gap", metavar="FRACTION")
    parser.add_argument("--set", metavar="NAME=VALUE", action="append", default=[])
    output = Path(__file__).with_suffix(".solution")
    parser.add_argument("--output", metavar="FILE", type=Path, default=output)
    args = parser.parse_args()

    solver = SolverFactory(args.solver)
    if not solver.available(exception_flag=False):
        sys.exit(
            f"Pyomo cannot find the solver {args.solver}: install it or name another"
        )
    results = solver.solve(
        model, options=options_of(args), tee=True, load_solutions=False
    )
    termination = results.solver.termination_condition
    values = []
    if len(results.solution) > 0 and results.solver.status != "error":
        model.solutions.load_from(results)
        values = [repr(value_of(x)) for x in model.x.values()]
    side = "lower_bound" if model.objective.is_minimizing() else "upper_bound"
    bound = getattr(results.problem, side, None)
    lines = [
        "whens solution from pyomo",
        f"fingerprint {fingerprint}",
        f"solver {args.solver}",
        f"termination {termination}",
        f"bound {float(bound) if isinstance(bound, (int, float)) else 'nan'}",
        f"values {len(values)}",
        *values,
        "end\n",
    ]
    draft = args.output.with_name(args.output.name + ".part")
    draft.write_text("\n".join(lines), encoding="utf-8")
    draft.replace(args.output)
    print(f"{termination}: wrote {args.output}")
