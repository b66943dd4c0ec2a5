"""The Model: from meshes and elements to matrices, and from solutions back to places.

Each module adds one layer to the class: `nodes`, `parts`, `structure`, `values`, `connections`,
`loads`, and then the analyses.
"""

from .boundaries import Boundaries
from .continuum import Continuum
from .dynamics import Dynamics
from .forces import Forces, MemberForces
from .loads import Load
from .modal import Participation
from .plates import Plates
from .prestress import Prestress
from .reduced import Reduced
from .stability import Stability
from .statics import Reactions
from .stresses import Stresses

__all__ = ["Load", "MemberForces", "Model", "Participation", "Prestress", "Reactions", "Stresses"]


class Model(Stability, Dynamics, Reduced, Plates, Continuum, Forces, Boundaries):
    """A structure: ``Model(mesh, element, mass="consistent")``, or ``Model()`` for springs alone.

    ``mass`` is "consistent", "diagonal" or "lumped". The DOFs are called u v w (displacements
    along x, y, z) and rx ry rz (right-handed rotations about them).

    Methods choose nodes by ``x=``, ``y=``, ``z=``, ``nodes=`` (indices), ``group=`` (a name) or
    ``where=`` (a function from the node array to a mask). Several choices must all hold; none
    means every node.

    >>> import femlite as fl
    >>> model = fl.Model()
    >>> bob = model.add_node(1.0)
    >>> model.add_mass(2.0, nodes=bob)
    >>> model.add_spring(800.0, "u", nodes=bob)
    >>> model.modes(1).omega.round(9)
    array([20.])
    """
