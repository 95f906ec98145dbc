"""The table [tables]."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

from pydantic import ConfigDict

from bemfem.base.inputs import Settings
from bemfem.base.messages import warn
from bemfem.case.document import texts_in
from bemfem.formats.tables.source import TableOptions

if TYPE_CHECKING:
    from bemfem.case.inputs import Inputs


class TablesTable(Settings):
    """How to read the files that hold tables, each under the name that the case gives it, as
    `[tables."weights.xlsx#Laden"]`.

    A workbook's name covers all its sheets, and `"*"` every table. The narrowest name wins.
    """

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, TableOptions]

    entry: ClassVar[type] = TableOptions

    def options(self, name: str) -> dict[str, Any]:
        """All that is set for the table that the case calls `name`."""
        entries, default = self.__pydantic_extra__, vars(TableOptions())
        keys = sorted(
            (key for key in entries if covers(key, name)), key=lambda k: len(k.strip("*"))
        )
        given = (item for key in keys for item in vars(entries[key]).items())
        return {option: value for option, value in given if value != default[option]}

    def build(self, inputs: Inputs) -> None:
        names = list(texts_in({k: v for k, v in inputs.document.values.items() if k != "tables"}))
        for key in self.__pydantic_extra__:
            if not any(covers(key, name) for name in names):
                warn(f'[tables."{key}"] has no effect, since the case reads no table of that name.')


def covers(key: str, name: str) -> bool:
    """Whether an entry of [tables] applies to the table that the case calls `name`."""
    key, name = (text.replace("\\", "/").removeprefix("./").casefold() for text in (key, name))
    return key in ("*", name) or name.startswith(f"{key}#")


TABLE = TablesTable
