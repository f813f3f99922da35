"""Has CMake build the library that the Python package holds."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildLibrary(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        if not shutil.which("cmake"):
            sys.exit("khomotopy needs CMake and some C libraries; see docs/python.md")
        folder = Path(self.build_temp).resolve()
        options = ["-G", "Ninja"] if shutil.which("ninja") else []
        if (Path(sys.prefix) / "conda-meta").is_dir():
            options.append(f"-DCMAKE_PREFIX_PATH={sys.prefix}")
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *options], check=True)
        subprocess.run(["cmake", "--build", str(folder), "--target", "library", "-j", str(os.cpu_count() or 1)],
                       check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / ("libkhomotopy.dylib" if sys.platform == "darwin" else "libkhomotopy.so"), target)


setup(version=re.findall(r"project\(khomotopy VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("khomotopy._native", sources=[])],
      cmdclass={"build_ext": BuildLibrary},
      options={"build": {"build_base": "build-python"}})
