"""`bemfem check`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from bemfem.case.tables.base import analyses
from bemfem.cli.mesh import panel_table
from bemfem.cli.terminal import show_title

if TYPE_CHECKING:
    from bemfem.base.result import Table
    from bemfem.case.inputs import Inputs


def check(case: Path, /) -> None:
    """Check a case's inputs, mesh, hydrostatics, weight and memory, without solving it.

    Parameters
    ----------
    case
        A directory that holds a case.toml.
    """
    from bemfem.case.run import check_inputs, open_case
    from bemfem.cli.tables import show_table

    inputs = open_case(case)
    check_inputs(inputs)
    tables = []
    if inputs.has_hull:
        tables = [table for table in inputs.hydrostatics().tables() if table.headline]
        with inputs.document.blaming("hull"):
            tables.append(_mesh(inputs))
        if "structure" in inputs.tables:
            tables.append(_model(inputs))
        if inputs.has_structure and inputs.structure.masses() is not None:
            tables.append(_weight(inputs))
    show_title(inputs.document.title)
    for table in tables:
        show_table(table)
    print(f"The inputs can be used. To run: {', '.join(analyses(inputs)) or 'hydrostatics alone'}.")


def _mesh(inputs: Inputs) -> Table:
    from bemfem.base.limits import available_memory
    from bemfem.base.messages import warn
    from bemfem.base.result import Column
    from bemfem.bem3d.limit import solve as limit
    from bemfem.bem3d.waves import solve as waves

    mesh = inputs.hull.mesh()
    needed = {
        "for vibration": limit.expected_memory(mesh),
        "for waves": waves.expected_memory(len(mesh.whole), len(mesh.reflections)),
    }
    free = available_memory()
    for job, size in needed.items():
        if size > free:
            warn(
                f"The 3D solver needs {size / 1e9:.1f} GB {job}, and {free / 1e9:.1f} GB is free. "
                "Lower hull.panels if the case asks for that."
            )
    memory = [Column(f"memory {job}", "MB", [size / 1e6], ",.0f") for job, size in needed.items()]
    return panel_table(inputs.hull, memory)


def _model(inputs: Inputs) -> Table:
    from bemfem.base.result import Column, Table

    model = inputs.built("structure")
    columns = [
        Column("nodes", "", [len(model.points)], ",d"),
        Column("length", "m", [model.fore - model.aft]),
        Column("rigid modes", "", [len(model.rigid_names)], "d"),
        Column("elastic modes", "", [len(model.frequency_hz)], "d"),
        Column("lowest", "Hz", model.frequency_hz[:1]),
        Column("highest", "Hz", model.frequency_hz[-1:]),
    ]
    return Table("model", "The finite-element model, dry", columns)


def _weight(inputs: Inputs) -> Table:
    from bemfem.base.result import Column, Table

    names = list(inputs.built("conditions")) if "conditions" in inputs.tables else []
    states = [inputs.in_condition(name) for name in names] or [inputs]
    lumps = [found for state in states if (found := state.structure.masses())]
    masses = [found.mass.sum() / 1e3 for found in lumps]
    afloat = [state.hull.hydrostatics for state in states]
    displaced = [inputs.water.density * figures.volume / 1e3 for figures in afloat]
    excess = [100 * (mass / water - 1) for mass, water in zip(masses, displaced, strict=True)]
    columns = [
        *([Column("condition", "", names)] if names else []),
        Column("model mass" if "structure" in inputs.tables else "girder mass", "t", masses, ".6g"),
        Column("displacement", "t", displaced, ".6g"),
        Column("difference", "%", excess, "+.1f"),
        Column("LCG", "m", [found.centre[0] for found in lumps], ".2f"),
        Column("LCB", "m", [figures.buoyancy_centre[0] for figures in afloat], ".2f"),
    ]
    return Table("weight", "Weight against buoyancy", columns)
