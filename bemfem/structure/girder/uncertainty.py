"""How far a girder's frequencies can be from those of the whole ship solved as plates."""

# The least and greatest of (girder / plates − 1) in wet frequency, by the number of nodes. The
# last entry serves all higher modes. docs/validation/plates.md has the study behind them.
ERRORS: dict[tuple[str, str], dict[int, tuple[float, float]]] = {
    ("beam", "vertical"): {2: (-0.03, 0.03), 3: (-0.03, 0.12), 4: (-0.03, 0.34), 5: (-0.03, 0.66)},
    ("beam", "lateral"): {1: (-0.03, 0.17)},
    ("beam", "axial"): {1: (-0.03, 0.17)},
    ("beam", "local"): {1: (-0.10, 0.30)},
    ("sections", "vertical"): {2: (-0.03, 0.03), 6: (-0.10, 0.10)},
    ("sections", "lateral"): {1: (-0.03, 0.03), 4: (-0.10, 0.10)},
    ("sections", "axial"): {1: (-0.10, 0.10)},
    ("sections", "local"): {1: (-0.10, 0.30)},
}


def band(theory: str, kind: str, direction: str, nodes: int) -> tuple[float, float]:
    """The factors on a girder's frequency between which that of the plates is thought to lie."""
    group = direction if direction in ("vertical", "axial") else "lateral"
    errors = ERRORS[theory, group if kind in ("hull", "axial") else "local"]
    low, high = errors[max((count for count in errors if count <= nodes), default=min(errors))]
    return 1 / (1 + high), 1 / (1 + low)
