"""Lint, types, migrations, then the tests on SQLite and on PostgreSQL. Arguments go to pytest.

With --quick it leaves out PostgreSQL and the slow tests.
"""

import os
import signal
import subprocess
import sys
import tempfile

from tools import postgres, system

STATIC_CHECKS = {
    "Lint": ["ruff", "check"],
    "Format": ["ruff", "format", "--check"],
    "Types": ["mypy"],
    "Migrations": ["soillab", "makemigrations", "--check", "--dry-run"],
}
PYTEST = ["pytest", "-n", "auto", "--dist", "worksteal"]  # else one process gets all the slow browser tests
WITH_DOCTESTS = ["--doctest-modules", "-o", "testpaths=tests soillab reports tests_app samples labsite"]
WITHOUT_SLOW_TESTS = ["-m", "not browser and not packaging and not benchmark"]  # these gain nothing from a second run
QUICK_TESTS = ["-m", "not browser and not packaging and not benchmark and not slow"]
NO_TEST_SELECTED = 5  # pytest's exit code


def main(arguments: list[str]) -> int:
    if missing := system.install():
        print(*map(system.advice, missing), sep="\n", file=sys.stderr)
        return 1
    codes = {name: run(name, command) for name, command in STATIC_CHECKS.items()}
    if "--quick" in arguments:
        others = (argument for argument in arguments if argument != "--quick")
        codes["Quick tests"] = run("Quick tests", [*PYTEST, *QUICK_TESTS, *others])
    else:
        codes["Tests on SQLite"] = run("Tests on SQLite", [*PYTEST, *WITH_DOCTESTS, *arguments])
        codes["Tests on PostgreSQL"] = run_on_postgres(arguments)
    print(file=sys.stderr)
    for name, code in codes.items():
        print(f"{'FAILED' if code else 'passed'}  {name}", file=sys.stderr)
    return int(any(codes.values()))


def run_on_postgres(arguments: list[str]) -> int:
    try:
        with postgres.throwaway_server() as url:
            code = run("Tests on PostgreSQL", [*PYTEST, *WITHOUT_SLOW_TESTS, *arguments], DATABASE_URL=url)
    except postgres.PostgresError as error:
        print(error, file=sys.stderr)
        return 1
    # The arguments may select browser tests alone.
    return 0 if arguments and code == NO_TEST_SELECTED else code


def run(name: str, command: list[str], **variables: str) -> int:
    """Runs a module, out of reach of any real laboratory that the caller's environment points to."""
    print(f"\n== {name}", file=sys.stderr, flush=True)
    ours = ("SOILLAB_", "DATABASE_URL", "DJANGO_SETTINGS_MODULE")
    inherited = {key: value for key, value in os.environ.items() if not key.startswith(ours)}
    with tempfile.TemporaryDirectory(prefix="soillab-check-", ignore_cleanup_errors=True) as data:
        return subprocess.call([sys.executable, "-m", *command], env=inherited | {"SOILLAB_DATA_DIR": data} | variables)


if __name__ == "__main__":
    # Leaving by an exception stops the database server on the way out.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, frame: sys.exit(128 + number))
    sys.exit(main(sys.argv[1:]))
