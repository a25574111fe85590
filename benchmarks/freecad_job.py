"""The same job for FreeCAD, at its defaults: one pass around a gear, posted for GRBL. Runs under freecadcmd."""

import os

import FreeCAD
import InvoluteGearFeature
import Part
from PathScripts import PathJob, PathProfile
from PathScripts.post import grbl_post

document = FreeCAD.newDocument()
outline = InvoluteGearFeature.makeInvoluteGear("outline")
outline.Modules, outline.NumberOfTeeth = float(os.environ["MODULE"]), int(os.environ["TEETH"])
document.recompute()
solid = document.addObject("Part::Feature", "gear")
solid.Shape = Part.Face(outline.Shape).extrude(FreeCAD.Vector(0, 0, -6))
document.recompute()

controller = PathJob.Create("job", [solid]).Tools.Group[0]
controller.Tool.Diameter, controller.HorizFeed, controller.VertFeed = float(os.environ["TOOL"]), 5, 2
profile = PathProfile.Create("profile")
profile.setExpression("StepDown", None)
profile.StepDown = 10
document.recompute()
grbl_post.export([controller, profile], "freecad.nc", "--no-show-editor")
