"""From a mesh to its ten lowest modes, against the peers: `python benchmarks/peers.py [NAME ...]`.

All run in this process on one thread, in turn, and must agree. The ratio is of processor time, the
best of five runs each. The peers are in the `benchmarks` extra.
"""

import os
import sys
from time import process_time

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
os.environ["FEMLITE_QUIET"] = "1"

import frames
import numpy as np
import skfem
from scipy.sparse.linalg import eigsh
from scipy.spatial import Delaunay
from skfem.helpers import dd, ddot, dot, trace
from skfem.models.elasticity import linear_elasticity

import femlite as fl

E, NU, RHO, H = 210e9, 0.3, 7850.0, 0.005
STEEL = fl.Material(E=E, nu=NU, rho=RHO)


def ours(mesh, element):
    model = fl.Model(mesh, element)
    model.fix(x=0)
    return model.modes(10).hz, model.K.shape[0]


def theirs(mesh, element, forms, orders):
    bases = {order: skfem.Basis(mesh, element, intorder=order) for order in set(orders)}
    K, M = (form.assemble(bases[order]) for form, order in zip(forms, orders))
    held = bases[orders[0]].get_dofs(lambda x: x[0] < 1e-9)
    K, M = skfem.condense(K, M, D=held, expand=False)
    return np.sqrt(np.sort(eigsh(K, 10, M, sigma=0)[0])) / (2 * np.pi)


def elastic(mesh, scalar, orders):
    lame = E * NU / (1 + NU) / (1 - NU if mesh.dim() == 2 else 1 - 2 * NU)  # plane stress in 2-D
    stiffness = linear_elasticity(lame, E / (2 * (1 + NU)))
    mass = skfem.BilinearForm(lambda u, v, _: RHO * dot(u, v))
    return theirs(mesh, skfem.ElementVector(scalar), (stiffness, mass), orders)


def axes(sizes, counts):
    return [np.linspace(0, size, n + 1) for size, n in zip(sizes, counts)]


def membrane():
    return (
        lambda: ours(fl.mesh.rectangle(4, 1, 280, 70), fl.elements.Membrane(STEEL, H)),
        lambda: elastic(
            skfem.MeshQuad.init_tensor(*axes((4, 1), (280, 70))), skfem.ElementQuad1(), (2, 2)
        ),
    )


def plate():
    D = E * H**3 / (12 * (1 - NU**2))
    forms = (
        skfem.BilinearForm(
            lambda u, v, _: D * ((1 - NU) * ddot(dd(u), dd(v)) + NU * trace(dd(u)) * trace(dd(v)))
        ),
        skfem.BilinearForm(lambda u, v, _: RHO * H * u * v),
    )
    return (
        lambda: ours(fl.mesh.rectangle(1, 1, 60, 60), fl.elements.CR(STEEL, H)),
        lambda: theirs(
            skfem.MeshQuad.init_tensor(*axes((1, 1), (60, 60))),
            skfem.ElementQuadBFS(),
            forms,
            (6, 6),
        ),
    )


def block():
    grid = (4, 1, 1), (40, 10, 10)
    return (
        lambda: ours(fl.mesh.box(*grid[0], *grid[1]), fl.elements.Solid(STEEL)),
        lambda: elastic(skfem.MeshHex.init_tensor(*axes(*grid)), skfem.ElementHex1(), (2, 2)),
    )


def scattered(sizes, counts):
    """Delaunay's simplices on a shaken grid, numbered at random."""
    random = np.random.default_rng(0)
    points = np.stack(np.meshgrid(*axes(sizes, counts)), axis=-1).reshape(-1, len(sizes))
    free = (points > 0) & (points < sizes)
    points = random.permutation(
        points + free * random.uniform(-0.3, 0.3, points.shape) * np.divide(sizes, counts)
    )
    cells = Delaunay(points).simplices
    volumes = abs(np.linalg.det(points[cells[:, 1:]] - points[cells[:, :1]]))
    return points, cells[volumes > 1e-12]


def triangles():
    points, cells = scattered((4, 1), (120, 30))
    return (
        lambda: ours(
            fl.mesh.raise_order(fl.Mesh(points, {"tri3": cells})), fl.elements.Membrane(STEEL, H)
        ),
        lambda: elastic(
            skfem.MeshTri(points.T.copy(), cells.T.copy()), skfem.ElementTriP2(), (2, 4)
        ),
    )


def tetrahedra():
    points, cells = scattered((4, 1, 1), (24, 7, 6))
    return (
        lambda: ours(
            fl.mesh.raise_order(fl.Mesh(points, {"tet4": cells})), fl.elements.Solid(STEEL)
        ),
        lambda: elastic(
            skfem.MeshTet(points.T.copy(), cells.T.copy()), skfem.ElementTetP2(), (2, 5)
        ),
    )


def opensees():
    return frames.ours, frames.opensees


def pynite():
    return frames.ours, frames.pynite


def timed(run):
    start = process_time()
    return run(), process_time() - start


CASES = {c.__name__: c for c in (membrane, plate, block, triangles, tetrahedra, opensees, pynite)}

if __name__ == "__main__":
    for name in sys.argv[1:] or CASES:
        runs = CASES[name]()
        rounds = [[timed(run) for run in runs] for _ in range(5)]
        ((hz, dofs), own), (peer_hz, peer) = (
            min(each, key=lambda r: r[1]) for each in zip(*rounds)
        )
        difference = abs(hz / peer_hz - 1).max()
        if difference > 1e-5:
            sys.exit(f"{name}: the frequencies differ by {difference:.1e}")
        print(
            f"{name:11} {dofs:7,} DOFs  {own:5.2f} s  peer {peer:5.2f} s  {peer / own:4.1f}x  "
            f"frequencies within {difference:.0e}"
        )
