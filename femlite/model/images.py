"""What a rotation or a reflection Q of space does to a model's DOFs."""

from collections import defaultdict
from itertools import product

import numpy as np
from scipy import sparse

from .._types import Array, Sparse
from ..eigen.sturm import diagonal
from ..elements.element import ROTATIONS, TRANSLATIONS
from ..elements.plates.space import agreed_normal
from ..errors import ModelError
from ..reduction.basis import rows
from .nodes import STANDARD, TOLERANCE
from .structure import Structure


def find(model: Structure, points: Array) -> Array:
    """The node at each point, or -1."""
    from scipy.spatial import KDTree  # slow to import, and seldom needed

    nodes = np.flatnonzero(model._in_use)
    distance, nearest = KDTree(model._xyz[nodes]).query(points)
    return np.where(distance <= 10 * TOLERANCE * model._size, nodes[nearest], -1)


def turned(
    model: Structure, nodes: Array, Q: Array, target: Structure, images: Array
) -> tuple[Array, Sparse]:
    """The target's DOFs at the images, and rows that give them from the model's at the nodes.

    The rotations of hinged ends are left to `hinged_ends`.
    """
    index, size = model._numbering.index, model._numbering.size
    dofs, blocks = [np.empty(0, int)], [sparse.csr_array((0, size))]
    for name in sorted(name for name in {*index, *target._has} if "'" not in name):
        has, terms = target._having(name, images), _terms(name, Q)
        fits = has == model._having(name, nodes)
        fits &= ~has | np.all([model._having(source, nodes) for source in terms], axis=0)
        for node in nodes[~fits][:1]:
            raise ModelError(
                f"The DOFs of {model._describe(node)} cannot be turned or mirrored to give {name} at "
                "its image. Check the axis or plane, and use the same elements at both."
            )
        if has.any():
            first, *others = (c * rows(index[dof][nodes[has]], size) for dof, c in terms.items())
            block = sum(others, first)
            if name == "wn":  # the slope across a side, whose normal may now point the other way
                before, after = _normals(model)[nodes[has]], _normals(target)[images[has]]
                block = diagonal(np.sign(np.sum(before @ Q.T * after, axis=1))) @ block
            dofs.append(target._numbering.index[name][images[has]])
            blocks.append(block)
    return np.concatenate(dofs), sparse.csr_array(sparse.vstack(blocks))


def _terms(name: str, Q: Array) -> dict[str, float]:
    """A DOF at the image, as a sum of DOFs at the node. Each derivative turns as a vector does."""
    name_of = "w" if name == "wn" else name
    base = next((own for own in STANDARD if name_of.startswith(own)), "")
    if not base or set(along := name_of.removeprefix(base)) - set("xyz"):
        raise ModelError(f"The DOF {name} cannot be turned or mirrored. Solve the whole model.")
    family = ROTATIONS if base in ROTATIONS else TRANSLATIONS
    sense = np.sign(np.linalg.det(Q)) if base in ROTATIONS else 1  # a mirror reverses a rotation
    axes = [family.index(base), *map("xyz".index, along)]
    terms = defaultdict[str, float](float)
    for first, *rest in product(range(3), repeat=len(axes)):
        source = family[first] + "".join(sorted("xyz"[i] for i in rest)) + "n" * (name == "wn")
        terms[source] += sense * Q[axes, [first, *rest]].prod()
    return {source: c for source, c in terms.items() if abs(c) > 1e-12}


def _normals(model: Structure) -> Array:
    """At each mid-side node of a plate, the direction in which its "wn" is the slope."""
    normals = np.zeros_like(model._xyz)
    for block in model._blocks:
        for local, name in block.layout:
            if name == "wn" and block.cell.dim == 2:
                a, b = block.nodes[:, block.cell.edges[local - len(block.cell.corners)]].T
                normals[block.nodes[:, local], :2] = agreed_normal(
                    (model._xyz[b] - model._xyz[a])[:, :2]
                )
    return normals


def hinged_ends(model: Structure, image: Array) -> Array:
    """For each DOF, the one that is its mirror image at a hinge, or else -1.

    Which of the members at a hinge has the node's own rotation is arbitrary, and may differ between
    the two sides. So each member's end is paired with that of the member which is its image.
    """
    numbering, ends = model._numbering, {}
    hinges = numbering.node[np.char.endswith(numbering.name, "'")]
    for block in (block for block in numbering.blocks if block.cell.dim == 1):
        for column, (local, name) in enumerate(block.layout):
            if local < 2 and name in ROTATIONS:
                for cell in np.flatnonzero(np.isin(block.nodes[:, local], hinges)):
                    near, far = block.nodes[cell, [local, 1 - local]]
                    ends[near, far, name] = block.dofs[cell, column]
    partner = np.full(numbering.size, -1)
    for (near, far, name), dof in ends.items():
        if (key := (image[near], image[far], name)) not in ends:
            raise ModelError(
                f"The hinge at {model._describe(near)} has no mirror image. Make the two sides "
                "alike, or solve the whole."
            )
        partner[dof] = ends[key]
    return partner
