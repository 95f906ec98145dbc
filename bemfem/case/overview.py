"""What a reader is shown of a case: its results, and an overview of the ship among them."""

from collections.abc import Mapping

from bemfem.base.messages import collect
from bemfem.base.result import Result
from bemfem.case.inputs import Inputs


def with_overview(inputs: Inputs, results: Mapping[str, Result]) -> dict[str, Result]:
    """The overview follows the hydrostatics and the conditions, if the ship's mass is known."""
    loading = inputs.table("loading")
    centre = loading.centre_of_gravity if loading else None
    if not (inputs.has_hull and (inputs.has_structure or centre)):
        return dict(results)
    from bemfem.vibration.overview import Afloat, Overview

    names = list(inputs.document.values.get("conditions", ()))
    solved = getattr(results.get("conditions"), "modes", {})
    ships: dict[str, Afloat] = {}
    with collect():  # all has been said as the case was solved
        for name in names or ["design"]:
            state = inputs.in_condition(name) if names else inputs
            ships[name] = Afloat(
                state.hull,
                state.structure if inputs.has_structure else None,
                solved.get(name) or results.get("structure") or results.get("modes"),  # type: ignore[arg-type]
                centre[2] if centre and not ships else None,
            )
    first = {key: results[key] for key in ("hydrostatics", "conditions") if key in results}
    return first | {"overview": Overview(ships)} | dict(results)
