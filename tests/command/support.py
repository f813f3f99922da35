"""Runs the built command as a user would."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("KHOMOTOPY_BUILD", ROOT / "build"))
COMMAND = BUILD / "khomotopy"


def example(name: str) -> Path:
    return ROOT / "configs" / f"{name}.yaml"


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, content: str | bytes) -> Path:
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self.folder / name

    def call(self, *words: object, status: int = 0, **options: Any) -> subprocess.CompletedProcess[str]:
        options.setdefault("cwd", self.folder)
        done = subprocess.run([str(word) for word in words], capture_output=True, text=True, timeout=600, **options)
        self.assertEqual(done.returncode, status, f"{words}\n{done.stdout[-1000:]}\n{done.stderr[-3000:]}")
        return done

    def result(self, *words: object, **options: Any) -> Any:
        return json.loads(self.call(COMMAND, *words, "--json", **options).stdout)
