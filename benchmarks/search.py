"""The search box's time with 100,000 samples, as a ratio to its time with 1,000.

python -m benchmarks.search [--postgres]
"""

import os
import sys
import tempfile
import time
from contextlib import ExitStack

import django

from tools.postgres import throwaway_server

QUERIES = ("hk1 u19", "ct2 hk1 u19", "742", "u1", "m", "ho chua", "nothing", "hk1 hk2")
SMALL, LARGE = 5, 500  # projects, each of 5 boreholes with 40 samples
REPEATS = 9


def add_projects(numbers: range) -> None:
    from django.db import connection

    from soillab.labsite import search
    from soillab.labsite.models import Client, Counter
    from soillab.labsite.services import writing
    from soillab.samples.models import Borehole, Project, Sample

    with writing():
        client, _ = Client.objects.get_or_create(name="Ví dụ")
        for number in numbers:
            project = Project.objects.create(client=client, code=f"CT{number}", name=f"Hồ chứa {number}")
            holes = Borehole.objects.bulk_create(Borehole(project=project, name=f"HK{n}") for n in range(1, 6))
            series = iter(Counter.take("M", 200))
            samples = Sample.objects.bulk_create(
                Sample(project=project, borehole=hole, number=next(series), field_number=f"U{n}", depth_from=n)
                for hole in holes
                for n in range(1, 41)
            )
            search.index([*holes, *samples])
    if connection.vendor == "postgresql":  # as its autovacuum would
        connection.cursor().execute("VACUUM ANALYZE")


def best_time(query: str) -> float:
    from soillab.labsite.models import User
    from soillab.labsite.search.finding import find

    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        find(User(role="technician"), query)
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    from django.core.management import call_command
    from django.db import connection

    with ExitStack() as stack:
        os.environ["DJANGO_SETTINGS_MODULE"] = "soillab.labsite.settings"
        os.environ["SOILLAB_DATA_DIR"] = stack.enter_context(tempfile.TemporaryDirectory())
        os.environ["DATABASE_URL"] = stack.enter_context(throwaway_server()) if "--postgres" in sys.argv else ""
        django.setup()
        stack.callback(connection.close)
        call_command("migrate", verbosity=0, skip_checks=True)
        add_projects(range(SMALL))
        small = {query: best_time(query) for query in QUERIES}
        add_projects(range(SMALL, LARGE))
        for query, before in small.items():
            after = best_time(query)
            print(f"{query:14}{before * 1000:7.1f} ms{after * 1000:7.1f} ms  ×{after / before:.1f}", flush=True)


if __name__ == "__main__":
    main()
