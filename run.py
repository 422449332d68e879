#!/usr/bin/env python3
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
sys.exit(subprocess.call([str(ROOT / ".venv/bin/python"), "-m", "soillab", *sys.argv[1:]], cwd=ROOT))
