"""Dynamic stiffness: members whose matrices depend on the frequency, and so need no mesh.

The functions take an ordinary Model of uniform rods, shafts, beams, frames or Levy strips, with
its supports, masses, springs, hinges and constraints, and replace each cell by the exact solution
of its differential equation. One cell to a member is enough.

>>> import femlite as fl
>>> beam = fl.elements.Beam(fl.Material(E=1.0, rho=1.0), fl.Section(A=1.0, Iz=1.0))
>>> model = fl.Model(fl.mesh.line(1.0, 1), beam)
>>> model.fix(x=0)
>>> modes(model, 3).omega.round(6)
array([ 3.516015, 22.034492, 61.697214])
"""

from .condensed import Condensed, Roots, edge_work
from .forced import flexibility, harmonic, matrix
from .free import MemberModes, StripModes, count_below, modes, plate_modes, poles_below
from .pulses import PulseResponse, pulse_response

__all__ = [
    "Condensed",
    "MemberModes",
    "PulseResponse",
    "Roots",
    "StripModes",
    "count_below",
    "edge_work",
    "flexibility",
    "harmonic",
    "matrix",
    "modes",
    "plate_modes",
    "poles_below",
    "pulse_response",
]
