"""Give the reference checker's verdict on each problem and design on standard input."""

import json
import sys

from recheck import Check

verdicts = []
for pair in json.load(sys.stdin):
    check = Check(pair["problem"], pair["design"])
    objective = check.run()
    faults = check.faults
    verdicts.append({"faults": faults, "objective": 0 if faults else objective})
json.dump(verdicts, sys.stdout)
