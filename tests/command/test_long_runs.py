"""Streams, checkpoints, many processes, and the progress bar."""

import json
import os
import pty
import resource
import subprocess
import time
from typing import Any

from support import BUILD, COMMAND, CommandTest, example


def job_with(n: int) -> str:
    """2^n paths, which is several chunks."""
    return "methods: [polyhedral]\nequations:" + "".join(f"\n- x{i}^2 + x{(i + 1) % n} - {i + 2}" for i in range(n))


JOB, SMALLER = job_with(16) + "\ncertify: false", job_with(13)

# Each moves its solutions in more than one chunk.
CUBICS = "parameters: {w: {from: 1, to: 2, points: 200}}\nequations: [x^3 + y - w, y^3 + z - 2, z^3 + x*w - 3]"
FAMILIES = {
    "sweep": (CUBICS, []),
    "sweep on a variety": ("variety: {basis: [1, x, y, z]}\n" + CUBICS, []),
    "experiment": ("variety: {grassmannian: [3, 6]}\nequations: [{schubert: [3, 5, 6], times: 9}]",
                   ["--instances", 120]),
}
LAUNCHER = ["mpirun", "--oversubscribe", "--bind-to", "none", "--mca", "btl", "self,vader"]
LAUNCHER += ["--allow-run-as-root"] if os.geteuid() == 0 else []


def findings(result: Any) -> Any:
    """Without the times and the tracker's effort."""
    if isinstance(result, dict):
        return {key: findings(value) for key, value in result.items() if key not in ("seconds", "tracker")}
    return [findings(value) for value in result] if isinstance(result, list) else result


class LongRuns(CommandTest):
    def assert_same(self, resumed: Any, whole: Any) -> None:
        self.assertEqual(resumed["certificate"], whole["certificate"])
        self.assertTrue(resumed["solutions"] == whole["solutions"])

    def assert_streamed(self, name: str, whole: Any) -> None:
        *solutions, last = map(json.loads, (self.folder / name).read_text().splitlines())
        self.assertEqual((last["counts"], last["certificate"], last["withdrawn"]),
                         (whole["counts"], whole["certificate"], []))
        self.assertTrue(sorted(map(str, solutions)) == sorted(map(str, whole["solutions"])))

    def test_a_stream_has_each_solution_once(self) -> None:
        for job in ("equations: [x^2 + y^2 = 2, x*y = 3]\nmethods: [polyhedral, total-degree]",
                    "equations: ['(x - 1)^2*(x - 2)', y^2 - x]", "equations: [x + y]", "equations: [x, x - 1]"):
            with self.subTest(job=job):
                self.assert_streamed("lines", self.result("run", self.write("job", job), "--stream", "lines"))
        self.call(COMMAND, "run", example("frequency-response"), "--stream", "lines", status=2)

    def test_a_stream_that_is_cut_off_keeps_whole_lines_and_the_older_file(self) -> None:
        job, older = self.write("job", SMALLER), self.write("lines", "older")
        self.call(COMMAND, "run", job, "--stream", "lines", status=3,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1_500_000, 1_500_000)))
        lines = [json.loads(line) for line in (self.folder / "lines.part").read_text().splitlines()]
        self.assertTrue(lines and all(line["certified"] for line in lines))
        self.assertEqual(older.read_text(), "older")

    def test_solutions_are_written_before_the_last_paths_are_tracked(self) -> None:
        job, kept = self.write("job", JOB), self.folder / "kept"
        with subprocess.Popen([COMMAND, "run", job, "--stream", "/dev/stdout", "--checkpoint", kept],
                              stdout=subprocess.PIPE) as process:
            self.assertEqual(len(json.loads(process.stdout.readline())["values"]), 16)
            process.kill()
        self.assertLess(kept.stat().st_size, 2_000_000)

    def test_a_killed_run_resumes(self) -> None:
        job, kept = self.write("job", JOB), self.folder / "kept"
        whole = self.result("run", job)
        with subprocess.Popen([COMMAND, "run", job, "--checkpoint", kept], stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and not (kept.exists() and kept.stat().st_size > 2_000_000):
                time.sleep(0.005)
            process.kill()
        self.assertEqual(process.returncode, -9)
        os.truncate(kept, kept.stat().st_size - 100)
        resumed = self.result("run", job, "--checkpoint", kept)
        self.assert_same(resumed, whole)
        self.assertLess(resumed["tracker"]["steps"], whole["tracker"]["steps"])

    def test_a_full_disk_and_a_foreign_checkpoint(self) -> None:
        job, kept = self.write("job", SMALLER), self.folder / "kept"
        self.call(COMMAND, "run", job, "--checkpoint", kept, status=3,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1_500_000, 1_500_000)))
        before = kept.read_bytes()
        done = self.call(COMMAND, "run", example("duffing"), "--checkpoint", kept, status=2)
        self.assertIn("another job", done.stderr)
        self.assertEqual(kept.read_bytes(), before)
        self.assert_same(self.result("run", job, "--checkpoint", kept), self.result("run", job))

    def test_ranks_give_the_solutions_of_one_process(self) -> None:
        job = self.write("job", SMALLER)
        whole = self.result("run", job, "-o", "alone.csv")
        for ranks in (1, 2, 3):
            done = self.call(*LAUNCHER, "-n", ranks, BUILD / "khomotopy-mpi", "run", job, "-o", f"{ranks}.csv",
                             "--threads", 1, "--checkpoint", f"kept-{ranks}", "--stream", f"lines-{ranks}")
            self.assert_streamed(f"lines-{ranks}", whole)
            self.assertEqual(done.stdout.count("Exactly 8192 solutions"), 1)
            self.assertTrue((self.folder / f"{ranks}.csv").read_text() == (self.folder / "alone.csv").read_text())
        self.assertNotIn("libmpi", self.call("ldd", COMMAND).stdout)

    def test_families_resume_and_share_their_paths_among_ranks(self) -> None:
        for name, (text, flags) in FAMILIES.items():
            with self.subTest(name):
                run, kept = ["run", self.write("job", text), *flags], self.folder / name
                whole = self.result(*run, "--checkpoint", kept)
                os.truncate(kept, kept.stat().st_size - 100)
                resumed = self.result(*run, "--checkpoint", kept)
                self.assertTrue(findings(resumed) == findings(whole))
                self.assertTrue(0 < resumed["tracker"]["steps"] < whole["tracker"]["steps"] / 2)
                self.call(*LAUNCHER, "-n", 3, BUILD / "khomotopy-mpi", *run, "--threads", 1, "-o", "ranks.json")
                shared = json.loads((self.folder / "ranks.json").read_text())
                self.assertTrue(findings(shared) == findings(whole))

    def test_special_points_of_a_sweep_on_a_variety(self) -> None:
        """Solutions merge or leave, an equation drops its degree or vanishes, and the variety itself moves."""
        for basis, equations in (("1, x, y", "x^2 - w, y - x"), ("1, x, y", "w*x^2 + x - 2, y^2 - 3"),
                                 ("1, x, y", "w*x - y, x - y - 1"), ("1, x, y", "w*(x - 1), y - 2"),
                                 ("1, x, y, x^2 + w*y^2", "x^2 + w*y^2 - 3, y - x - 2")):
            with self.subTest(equations):
                job = f"variety: {{basis: [{basis}]}}\nequations: [{equations}]\nparameters:\n  w: "
                values = [2, 0, 1, -1]
                swept = self.result("run", self.write("job", job + str(values)))["sweep"]
                self.assertEqual([point["counts"] for point in swept],
                                 [self.result("run", self.write("job", job + str(w)))["counts"] for w in values])

    def test_progress_is_for_a_terminal_only(self) -> None:
        job = self.write("job", JOB)
        self.assertEqual(self.call(COMMAND, "run", job).stderr, "")
        reader, terminal = pty.openpty()
        subprocess.run([COMMAND, "run", job, "--threads", "1"], stdout=subprocess.DEVNULL, stderr=terminal, check=True)
        os.close(terminal)
        self.assertRegex(os.read(reader, 1 << 16).decode(), r"\d+/65536 paths, \d+/s, 0:\d\d:\d\d left")
        os.close(reader)
