"""Installs outside the checkout, and uses what was installed."""

import os
import sys
from pathlib import Path

from support import BUILD, ROOT, CommandTest, example

CONSUMER = """cmake_minimum_required(VERSION 3.20)
project(consumer C)
find_package(khomotopy REQUIRED)
add_executable(example example.c)
target_link_libraries(example khomotopy::khomotopy)
"""

PYTHON_USER = """import multiprocessing, sys
import khomotopy
jobs = [sys.argv[1], {"equations": ["x^3 - x = w"], "parameters": {"w": [0, 1, 2]}}]
with multiprocessing.Pool(2) as pool:
    for threefold, sweep in ([khomotopy.solve(job) for job in jobs], pool.map(khomotopy.solve, jobs)):
        print(threefold.counts.solutions, threefold.proved, *sweep.counts["real"])
"""


class Install(CommandTest):
    def use(self, prefix: Path) -> None:
        command = prefix / "bin/khomotopy"
        done = self.call(command, "run", prefix / "share/khomotopy/examples/bott-samelson.yaml")
        self.assertIn("Exactly 6 solutions, 4 of them real. Proved", done.stdout)
        library = next(prefix.rglob("libkhomotopy.so"))
        symbols = self.call("nm", "-D", "--defined-only", "-j", library).stdout.split()
        header = (prefix / "include/khomotopy/khomotopy.h").read_text()
        self.assertEqual([symbol for symbol in symbols if f"{symbol}(" not in header], [])
        self.write("example.c", (prefix / "share/doc/khomotopy/docs/example.c").read_text())
        environment = os.environ | {"PKG_CONFIG_PATH": f"{library.parent}/pkgconfig", "LD_LIBRARY_PATH": library.parent}
        script = "cc example.c $(pkg-config --cflags --libs khomotopy) && ./a.out"
        self.assertIn("4 solutions, proved", self.call("sh", "-c", script, env=environment).stdout)
        self.write("CMakeLists.txt", CONSUMER)
        self.call("cmake", "-G", "Ninja", "-B", "consumer", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "consumer")
        self.assertIn("4 solutions, proved", self.call(self.folder / "consumer/example").stdout)
        self.assertTrue(list(prefix.glob("share/man/man1/khomotopy.1*")))
        script = f"""source {prefix}/share/bash-completion/completions/khomotopy
                     COMP_WORDS=(khomotopy groebner --el) COMP_CWORD=2; _khomotopy {command}; echo ${{COMPREPLY[*]}}"""
        self.assertEqual(self.call("bash", "-c", script).stdout, "--eliminate\n")

    def test_from_the_debian_package(self) -> None:
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("khomotopy_*.deb"))
        self.assertIn("libflint", self.call("dpkg-deb", "--field", package, "Depends").stdout)
        self.call("dpkg-deb", "--extract", package, "root")
        self.use(self.folder / "root/usr")

    def test_from_a_clone(self) -> None:
        self.call("git", "clone", "--quiet", ROOT.as_uri(), "clone")
        # The package has the optimised build, which takes several times as long to compile.
        done = self.call("scripts/run", "configs/bott-samelson.yaml", cwd=self.folder / "clone",
                         env=os.environ | {"CMAKE_BUILD_TYPE": "None"})
        self.assertIn("Exactly 6 solutions", done.stdout)
        self.call("cmake", "--install", "clone/build", "--prefix", self.folder / "prefix")
        self.use(self.folder / "prefix")

    def test_the_python_package_from_a_wheel_of_a_git_url(self) -> None:
        pip, offline = [sys.executable, "-m", "pip"], ["--no-index", "--no-deps"]
        self.call(*pip, "wheel", *offline, "--no-build-isolation", f"git+{ROOT.as_uri()}",
                  env=os.environ | {"CMAKE_BUILD_TYPE": "None"})
        self.call(*pip, "install", *offline, "--target", "site", *self.folder.glob("khomotopy-*.whl"))
        self.assertTrue((self.folder / "site/khomotopy/py.typed").exists())
        done = self.call(sys.executable, "-c", PYTHON_USER, example("bott-samelson"),
                         env=os.environ | {"PYTHONPATH": "site"})
        self.assertEqual(done.stdout, "6 True 3 1 1\n" * 2)
