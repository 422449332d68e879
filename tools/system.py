"""The programs and libraries, besides Python packages, that the tests need."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from tools import postgres


@dataclass(frozen=True)
class Need:
    name: str
    is_met: Callable[[], bool]
    debian: str  # package names
    macos: str
    windows: str


def _succeeds(*command: str) -> bool:
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0


def _has_chromium() -> bool:
    if shutil.which("chromium"):
        return True
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        return Path(playwright.chromium.executable_path).exists()


JARS = Path(os.environ.get("JAVA_JARS", "/usr/share/java"))
ITEXT = [JARS / f"{name}.jar" for name in ("itext5", "bcprov", "bcpkix", "bcutil")]
JARS_BY_HAND = f"install a JDK, and put {', '.join(jar.name for jar in ITEXT)} in a folder named by JAVA_JARS"
CHROMIUM = Need(
    "Chromium",
    _has_chromium,
    "chromium",
    ".venv/bin/playwright install chromium",
    r".venv\Scripts\playwright install chromium",
)
NEEDS = (
    Need(
        "Pango",
        lambda: _succeeds(sys.executable, "-c", "import weasyprint"),
        "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
        'brew install pango; export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"',
        "winget install MSYS2.MSYS2, then in its shell: pacman -S mingw-w64-ucrt-x86_64-pango",
    ),
    Need(
        "Poppler",
        lambda: all(map(shutil.which, ("pdfsig", "pdftotext"))),
        "poppler-utils",
        "brew install poppler",
        r"in MSYS2's shell: pacman -S mingw-w64-ucrt-x86_64-poppler, then add C:\msys64\ucrt64\bin to PATH",
    ),
    Need(
        "NSS (the key store of pdfsig)",
        lambda: shutil.which("pk12util") is not None,
        "libnss3-tools",
        "brew install nss",
        "in MSYS2's shell: pacman -S mingw-w64-ucrt-x86_64-nss",
    ),
    Need(
        "PostgreSQL",
        lambda: postgres.programs() is not None,
        "postgresql",
        "brew install postgresql@17",
        "winget install PostgreSQL.PostgreSQL.17",
    ),
    Need(
        "iText 5 (which token signers are built on)",
        lambda: shutil.which("javac") is not None and all(jar.exists() for jar in ITEXT),
        "default-jdk-headless libitext5-java libbcprov-java libbcpkix-java",
        JARS_BY_HAND,
        JARS_BY_HAND,
    ),
    Need(
        "OpenSSL",
        lambda: shutil.which("openssl") is not None,
        "openssl",
        "brew install openssl",
        "winget install ShiningLight.OpenSSL.Light",
    ),
    CHROMIUM,
)


def install(needs: Sequence[Need] = NEEDS) -> list[Need]:
    """Installs what it can without asking for a password, and returns what is still missing."""
    missing = [need for need in needs if not need.is_met()]
    if missing and (apt := _apt()):
        _show(*apt, "update")
        for need in missing:  # one by one, so that a package this system lacks does not hold up the others
            _show(*apt, "install", "--yes", "--no-install-recommends", *need.debian.split())
    if CHROMIUM in missing and not CHROMIUM.is_met():
        _show(sys.executable, "-m", "playwright", "install", "chromium")
    return [need for need in missing if not need.is_met()]


def advice(need: Need) -> str:
    how = {"darwin": need.macos, "win32": need.windows}.get(sys.platform, f"sudo apt install {need.debian}")
    return f"{need.name} is missing. To install it: {how}"


def _apt() -> list[str] | None:
    if sys.platform == "win32" or not shutil.which("apt-get"):
        return None
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "--quiet"]
    if os.geteuid() == 0:
        return apt
    return ["sudo", "-n", *apt] if shutil.which("sudo") and _succeeds("sudo", "-n", "true") else None


def _show(*command: str) -> None:
    print(" ".join(command), file=sys.stderr, flush=True)
    subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr)
