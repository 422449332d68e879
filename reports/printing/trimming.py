"""The parts of a sheet's grid that the PDF and the workbook show: no blank line, column or section."""

from tests_app.sheets import grid


def sections(filled: grid.Grid) -> list[grid.Section]:
    return [each for each in filled.sections if each.declared.printed and any(map(_has_content, each.blocks))]


def _has_content(block: grid.Block) -> bool:
    if isinstance(block, grid.Table):
        return bool(rows(block))
    if isinstance(block, grid.Entries):
        return any(cell.prints for cell in block.cells)
    if isinstance(block, grid.Curves):
        return block.used
    return isinstance(block, grid.Calculated) and bool(block.tabulation)


def rows(table: grid.Table) -> list[grid.Row]:
    return [row for row in table.rows if row.used and any(cell.filled for line in row.lines for cell in line)]


def lines(row: grid.Row) -> list[dict[int, grid.Cell]]:
    """Each by column. A row's later lines hold only the columns of its own tables."""
    first, *later = row.lines
    inner = [at for at, cell in enumerate(first) if cell.path.rpartition(".")[0] != row.path]
    filled = (line for line in later if any(cell.filled for cell in line))
    return [dict(enumerate(first)), *(dict(zip(inner, line, strict=True)) for line in filled)]


def columns(table: grid.Table) -> list[int]:
    every = (line for row in rows(table) for line in lines(row))
    return sorted({at for line in every for at, cell in line.items() if cell.path and cell.prints})
