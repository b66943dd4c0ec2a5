"""One building of 9 x 9 bays and 10 storeys in three programs, for `peers.py`.

Its members are round, because both peers take the polar moment of area to be J.
"""

import numpy as np

import femlite as fl

STEEL, BAR = fl.Material(E=210e9, nu=0.3, rho=7850), fl.Section.circle(0.3)
GRID = np.arange(1100).reshape(11, 10, 10)  # storey, row, column
POINTS = (np.argwhere(GRID >= 0)[:, ::-1] * [5.0, 6.0, 3.5]).tolist()
FEET = GRID[0].ravel().tolist()
MEMBERS = [
    pair
    for start, end in (
        (GRID[:-1], GRID[1:]),
        (GRID[1:, :-1], GRID[1:, 1:]),
        (GRID[1:, :, :-1], GRID[1:, :, 1:]),
    )
    for pair in zip(start.ravel().tolist(), end.ravel().tolist())
]


def ours():
    model = fl.Model(fl.mesh.frame(POINTS, MEMBERS), fl.elements.Frame3D(STEEL, BAR))
    model.fix(z=0)
    return model.modes(10).hz, model.K.shape[0]


def opensees(system="BandSPD", numberer="Plain"):
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node, point in enumerate(POINTS):
        ops.node(node, *point)
    for node in FEET:
        ops.fix(node, *[1] * 6)
    ops.geomTransf("Linear", 1, 1.0, 1.0, 1.0)
    section = BAR.A, STEEL.E, STEEL.G, BAR.J, BAR.Iy, BAR.Iz
    for tag, ends in enumerate(MEMBERS):
        ops.element(
            "elasticBeamColumn", tag, *ends, *section, 1, "-mass", STEEL.rho * BAR.A, "-cMass"
        )
    ops.system(system)
    ops.numberer(numberer)
    return np.sqrt(ops.eigen(10)) / (2 * np.pi)


def pynite():
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("steel", STEEL.E, STEEL.G, STEEL.nu, STEEL.rho)
    model.add_section("bar", BAR.A, BAR.Iy, BAR.Iz, BAR.J)
    for node, point in enumerate(POINTS):
        model.add_node(str(node), *point)
    for node in FEET:
        model.def_support(str(node), *[True] * 6)
    for tag, (start, end) in enumerate(MEMBERS):
        model.add_member(str(tag), str(start), str(end), "steel", "bar")
    model.add_member_self_weight("FZ", -1)  # which it turns into consistent mass
    model.analyze_modal(10, mass_direction="Z", check_stability=False)
    return np.sort(model.frequencies)
