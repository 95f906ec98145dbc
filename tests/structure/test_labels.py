import numpy as np

from bemfem.structure.girder.nodes import Survey, identify


def test_a_high_local_mode_does_not_take_a_hull_mode_s_name():
    """Hertz, nodes and shares of the lateral modes of a broad ship with a weak bottom."""
    modes = [(1.2, 2, 0.8), (2.1, 3, 0.4), (2.7, 5, 0.2), (3.9, 4, 0.2), (4.6, 5, 0.1)]
    hertz, counts, shares = map(np.array, zip(*modes, (8.6, 5, 0.3), (9.5, 4, 0.35), strict=True))
    seen = Survey(shares, [np.zeros(count) for count in counts], crowded=True)
    labels = identify({"deflection": seen}, hertz**2, np.arange(7), {"deflection": 5})
    assert [hertz[labels["deflection", n]] for n in (2, 3, 4, 5)] == [1.2, 2.1, 3.9, 4.6]
