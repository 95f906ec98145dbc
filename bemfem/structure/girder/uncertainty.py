"""How far a girder's frequencies can be from those of the whole ship solved as plates."""

# The least and greatest of (girder / plates − 1) in wet frequency, by the number of nodes. The
# last entry serves all higher modes. Each is the envelope of 14 cases, widened for the plates' own
# mesh, and is no narrower than ±3%. docs/validation/plates.md has the study, and says which rest on
# little: those of deckhouses, of higher axial modes and of the highest modes.
ERRORS: dict[tuple[str, str], dict[int, tuple[float, float]]] = {
    ("beam", "vertical"): {
        2: (-0.03, 0.06),
        3: (-0.03, 0.33),
        4: (-0.03, 0.73),
        5: (-0.03, 1.08),
        6: (-0.03, 1.30),
        7: (-0.03, 1.55),
        8: (-0.03, 1.85),
    },
    ("beam", "horizontal"): {2: (-0.04, 0.06), 3: (-0.10, 0.66), 5: (-0.20, 0.66)},
    ("beam", "torsional"): {1: (-0.04, 0.09), 2: (-0.08, 0.45), 4: (-0.08, 1.05)},
    ("beam", "axial"): {1: (-0.03, 0.07), 2: (-0.03, 0.17)},
    ("beam", "deckhouse"): {1: (-0.10, 0.40)},
    ("sections", "vertical"): {2: (-0.03, 0.03), 6: (-0.03, 0.04), 7: (-0.07, 0.14)},
    ("sections", "horizontal"): {2: (-0.03, 0.03), 4: (-0.04, 0.04), 6: (-0.07, 0.14)},
    ("sections", "torsional"): {1: (-0.03, 0.03), 3: (-0.04, 0.07), 4: (-0.12, 0.14)},
    ("sections", "axial"): {1: (-0.03, 0.05)},
    ("sections", "deckhouse"): {1: (-0.07, 0.20)},
    ("sections", "local"): {1: (-0.07, 0.14)},
}


def entry(theory: str, kind: str, direction: str, nodes: int) -> tuple[str, int]:
    """The group of a mode, and the number of nodes at which its entry in ERRORS starts."""
    group = direction if kind in ("hull", "axial") else kind if kind == "deckhouse" else "local"
    counts = ERRORS[theory, group]
    return group, max((count for count in counts if count <= nodes), default=min(counts))


def band(theory: str, kind: str, direction: str, nodes: int) -> tuple[float, float]:
    """The factors on a girder's frequency between which that of the plates is thought to lie."""
    group, count = entry(theory, kind, direction, nodes)
    low, high = ERRORS[theory, group][count]
    return 1 / (1 + high), 1 / (1 + low)
