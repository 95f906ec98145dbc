"""What the head of a column says: a name, a unit, and what a position is measured from."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from bemfem.base import units

COUNTED = ("frames", "stations")  # positions that are numbers and not lengths

_ORIGINS = {
    "aft_perpendicular": r"a\.? ?p\.?p?|aft(?:er)? perp\w*\.?",
    "forward_perpendicular": r"f\.? ?p\.?p?|(?:fore|fwd\.?|forward) perp\w*\.?",
    "midships": r"a?mid-?ships?|m\.?s\.?|mid|l(?:pp|bp)?/2|⊗",
    "frame_zero": r"(?:fr\.?|frame|#) ?0",
    "baseline": r"b[./]? ?l\.?|base(?: ?-?line)?|keel",
    "centreline": r"c[./]? ?l\.?|cent(?:re|er) ?line",
}
_FORWARD, _AFT = r"(?:fwd\.?|forward|fore|ahead)", r"(?:aft|abaft|astern)"
_DATUM = re.compile(
    rf"(?<![a-z])(?:(?:measured )?(?:(?P<forward>{_FORWARD} of)|(?P<aft>{_AFT} of|abaft)|"
    r"from|above|abv\.?|ab\.|over|off|rel(?:\.|ative)?(?: to)?|wrt|ref\.?) ?(?:the )?"
    rf"(?:{'|'.join(f'(?P<{name}>{words})' for name, words in _ORIGINS.items())})"
    r"|(?P<abl>a\.?b\.?l\.?))(?![\w.])",
    re.IGNORECASE,
)
_SHORTHAND = re.compile(r"\b(m|mm|ft)-(AP|FP|MS|BL|CL)\b")
_PLUS = r"(?:\+ ?(?:ve)?|\bpos(?:itive|\.)?)"
_SENSES = {
    sign: re.compile(
        rf"{_PLUS} ?(?:is |= ?)?{way}(?!\w)|\b{way} ?(?:is |= ?)?{_PLUS}"
        rf"|(?:(?<=[\[(]m )|(?<=[\[(]ft )){way}(?=[\])])",
        re.I,
    )
    for sign, way in ((1, _FORWARD), (-1, _AFT))
}
_BRACKETS = re.compile(r"\[([^\]]*)\]|\{([^}]*)\}|\(((?:[^()]|\([^()]*\))*)\)")
_FEET_AND_INCHES = re.compile(r"(ft|feet)[-., ]+(and )?in(s|ches)?\b[-\w .,/]*", re.IGNORECASE)
_COUNTS = {
    "frames": re.compile(r"(?<![a-z])(fr|frm|frames?|spant|spt)(?![a-z])\.?( ?(no\b\.?|#))?", re.I),
    "stations": re.compile(r"(?<![a-z])(stn?|sta|stations?)(?![a-z])\.?( ?(no\b\.?|#))?", re.I),
}
_SPELLINGS = {"center": "centre", "vert": "vertical", "horiz": "horizontal", "hor": "horizontal"}
_FILLERS = ("of", "the")


@dataclass(frozen=True)
class Head:
    """`origin` names a datum. `sense` is 1 for positive forward, −1 for aft, or 0 if not said."""

    label: str = ""
    unit: str = ""
    origin: str = ""
    sense: int = 0

    def filled_from(self, other: "Head") -> "Head":
        unit, origin = self.unit or other.unit, self.origin or other.origin
        return Head(self.label, unit, origin, self.sense or other.sense)


@lru_cache(maxsize=4096)
def words(label: str) -> tuple[str, ...]:
    found = re.findall(r"[^\W_]+|%", unicodedata.normalize("NFKC", label).casefold())
    return tuple(_SPELLINGS.get(word, word) for word in found if word not in _FILLERS)


def spellings(label: str) -> tuple[str, str]:
    """Two forms in which names are compared: "L.C.G." is "lcg", and "end, aft" is "aft end"."""
    return "".join(words(label)), " ".join(sorted(words(label)))


@lru_cache(maxsize=4096)
def as_unit(text: str) -> str | None:
    """The unit that the text stands for, which may be a bare ton, or None if it is no unit."""
    text = text.strip(" ,;:")
    if counted := next((name for name, word in _COUNTS.items() if word.fullmatch(text)), None):
        return None if text == "ST" else counted
    if _FEET_AND_INCHES.fullmatch(text) or text in ("'", "′"):
        return "ft"
    if text in ("", "-", "–", "—"):
        return ""
    known = text != "1" and (units.is_unit(text) or units.names_tons(text))
    return text if known else None


@lru_cache(maxsize=4096)
def readings(cell: str) -> tuple[Head, ...]:
    """Each way to take one cell of a header, the plainest first."""
    text = " ".join(unicodedata.normalize("NFKC", cell[:200]).lstrip("#!%/ ").split())
    text, head = without_datum(_SHORTHAND.sub(r"\1 from \2", text))
    asides = []
    for bracket in _BRACKETS.finditer(text):
        inside = re.sub(r"^in (?=\S)", "", "".join(bracket.groups("")).strip(" ,;:"))
        origin = next((k for k, name in _ORIGINS.items() if re.fullmatch(name, inside, re.I)), "")
        if (unit := "ST" if inside == "ST" else as_unit(inside)) is not None:
            head = replace(head, unit=head.unit or unit)
        elif origin:
            head = replace(head, origin=origin)
        else:
            asides.append(inside)
    label = " ".join(_BRACKETS.sub(" ", text).split()).strip(" ,;:")
    heads = [replace(head, label=" ".join([label, *asides]).strip())]
    if asides and not head.unit:  # a unit that is not known, to be named if the column is used
        heads.insert(0, replace(head, label=label, unit=asides[-1]))
    elif not head.unit:  # perhaps "x_ft" or "mass, t/m"
        for gap in re.finditer(r"[\s_,/]+(?:in\s+)?", label):
            if unit := as_unit(label[gap.end() :]):
                heads.append(replace(head, label=label[: gap.start()], unit=unit))
    for name, word in _COUNTS.items():
        if word.search(label):  # "Aft frame", or "Frame" alone
            rest = word.sub(" ", label).strip() or name[:-1]
            heads.insert(0, replace(head, label=rest, unit=head.unit or name))
    return tuple(heads)


@lru_cache(maxsize=4096)
def qualifier(cell: str) -> Head | None:
    """What a cell says if it holds no name: only a unit, a datum or both."""
    for head in readings(cell):
        if not head.label:
            return head
        if (
            not head.unit
            and (unit := "ST" if head.label == "ST" else as_unit(head.label)) is not None
        ):
            return replace(head, label="", unit=unit)
    return None


def without_datum(text: str) -> tuple[str, Head]:
    """The text less any phrase such as "from AP" or "+ve aft", and what the phrase says."""
    origin, sense = "", 0
    if found := _DATUM.search(text.replace("_", " ")):
        origin = next((name for name in _ORIGINS if found[name]), "baseline")
        sense = 1 if found["forward"] else -1 if found["aft"] else 0
        text = f"{text[: found.start()]} {text[found.end() :]}"
    for sign, phrase in _SENSES.items():
        if phrase.search(text):
            text, sense = phrase.sub(" ", text), sign
            break
    return text, Head(origin=origin, sense=sense)
