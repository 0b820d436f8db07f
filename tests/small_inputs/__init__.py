"""The mathematical API, called on small inputs in many combinations.

Random inputs are generic: two denominators differ, a word keeps most of its columns, and a size is
far from its limits. The inputs here come from short lists, so they coincide and degenerate often.
"""

from pathlib import Path

from small_inputs import algebra, codes, curves
from small_inputs.world import World

DIGESTS = Path(__file__).with_name("digests.json")
WORLDS = algebra.WORLDS | curves.WORLDS | codes.WORLDS
"""For each name, a function that takes a `World` and makes its calls."""


def visited(name):
    world = World(name)
    WORLDS[name](world)
    return world
