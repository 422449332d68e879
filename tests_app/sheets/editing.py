"""Changes to typed readings, for test sheets and calibrations alike. Each returns a copy, in the form to store."""

from labsite.services import Refused
from labsite.text import Text
from tests_app.methods.core.fields import Repeated
from tests_app.methods.core.layout import Presets
from tests_app.methods.core.method import Procedure
from tests_app.methods.core.readings import Problem, Typed
from tests_app.methods.core.series import LongRows

from . import grid, paths

NO_SUCH_PLACE = Text("This sheet has no such place. Open it again.")


class Malformed(Refused):
    """Readings that fit no cell, and so cannot even be kept as a draft."""

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("; ".join(f"{problem.field}: {problem.message}" for problem in problems))
        self.problems = problems


def with_cells(procedure: Procedure, typed: Typed, values: dict[str, str]) -> Typed:
    if unknown := [path for path in values if not paths.has_cell(procedure.readings, typed, path)]:
        raise Malformed([Problem(path[:120], NO_SUCH_PLACE) for path in unknown])
    return storable(procedure, paths.with_values(typed, values))


def with_row_added(procedure: Procedure, typed: Typed, path: str) -> Typed:
    steps = paths.trace(procedure.readings, path)
    declared, index = steps[-1] if steps else (None, None)
    declared = declared.short if isinstance(declared, LongRows) else declared
    if not isinstance(declared, Repeated) or index is not None or paths.in_long_series(typed, path):
        raise Refused(NO_SUCH_PLACE)
    if (count := grid.rows_shown(declared, typed, path)) >= declared.most:
        raise Malformed([Problem(path, Text("There can be at most {most} rows.", most=declared.most), "malformed")])
    return storable(procedure, paths.with_values(typed, {f"{path}.{count}": None}))


def with_row_removed(procedure: Procedure, typed: Typed, path: str) -> Typed:
    steps = paths.trace(procedure.readings, path)
    if not steps or steps[-1][1] is None or paths.in_long_series(typed, path):
        raise Refused(NO_SUCH_PLACE)
    table = path.rpartition(".")[0]
    rows = [row for index, row in enumerate(paths.value_at(typed, table) or ()) if index != steps[-1][1]]
    return storable(procedure, paths.with_values(typed, {table: rows}))


def with_preset(procedure: Procedure, typed: Typed, key: str) -> Typed:
    for section in procedure.layout:
        for block in section.blocks:
            if isinstance(block, Presets) and key in block.options:
                return storable(procedure, block.options[key].apply(paths.with_values(typed, {})))
    raise Refused(NO_SUCH_PLACE)


def storable(procedure: Procedure, readings: Typed) -> Typed:
    """Readings in the form to keep. They may be wrong or incomplete, but each must have a cell."""
    problems: list[Problem] = []
    procedure.readings(readings, "", problems)
    if malformed := [problem for problem in problems if problem.kind == "malformed"]:
        raise Malformed(malformed)
    tidied = procedure.readings.tidy(readings)
    return {name: value for name, value in tidied.items() if procedure.readings.fields[name].is_typed}
