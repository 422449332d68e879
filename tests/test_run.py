import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

import psycopg
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tools import check, postgres, system

RUN = Path(__file__).parent.parent / "run.py"
STAND_IN = """
import json, os, sys, time
print(json.dumps([sys.argv[1:], os.getcwd(), sys.stdin.read()]), flush=True)
time.sleep(60 if "wait" in sys.argv else 0)
sys.exit(3)
"""
NOISY_PIP = """
import sys, time
print("installing", sys.stdin.read())
time.sleep(0.3)
sys.exit("broken" in open("requirements.txt").read())
"""


@pytest.fixture
def bare_checkout(tmp_path):
    root = tmp_path / "bản sao"
    (root / "soillab").mkdir(parents=True)
    (root / "soillab/__main__.py").write_text(STAND_IN)
    (root / "requirements.txt").write_text("# nothing\n")
    (root / "requirements.lock").write_text("# nothing\n")
    shutil.copy(RUN, root)
    return root


@pytest.fixture
def checkout(bare_checkout):
    """Has a .venv, and a pip that only talks."""
    venv.create(bare_checkout / ".venv", symlinks=True)
    (bare_checkout / ".venv/bin/pip").touch()
    (bare_checkout / "pip.py").write_text(NOISY_PIP)
    return bare_checkout


def start(root, *arguments):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([sys.executable, root / "run.py", *arguments], cwd=root.parent, text=True, **pipes)


@pytest.mark.packaging
def test_two_first_starts_at_once_make_one_venv(bare_checkout):
    both = [start(bare_checkout), start(bare_checkout)]
    said = "".join(process.communicate("")[1] for process in both)
    assert [process.returncode for process in both] == [3, 3]
    assert (said.count("Making"), said.count("Installing requirements.txt")) == (1, 1)


def test_the_command_keeps_its_arguments_folder_input_output_and_exit_code(checkout):
    (checkout.parent / "json.py").write_text("raise SystemExit('imported from the wrong folder')")
    process = start(checkout, "calc", "a b")
    assert json.loads(process.communicate("2,5")[0]) == [["calc", "a b"], str(checkout.parent), "2,5"]
    assert process.returncode == 3


@pytest.mark.parametrize("changed", ["requirements.txt", "requirements.lock"])
def test_packages_are_installed_again_only_when_the_requirements_change(checkout, changed):
    first, second = (start(checkout).communicate("")[1] for _ in range(2))
    (checkout / changed).write_text("# something else\n")
    assert ("installing" in first, second, "installing" in start(checkout).communicate("")[1]) == (True, "", True)


def test_after_python_is_upgraded_the_environment_is_made_again(checkout):
    start(checkout).communicate("")
    settings, left_over = checkout / ".venv/pyvenv.cfg", checkout / ".venv/lib/python3.10"
    settings.write_text(re.sub(r"(?m)^version = .*", "version = 3.10.4", settings.read_text()))
    left_over.mkdir()
    (checkout / "ensurepip.py").touch()
    process = start(checkout)
    said = process.communicate("")[1]
    assert ("Making" in said, "installing" in said, left_over.exists(), process.returncode) == (True, True, False, 3)


def test_the_lock_holds_a_version_of_every_requirement_within_its_bounds():
    def listed(name):
        lines = (line.partition("#")[0].strip() for line in RUN.with_name(name).read_text().splitlines())
        return [Requirement(line) for line in lines if line]

    locked = [(canonicalize_name(pin.name), next(iter(pin.specifier)).version) for pin in listed("requirements.lock")]
    for wanted in listed("requirements.txt") + listed("requirements-dev.txt"):
        versions = [version for name, version in locked if name == canonicalize_name(wanted.name)]
        assert versions and all(version in wanted.specifier for version in versions), wanted


def test_a_failed_install_is_explained_and_tried_again(checkout):
    (checkout / "requirements.txt").write_text("broken")
    for _ in range(2):
        printed, said = start(checkout).communicate("")
        assert (printed, "could not be installed" in said) == ("", True)


def test_a_signal_reaches_the_command(checkout):
    with start(checkout, "wait") as process:
        process.stdin.close()
        process.stdout.readline()
        process.terminate()
        assert process.stdout.read() == ""  # ends only once no child holds the pipe
        assert process.wait() == -signal.SIGTERM


def test_an_old_python_is_told_so():
    pretend = f"import runpy, sys; sys.version_info = (3, 8, 0); runpy.run_path({str(RUN)!r})"
    said = subprocess.run([sys.executable, "-c", pretend], capture_output=True, text=True).stderr
    assert said.startswith("SoilLab needs Python 3.11 or later, and this is 3.8.")


def test_the_throwaway_postgresql_folds_vietnamese_and_is_gone_afterwards():
    with postgres.throwaway_server() as url, psycopg.connect(url) as connection:
        query = "select lower('ĐẤT'), current_setting('listen_addresses'), current_setting('data_directory')"
        folded, address, folder = connection.execute(query).fetchone()
    assert (folded, address, Path(folder).exists()) == ("đất", "127.0.0.1", False)
    with pytest.raises(psycopg.OperationalError):
        psycopg.connect(url)


def test_what_apt_cannot_install_is_named_with_its_command(tmp_path, monkeypatch):
    def need(package):
        return system.Need(package.title(), (tmp_path / package).exists, package, "", "")

    apt = f"import sys, pathlib; sys.argv[-1] == 'easy' and pathlib.Path({str(tmp_path)!r}, 'easy').touch()"
    monkeypatch.setattr(system, "_apt", lambda: [sys.executable, "-c", apt])
    monkeypatch.setattr(sys, "platform", "linux")
    missing = system.install([need("hard"), need("easy")])
    assert list(map(system.advice, missing)) == ["Hard is missing. To install it: sudo apt install hard"]


@pytest.mark.parametrize(("failing", "code"), [(None, 0), ("ruff", 1), ("mypy", 1), ("soillab", 1), ("pytest", 1)])
def test_every_step_runs_away_from_real_data_and_any_can_fail_the_run(monkeypatch, failing, code):
    databases = []

    def call(command, env):
        assert env["SOILLAB_DATA_DIR"] != os.environ["SOILLAB_DATA_DIR"]
        databases.append(env.get("DATABASE_URL"))
        return int(command[2] == failing)

    monkeypatch.setenv("DATABASE_URL", "real")
    monkeypatch.setenv("SOILLAB_DATA_DIR", "real")
    monkeypatch.setattr(system, "install", list)
    monkeypatch.setattr(postgres, "throwaway_server", lambda: contextlib.nullcontext("throwaway"))
    monkeypatch.setattr(subprocess, "call", call)
    assert check.main([]) == code
    assert databases == [None] * 5 + ["throwaway"]
