"""Bringing modes to unit modal mass, on whatever evidence comes with them."""

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.arrays import Array
from bemfem.base.errors import InputError
from bemfem.base.messages import note, warn
from bemfem.structure.imported.nodal import Nodal

# Lumps lack rotary inertia and the coupling of a consistent mass matrix, so they need not be exact.
_CLOSE, _ROUGH = 0.05, 0.25
_EXACT = 1e-3  # the most that two modes overlap, if the lumps are the mass matrix itself
_FOREIGN = 0.3


def modal_masses_of(nodal: Nodal, stated: ArrayLike | None, unit_scaled: bool) -> Array:
    """The modal mass of each mode as it was given. The modes are in order of frequency."""
    count = nodal.modes.shape[2]
    claimed = np.ones(count) if stated is None else np.asarray(stated, float)
    if nodal.masses is not None:
        return _by_lumps(nodal.products(nodal.masses), claimed, stated is not None)
    if unit_scaled:
        require_masses(stated)
    return claimed


def require_masses(stated: ArrayLike | None) -> None:
    """Of modes that all have a size of 1, and so cannot have unit modal mass too."""
    if stated is None or np.allclose(np.asarray(stated, float), 1):
        raise InputError(
            "the modes are scaled to a size of 1, not to unit modal mass",
            "Solve again with mass normalisation, or give their generalised masses as "
            "`modal_masses`",
        )


def checked_modal_masses(stated: ArrayLike, count: int) -> Array:
    found = np.atleast_1d(np.asarray(stated, float))
    if found.shape not in ((1,), (count,)) or not np.all((found > 0) & (found < np.inf)):
        raise InputError(
            f"there are {count} modes and {found.size} modal masses, which must be above zero",
            "Give one for each mode of the file, rigid ones included, or one for all",
        )
    return np.broadcast_to(found, count)


def _by_lumps(products: Array, claimed: Array, stated: bool) -> Array:
    """`products` is ΦᵀMΦ. Modes that are not orthogonal in it are not those of these masses."""
    found = np.diag(products).clip(1e-300)
    overlaps = np.abs(products / np.sqrt(np.outer(found, found)) - np.eye(len(found)))
    ratios = found / claimed
    worst = int(np.abs(np.log(ratios)).argmax())
    misses, low = np.abs(ratios - 1), slice(max(len(found) // 3, 9))
    if (overlap := overlaps[low, low].max()) > _FOREIGN:
        one, other = sorted(np.argwhere(overlaps == overlap)[0] + 1)
        raise InputError(
            f"modes {one} and {other} overlap by {overlap:.0%} in the nodal masses, and should be "
            "orthogonal",
            "Give the masses that the modes were found with, each mode once, or no masses",
        )
    exact = len(found) > 2 and overlaps.max() < _EXACT
    if misses.max() < _CLOSE:
        note(f"The modal masses agree with the nodal masses, to {misses.max():.1%} at worst.")
        return found if exact else claimed
    said = f"The nodal masses give mode {worst + 1} {ratios[worst]:.3g} times its"
    if misses[low].max() < _ROUGH and not exact:
        warn(
            f"{said} supposed modal mass, though the lowest modes agree within {_ROUGH:.0%}. The "
            "modes are kept as they are, since rotary inertia or a consistent mass may explain it."
        )
        return claimed
    if stated:
        raise InputError(
            f"{said.lower()} stated modal mass", "Correct the one or the other, or leave one out"
        )
    warn(f"{said} unit modal mass. Every mode is scaled by the nodal masses: check their unit.")
    return found
