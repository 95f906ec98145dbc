"""Tables of a section's plates and webs."""

import math
import re
from typing import Any

from bemfem.base.errors import InputError
from bemfem.base.messages import warn
from bemfem.formats.tables.reader import TableData, read_table
from bemfem.formats.tables.sheets import cell_at
from bemfem.formats.text import FilePath
from bemfem.structure.scantlings.plates import Plate, Web

_CORNERS = dict.fromkeys(("y1", "z1", "y2", "z2", "thickness"), "m")
_OPTIONAL = {
    "radius": "m",
    "spacing": "m",
    "count": "",
    "frame_spacing": "m",
    "youngs_modulus": "Pa",
}
_BUILT = ("web_height", "web_thickness", "flange_width", "flange_thickness")
_SYNONYMS = {
    **{
        f"{axis}{number}": ", ".join(f"{axis} {word}" for word in words.split())
        for axis in "yz"
        for number, words in ((1, "start from begin i a 0"), (2, "end to j k b"))
    },
    "thickness": "t, tp, thk, thick, plate thickness, t plate, gross thickness, t gross, "
    "as built thickness, t as built, plating",
    "radius": "r, bilge radius, rad",
    "spacing": "s, stiffener spacing, stiff spacing, long spacing, pitch",
    "count": "n, number stiffeners, no stiffeners, stiffener count, qty, quantity",
    "frame_spacing": "beam spacing, transverse spacing, web spacing",
    "youngs_modulus": "e, modulus, elastic modulus, young modulus",
    "name": "item, description, member, strake, panel, part, plate, plate name",
    "stiffener": "stiffeners, stiff, profile, longitudinal, longitudinals, longs",
    "frame": "frames, beam, beams, deck beam, transverse, frame profile, pillar",
    "material": "grade, steel grade, mat, steel",
    "web_height": "hw, web depth",
    "web_thickness": "tw",
    "flange_width": "bf, flange breadth",
    "flange_thickness": "tf",
}
_WORDS = ("name", "stiffener", "frame", "side", "material")
_SIDES = {
    "above": "up",
    "top": "up",
    "below": "down",
    "under": "down",
    "in": "inboard",
    "out": "outboard",
}
_STEEL = r".*steel.*|ms|mild|hts?[ -]?\d*|(nv|vl|lr)?[ -]?[abdef]h?[ -]?(\d\d)?|s\d{3}.*"
_ALUMINIUM = r"alu?(mini?um)?\b.*|(aa|en aw)?[ -]?[56]\d{3}\b.*"


def read_plates(path: FilePath) -> list[Plate]:
    """A table whose columns are the keys of a `Plate`, of which the first five are needed."""
    optional = _OPTIONAL | dict.fromkeys(_BUILT, "m")
    blanks = ("y2", "z2", "thickness", *optional)
    table = read_table(path, _CORNERS, optional, text=_WORDS, blanks=blanks, synonyms=_SYNONYMS)
    for column in table.spare:
        cells = [str(cell_at(row, column.index)) for _, row in table.rows]
        if any(re.search(r"\d\s*[x×*]\s*\d", cell, re.IGNORECASE) for cell in cells):
            warn(
                f"{table.file}: the column {column.shown} looks like profiles, and is left out. "
                "Head it `stiffener` or `frame`."
            )
    plates = []
    for row in range(len(table)):
        keys = _given(table, row)
        if sizes := [f"{1e3 * keys.pop(key):g}" for key in _BUILT if key in keys]:
            kind = keys.get("stiffener", "") if len(sizes) < 3 else ""
            keys["stiffener"] = f"{kind} {'x'.join(sizes[:2])}+{'x'.join(sizes[2:])}".strip(" +")
        if "stiffener" in keys and not {"y2", "z2"} & keys.keys():
            keys |= {"y2": keys["y1"], "z2": keys["z1"], "thickness": 0.0}
        if "frame" in keys or (keys.get("y2"), keys.get("z2")) == (keys["y1"], keys["z1"]):
            keys.setdefault("thickness", 0.0)
        for key in _CORNERS.keys() - keys.keys():
            raise table.error(row, key, "The value is missing", "Fill it in")
        try:
            plates.append(Plate(**_worded(keys)))
        except InputError as error:
            raise table.error(row, "", error.problem, error.remedy) from None
    return plates


def read_webs(path: FilePath) -> list[Web]:
    """A table of rectangles: `y1`, `z1`, `y2`, `z2` and `thickness`."""
    table, webs = read_table(path, _CORNERS, synonyms=_SYNONYMS), []
    for row in range(len(table)):
        try:
            webs.append(Web(**_given(table, row)))
        except InputError as error:
            remedy = f'{error.remedy}. For millimetres, head the column "thickness [mm]"'
            raise table.error(row, "", error.problem, remedy) from None
    return webs


def _given(table: TableData, row: int) -> dict[str, Any]:
    """A blank is not given, and nor is a zero where that can mean nothing else."""
    numbers = {key: float(column[row]) for key, column in table.columns.items()}
    keys: dict[str, Any] = {
        k: v for k, v in numbers.items() if not math.isnan(v) and (v or k in _CORNERS)
    }
    return keys | {
        k: text for k, column in table.text.items() if (text := column[row].strip(" -–—"))
    }


def _worded(keys: dict[str, Any]) -> dict[str, Any]:
    """With a designer's words and grades as a plate knows them."""
    if "side" in keys:
        keys["side"] = _SIDES.get(keys["side"].lower(), keys["side"].lower())
    for material, pattern in (("steel", _STEEL), ("aluminium", _ALUMINIUM)):
        if re.fullmatch(pattern, keys.get("material", ""), re.IGNORECASE):
            keys["material"] = material
    return keys
