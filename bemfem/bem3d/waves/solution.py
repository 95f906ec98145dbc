"""What the wave solver finds."""

from dataclasses import dataclass

from bemfem.base.arrays import Array


@dataclass(frozen=True, eq=False)
class WaveSolution:
    """The forces at one frequency. Waves have unit amplitude, and a crest at x = y = 0.

    `added_mass` and `damping` are [force][motion]; `froude_krylov` and `diffraction` are
    (headings, fields). `radiated_damping` is the diagonal of `damping` again, from the far field.
    If kept, `potential` is (whole panels, fields) for unit velocity, whose pressure is iωρφ, and
    `wave_pressure` is (whole panels, headings) on the fixed body, the incident wave included.
    What is not `is_solved` was interpolated, with the `probes` of the pressure as one check.
    """

    omega: float
    added_mass: Array
    damping: Array
    froude_krylov: Array
    diffraction: Array
    radiated_damping: Array
    potential: Array | None = None
    wave_pressure: Array | None = None
    probes: Array | None = None
    is_solved: bool = True
