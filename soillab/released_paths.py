"""
Keeps the dotted paths of release 1.0 working, each as the very module that it names today. New code never uses them.

In 1.0 the four apps were inside `soillab`. Stored jobs, the first migrations and users' own programs still say so.
"""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

APPS = ("labsite", "samples", "tests_app", "reports")
# Without `soillab.` in front, since that is how `from soillab.labsite import audit` asks for one.
MOVED = {
    "labsite.accounts.events": "labsite.history.views",
    "labsite.accounts.own": "labsite.accounts.profile",
    "labsite.assets": "labsite.web.assets",
    "labsite.audit": "labsite.history.recorder",
    "labsite.background": "labsite.server.heartbeats",
    "labsite.catalogue": "labsite.translations",
    "labsite.chart": "labsite.charts.description",
    "labsite.chart_axes": "labsite.charts.axes",
    "labsite.chart_plotly": "labsite.charts.to_plotly",
    "labsite.chart_style": "labsite.charts.style",
    "labsite.chart_svg": "labsite.charts.to_svg",
    "labsite.cli": "soillab.cli",
    "labsite.console": "labsite.server.console",
    "labsite.errors": "labsite.web.errors",
    "labsite.guards": "labsite.web.request_limits",
    "labsite.home": "labsite.web.home",
    "labsite.middleware": "labsite.web.middleware",
    "labsite.operations.backing_up": "labsite.operations.backups",
    "labsite.operations.stored": "labsite.operations.stored_files",
    "labsite.pages": "labsite.web.pages",
    "labsite.search.finding": "labsite.search.queries",
    "labsite.startup": "labsite.server.startup",
    "labsite.supervision": "labsite.server.worker_process",
    "reports.api": "soillab.api",
    "reports.benchmark": "soillab.benchmark",
    "reports.demo": "soillab.demo",
    "reports.management.commands.bench": "soillab.management.commands.bench",
    "reports.management.commands.demo": "soillab.management.commands.demo",
    "reports.models.watching": "reports.models.receivers",
    "reports.printing.voice": "reports.printing.languages",
    "reports.summary.ruling": "reports.summary.print_columns",
    "reports.volumes.standing": "reports.volumes.status",
    "reports.working": "reports.task_support",
    "tests_app.asked": "tests_app.parameters",
    "tests_app.bench.choosing": "tests_app.bench.picker",
    "tests_app.desk.marks": "tests_app.desk.queue_index",
    "tests_app.ordering.guards": "tests_app.ordering.receivers",
    "tests_app.records.story": "tests_app.records.record_history",
}


def current_path(path: str) -> str:
    """
    >>> current_path("soillab.labsite.wsgi"), current_path("soillab.reports.api.v1")
    ('labsite.wsgi', 'soillab.api.v1')
    """
    parts = path.removeprefix("soillab.").split(".")
    if parts[0] not in APPS:
        return path
    for length in range(len(parts), 1, -1):
        if moved := MOVED.get(".".join(parts[:length])):
            return ".".join([moved, *parts[length:]])
    return ".".join(parts)


class _Redirect(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        current = current_path(name)
        return ModuleSpec(name, self) if current != name and find_spec(current) else None

    def exec_module(self, module: ModuleType) -> None:
        # An import returns whatever it then finds under its name.
        sys.modules[module.__name__] = import_module(current_path(module.__name__))


def install() -> None:
    # First, or the usual finder would load a second copy of the module from its package's folder.
    sys.meta_path.insert(0, _Redirect())
