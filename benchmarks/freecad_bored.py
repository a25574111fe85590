"""FreeCAD's Profile around m3 z30, and its Pocket and Adaptive in a bore of 25 mm. Runs under freecadcmd."""

from pathlib import Path

import FreeCAD
import InvoluteGearFeature
import Part
from PathScripts import PathAdaptive, PathJob, PathPocketShape, PathProfile
from PathScripts.post import grbl_post

THICKNESS, FEED, PLUNGE = 12, 200, 50

document = FreeCAD.newDocument()
outline = InvoluteGearFeature.makeInvoluteGear("outline")
outline.Modules, outline.NumberOfTeeth = 3, 30
document.recompute()
down = FreeCAD.Vector(0, 0, -THICKNESS)
solid = document.addObject("Part::Feature", "gear")
solid.Shape = Part.Face(outline.Shape).extrude(down).cut(Part.makeCylinder(12.5, THICKNESS, down))
document.recompute()

job = PathJob.Create("job", [solid])
job.Stock.ExtZpos = job.Stock.ExtZneg = 0
controller, model = job.Tools.Group[0], job.Model.Group[0]
controller.Tool.Diameter, controller.HorizFeed, controller.VertFeed = 2, FEED / 60, PLUNGE / 60
faces, edges = enumerate(model.Shape.Faces, 1), enumerate(model.Shape.Edges, 1)
wall = next(f"Face{number}" for number, face in faces if abs(face.BoundBox.XLength - 25) < 0.1)
rim = next(f"Edge{n}" for n, edge in edges if abs(edge.BoundBox.XLength - 25) < 0.1 and edge.BoundBox.ZMax < -1)

# The adaptive cut is a fifth of the tool wide, so by gearcam's own rule it may go four times as deep as a slot.
for name, module, base, step in (
    ("profile", PathProfile, "", 1),
    ("pocket", PathPocketShape, wall, 1),
    ("adaptive", PathAdaptive, rim, 4),
):
    operation = module.Create(name)
    if base:
        operation.Base = [(model, [base])]
        operation.StepOver = 50 if name == "pocket" else 20
    if name == "pocket":
        operation.OffsetPattern = "Offset"
    for key, value in (("StepDown", step), ("StartDepth", 0), ("FinalDepth", -THICKNESS)):
        operation.setExpression(key, None)
        setattr(operation, key, value)
    document.recompute()
    grbl_post.export([controller, operation], f"fc-{name}.nc", "--no-show-editor --no-comments --no-header")
    assert Path(f"fc-{name}.nc").read_text().count("\nG") > 100, name
