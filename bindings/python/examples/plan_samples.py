"""Run this in the folder formats/samples."""

import bandeau
import numpy as np

plan = bandeau.plan("trigonocephaly.stl", "template.stl", plane="z=0", back=0, pieces=4, min_piece=15)
print(plan.status, plan.cost, *plan.warnings, sep="\n")
for piece in plan.pieces:
    print("bone", piece.bone, "goes on", piece.template, "by", piece.transform.round(2), sep="\n")
plan.write_outputs("plan")

# From arrays, and solved again without redoing the work that still holds.
bone = np.loadtxt("plagiocephaly.csv", delimiter=",", skiprows=1)
instance = bandeau.Instance(bone, "template.csv", min_piece=15, spacing=2)
for pieces in (2, 3):
    print(pieces, "pieces cost", instance.solve(pieces=pieces).cost)
