"""What posts share. A post, built in or a shop's own, subclasses one of these and overrides what differs."""

from gearcam.nc.laser_post import LaserPost
from gearcam.nc.mill_post import MillPost
from gearcam.nc.wire_post import WirePost
from gearcam.toolpath.steps import Hand, LoadTool, Rapid, Step, Thread, WirePass

__all__ = ["Hand", "LaserPost", "LoadTool", "MillPost", "Rapid", "Step", "Thread", "WirePass", "WirePost"]
