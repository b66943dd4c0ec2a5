"""Whether a model can be solved in the memory that is free, judged from its mesh alone."""

import numpy as np
from scipy import sparse

from .. import _memory
from ..eigen.factor import storage
from ..eigen.ordering import LEAF, dissection
from .numbering import Numbering

_ALWAYS_TRIED = 5e7  # entries of all the cells' matrices, which take seconds to assemble
_PER_ENTRY = 24  # bytes in K, M and their working copies, for each such entry


def require_room(numbering: Numbering, free: int) -> None:
    """Refuse a model of ``free`` DOFs that is too large, before minutes are spent assembling it."""
    entries = sum(block.dofs.size * block.dofs.shape[1] for block in numbering.blocks)
    if entries < _ALWAYS_TRIED:
        return
    task = f"Solving for {free:,} DOFs"
    _memory.require(_PER_ENTRY * entries, f"Merely assembling {free:,} DOFs")
    # Nodes are coupled as their DOFs are, and there are several times fewer of them.
    n = numbering.node.max() + 1
    links = sparse.eye_array(n, dtype=bool, format="csr")
    for block in numbering.blocks:
        starts = np.arange(0, block.nodes.size + 1, block.nodes.shape[1])
        entry = np.ones(block.nodes.size, bool), block.nodes.ravel(), starts
        cells = sparse.csr_array(entry, shape=(len(block.nodes), n))
        links = links + cells.T.tocsr() @ cells
    each = free / np.count_nonzero(np.bincount(numbering.node))
    fronts = dissection(links, int(LEAF / each))[1]
    _memory.require(_PER_ENTRY * entries + each**2 * storage(fronts), task)
