"""Closed-form and series solutions, to compare approximate ones with."""

from .continuum import SolidModes, sliding_block, sphere
from .deep_beam import TimoshenkoModes, timoshenko
from .members import ExactModes, beam, rod, shaft
from .plates import PlateModes, circular_plate, plate, thick_plate

__all__ = [
    "ExactModes",
    "PlateModes",
    "SolidModes",
    "TimoshenkoModes",
    "beam",
    "circular_plate",
    "plate",
    "rod",
    "shaft",
    "sliding_block",
    "sphere",
    "thick_plate",
    "timoshenko",
]
