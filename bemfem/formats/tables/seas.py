"""Tables of wave spectra, S-N curves and forces in time."""

import math

import numpy as np

from bemfem.base import units
from bemfem.base.arrays import Array
from bemfem.base.errors import InputError, located
from bemfem.formats.tables.account import counted
from bemfem.formats.tables.layout import Layout
from bemfem.formats.tables.reader import load_table, read_table
from bemfem.formats.tables.sheets import read_sheets
from bemfem.formats.text import FilePath
from bemfem.seas.seaway.fatigue import SNCurve
from bemfem.seas.seaway.spectra import WaveSpectrum

_AGAINST = {
    "omega": "w, ω, angular frequency, circular frequency, wave frequency, frequency, freq",
    "frequency_hz": "f",
}
_DENSITY = "s, spectrum, spectral density, energy density, variance density, psd, e, s w, s ω, s f"
_CURVE = Layout(
    {"m1": "", "log_a1": ""},
    dict.fromkeys(["m2", "log_a2", "knee_cycles", "thickness_exponent"], ""),
    text=["curve"],
    blanks=["m2", "log_a2", "knee_cycles", "thickness_exponent"],
    synonyms={
        "curve": "name, class, detail, category, s-n curve",
        "m1": "m, slope",
        "log_a1": "log a, log k, log k1, log c, log c1, log10 a, log10 a1",
        "log_a2": "log k2, log c2, log10 a2",
        "knee_cycles": "knee, n knee, cycles at knee",
        "thickness_exponent": "k",
    },
)


def read_spectrum(path: FilePath) -> WaveSpectrum:
    """A table of `omega` (rad/s) and `density` (m² s/rad), or of `frequency_hz` and `density`
    (m²/Hz). A density is per unit of the frequency beside it, unless it says otherwise."""
    sheets, faults = read_sheets(path), []
    for key, rate in (("frequency_hz", "Hz"), ("omega", "rad/s")):
        for per in ("m^2 s", "m^2 s/rad"):
            synonyms = {key: _AGAINST[key], "density": _DENSITY}
            try:
                table = load_table(
                    sheets, path, Layout({key: rate, "density": per}, synonyms=synonyms)
                )
            except InputError as error:
                faults.append(error)
                continue
            head = table.scales[key].head
            if not head.unit and "freq" in head.label.lower() and key == "omega":
                remedy = f"Head it '{head.label} [Hz]' or '{head.label} [rad/s]'"
                raise InputError(f"'{head.label}' has no unit", remedy, path)
            cycles = key != "omega" or (bool(head.unit) and units.converts(head.unit, "1/s"))
            given = table.scales["density"].head.unit.lower()
            per_cycle = "hz" in given or (cycles and "rad" not in given)
            for name, values in table.columns.items():
                if (values < 0).any():
                    raise table.error(int(values.argmin()), name, "It is negative", "Correct it")
            with located(path):
                spectrum = WaveSpectrum(
                    table.columns[key] * (1 if key == "omega" else 2 * math.pi),
                    table.columns["density"] / (2 * math.pi if per_cycle else 1),
                )
            table.account.close(
                f"{counted(len(table), 'row')}: a sea of {spectrum.significant_height:.3g} m with "
                f"its peak at {spectrum.peak_period:.3g} s"
            )
            return spectrum
    vague = ("no column", "no row names", "cannot be converted")
    raise next((f for f in faults if not any(v in f.problem.lower() for v in vague)), faults[-1])


def read_sn_curve(path: FilePath, name: str | None = None) -> SNCurve:
    """A table with a row for each curve: its name `curve`, and the fields of `SNCurve`."""
    table = load_table(read_sheets(path), path, _CURVE)
    names = table.text.get("curve", [""] * len(table))
    rows = [row for row, own in enumerate(names) if name in (None, own)]
    if len(rows) != 1:
        called = f" called '{name}'" * (name is not None)
        raise InputError(
            f"The table has {counted(len(rows), 'curve')}{called}",
            f"Set sn_name to one of {', '.join(map(repr, names))}" if any(names) else "Give one",
            path,
        )
    values = {key: float(column[rows[0]]) for key, column in table.columns.items()}
    try:
        curve = SNCurve(**{key: value for key, value in values.items() if value == value})
    except InputError as error:
        raise table.error(rows[0], "", error.problem, error.remedy) from None
    for row in set(range(len(table))) - set(rows):
        table.account.leave(table.rows[row], "other curves")
    strength = curve.strength(2e6)
    table.account.close(
        f"the S-N curve {names[rows[0]]}, with {strength:.3g} MPa at 2 million cycles"
    )
    return curve


def read_forces(path: FilePath) -> tuple[Array, Array]:
    """The columns `time` (s) and `force` (N)."""
    table = read_table(path, {"time": "s", "force": "N"})
    time = table.columns["time"]
    if len(back := np.flatnonzero(np.diff(time) < 0)):
        row = int(back[0]) + 1
        problem = f"the time goes back from {time[row - 1]:g} to {time[row]:g} s"
        raise table.error(row, "time", problem, "Put the rows in order")
    return time, table.columns["force"]
