"""The rows of a grid of offsets."""

import re
from collections.abc import Sequence

from bemfem.base.errors import InputError
from bemfem.formats.numerals import as_text
from bemfem.formats.tables.account import Account
from bemfem.formats.tables.grid.columns import Role
from bemfem.formats.tables.grid.header import Corner, GridHeader, Mark
from bemfem.formats.tables.heads import COUNTED
from bemfem.formats.tables.rows import Body, is_listed
from bemfem.formats.tables.sheets import Row, cell_at


def grid_rows(header: GridHeader, roles: Sequence[Role], account: Account) -> list[Row]:
    """Those that are stations, or waterlines. Every other row goes into the account."""
    values = [role.column.index for role in roles if role.kind not in ("unknown", "label")]
    return Body(
        account,
        header.top,
        header.stop,
        len(header.columns),
        used=[header.position, *values],
        needed=[header.position],
        vital=[header.position],
        counted=header.head(header.axis).unit in COUNTED,
        end=_next_table(header, account),
    ).entries()


def _next_table(header: GridHeader, account: Account) -> int | None:
    """Where a table of heights or diagonals starts beneath the half-breadths, if one does."""
    sheet, source, rows = header.sheet, account.source, header.sheet.rows
    heads = [cells for _, cells in header.rows]
    for index in range(header.stop + 1, len(rows)):
        line, cells = rows[index]
        corner = Corner.of(cell := cell_at(cells, header.position))
        if Mark.of(cell) or not corner or corner.sure < 1 or len(cells) < header.position + 3:
            continue
        if is_listed(rows[index], source.options.skip):
            continue
        text = " ".join(map(as_text, [*rows[index - 1][1], *cells]))
        if re.search(r"height|butt|diagonal|\bB ?\d", text, re.IGNORECASE) and not (
            cells in heads and "height" in " ".join(map(as_text, cells)).lower()
        ):
            for row in rows[index:]:
                account.leave(row, "another table")
            account.doubt(
                f"the table from {sheet.lines([line])} on is left out. To use its "
                "heights, set them beside the half-breadths."
            )
            return index
        if cells not in heads:
            advice = source.advice(f'skip = ["{line}-"]')
            remedy = f"Join it to the first, or {advice}"
            raise InputError("Another table starts", remedy, source, sheet.place(line))
    return None
