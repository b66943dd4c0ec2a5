"""Meshes: nodes, the cells that join them, and ways to make them."""

from .editing import boundary, join
from .grids import box, line, rectangle
from .members import frame
from .mesh import Mesh
from .outlines import mosaic, polygon
from .refining import raise_order, refine
from .regions import annulus, disk, quadrilateral, triangle
from .sweeps import extrude, revolve

__all__ = [
    "Mesh",
    "annulus",
    "boundary",
    "box",
    "disk",
    "extrude",
    "frame",
    "join",
    "line",
    "mosaic",
    "polygon",
    "quadrilateral",
    "raise_order",
    "rectangle",
    "refine",
    "revolve",
    "triangle",
]
