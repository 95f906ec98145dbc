"""One section in sway, heave and roll: refined until it is accurate, and checked."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from bemfem.base.checks import Check
from bemfem.base.errors import InputError
from bemfem.base.messages import note
from bemfem.base.water import Water, checked_frequencies
from bemfem.base.work import track
from bemfem.bem2d.checks import discretisation_error, self_checks
from bemfem.bem2d.solver import (
    SectionSolution,
    panels_for,
    rigid_motions,
    solve_panels,
)
from bemfem.classical.lewis import LewisForm
from bemfem.geometry.sections.section import Section
from bemfem.seas.section.result import SectionResult

TOLERANCE = 0.001
_MOST_TO_REFINE = 400  # panels


def section_coefficients(
    section: Section,
    omega: ArrayLike,
    *,
    water: Water = Water(),
    centre: Sequence[float] = (0.0, 0.0),
    panels: int | None = None,
) -> SectionResult:
    """Added mass, damping, radiated waves and exciting forces per metre, at each ω in rad/s.

    `centre` is the (y, z) of the roll axis, with z = 0 on the free surface as in `section`.
    Unless `panels` is given, they are doubled until the estimated error is under 0.1%.
    """
    frequencies = checked_frequencies(omega)
    if np.shape(centre) != (2,) or not np.isfinite(centre).all():
        raise InputError(f"the roll centre is {centre}", "Give its y and z in m")

    def solve(refinement: float) -> SectionSolution:
        mesh = panels_for(section, water, frequencies, panels, refinement)
        progress = partial(track, description=f"Section, {len(mesh)} panels")
        fields = partial(rigid_motions, centre=centre)
        return solve_panels(mesh, water, frequencies, fields, progress=progress)

    solution = solve(0.5)
    for refinement in (1, 2, 4, 8):
        coarse, solution = solution, solve(refinement)
        error = discretisation_error(solution, coarse, water)
        if panels or error.max() <= TOLERANCE or len(solution.panels) > _MOST_TO_REFINE:
            break
    finding = "the section's estimated error is {value}"
    checks = [Check("error", error, 0.005, finding), *self_checks(solution, water)]
    for check in checks:
        check.report(frequencies, "Give it more panels, or leave out such frequencies")
    if np.isinf(solution.added_mass).any():
        note(
            "In deep water at zero frequency, a motion that changes a section's displaced area "
            "has an infinite added mass."
        )
    return SectionResult(section, solution, {check.name: check.values for check in checks})


def lewis_section(beam: float, draught: float, area: float, *, heel: float = 0.0) -> Section:
    """The Lewis form of this beam, draught and area, wall-sided above its upright waterline.

    `heel` is in degrees, starboard down.
    """
    y, z = LewisForm.fit(beam, draught, area).points(721)
    return Section.from_points(np.append(y, y[-1]), np.append(z, max(beam, draught)), heel=heel)
