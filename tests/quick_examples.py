"""What keeps an example quick in the tests that go through every one."""

from simulate.design.inputs import TYPICAL_PLIES


def one_typical_ply(name):
    return {"design.plies": [{"name": name, **TYPICAL_PLIES[name]}]}


ONE_PLY = {"design-tie": one_typical_ply("Standard sheet"), "design-girder": one_typical_ply("High-modulus plate")}
