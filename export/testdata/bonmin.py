"""Solve .nl files with the Bonmin inside CasADi, and write the points as JSON."""

import json
import sys
from pathlib import Path

import casadi

output, *paths = sys.argv[1:]
points = []
for path in paths:
    nl = casadi.NlpBuilder()
    nl.import_nl(path)
    solver = casadi.nlpsol("bonmin", "bonmin", nl, {"discrete": nl.discrete})
    result = solver(lbx=nl.x_lb, ubx=nl.x_ub, lbg=nl.g_lb, ubg=nl.g_ub, x0=nl.x_init)
    points.append(result["x"].full().ravel().tolist())
Path(output).write_text(json.dumps(points))
