"""Streams, checkpoints, many processes, progress, and runs that stop early."""

import json
import os
import pty
import resource
import signal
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


def cyclic(n: int) -> str:
    sums = [" + ".join("*".join(f"x{(i + j) % n}" for j in range(k)) for i in range(n)) for k in range(1, n)]
    return f"equations: [{', '.join(sums)}, {'*'.join(f'x{i}' for i in range(n))} - 1]"


# Each would take minutes or more, in the stage that it is named for.
ENDLESS = {"paths": job_with(20), "mixed cells": cyclic(14), "algebra": cyclic(10) + "\nfield: 32003"}
LAUNCHER = ["mpirun", "--oversubscribe", "--bind-to", "none", "--mca", "btl", "tcp,self"]
LAUNCHER += ["--allow-run-as-root"] if os.geteuid() == 0 else []


def findings(result: Any) -> Any:
    """Without the times and the tracker's effort."""
    if isinstance(result, dict):
        return {key: findings(value) for key, value in result.items() if key not in ("seconds", "phases", "tracker")}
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
        self.call(COMMAND, "run", example("duffing"), "--stream", "lines", "--digits", 20, status=2)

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

    def test_ranks_keep_shares_of_a_large_problem(self) -> None:
        run = ["run", self.write("job", job_with(15).replace("methods: [polyhedral]\n", "")), "--threads", 1]
        alone = self.call(COMMAND, *run, "-o", "alone.json", "--certificate", "alone.proof")
        shared = self.call(*LAUNCHER, "-n", 3, BUILD / "khomotopy-mpi", *run, "-o", "shared.json",
                           "--certificate", "shared.proof")
        self.assertIn("it would need all the solutions in one process", shared.stdout)
        self.assertEqual(*([line for line in done.stdout.splitlines() if line.startswith(("Exactly", "Note"))]
                           for done in (alone, shared)))
        results = [json.loads((self.folder / f"{name}.json").read_text()) for name in ("alone", "shared")]
        self.assertEqual(results[0]["counts"], results[1]["counts"])
        self.assert_same(*results)
        self.assertIn("32768", self.call(COMMAND, "verify", "shared.proof").stdout)
        self.call(*LAUNCHER, "-n", 2, BUILD / "khomotopy-mpi", *run, "--methods", "polyhedral", "--stream", "lines")
        self.assertEqual(len((self.folder / "lines").read_text().splitlines()), 2**15 + 1)

    def test_ranks_give_up_their_shares_where_a_solution_is_multiple(self) -> None:
        equations = [f"x{i}^2 + x{(i + 1) % 14} - 12" for i in range(14)]
        equations.append("(y - 100)*(y - 100 - " + " - ".join(f"{i + 3}*(x{i} - 3)" for i in range(14)) + ")")
        job = self.write("job", f"methods: [polyhedral]\ncertify: false\nequations: [{', '.join(equations)}]")
        self.call(*LAUNCHER, "-n", 2, BUILD / "khomotopy-mpi", "run", job, "--threads", 1, "-o", "ranks.json")
        counts = json.loads((self.folder / "ranks.json").read_text())["counts"]
        self.assertEqual((counts["solutions"], counts["with_multiplicity"]), (2 ** 15 - 1, 2 ** 15))

    def test_ranks_read_the_job_from_standard_input(self) -> None:
        done = self.call(*LAUNCHER, "-n", 2, BUILD / "khomotopy-mpi", "run", "-", input="equations: [x^3 = 2]")
        self.assertEqual(done.stdout.count("Exactly 3 solutions"), 1)

    def test_a_killed_sweep_resumes(self) -> None:
        job, kept = self.write("job", CUBICS.replace("200", "20000")), self.folder / "kept"
        self.call(COMMAND, "run", job, "-o", "whole.csv")
        with subprocess.Popen([COMMAND, "run", job, "--checkpoint", kept], stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and not (kept.exists() and kept.stat().st_size > 2_000_000):
                time.sleep(0.002)
            process.kill()
        self.assertEqual(process.returncode, -9)
        self.call(COMMAND, "run", job, "--checkpoint", kept, "-o", "resumed.csv", "--threads", 1)
        self.assertTrue((self.folder / "resumed.csv").read_bytes() == (self.folder / "whole.csv").read_bytes())

    def test_a_sweep_streams_its_points(self) -> None:
        whole = self.result("run", self.write("job", CUBICS), "--stream", "points.jsonl")
        *lines, last = map(json.loads, (self.folder / "points.jsonl").read_text().splitlines())
        self.assertTrue(lines == whole["sweep"])
        self.assertEqual((last["points"], last["folds"]), (200, whole["folds"]))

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


class StoppingEarly(CommandTest):
    def start(self, *words: object) -> subprocess.Popen[str]:
        process = self.enterContext(subprocess.Popen(
            [str(word) for word in words], cwd=self.folder, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)))
        self.addCleanup(process.kill)
        return process

    def await_a_chunk(self, process: subprocess.Popen[str]) -> None:
        kept = self.folder / "kept"
        while process.poll() is None and not (kept.exists() and kept.stat().st_size > 100_000):
            time.sleep(0.005)

    def assert_lower_bound(self, result: Any, total: int) -> None:
        found = len(result["solutions"])
        self.assertTrue(0 < found < total)
        self.assertEqual((result["certificate"]["status"], result["certificate"]["lower"]), ("lower-bound", found))
        self.assertEqual(result["methods"]["polyhedral"]["unfinished_paths"], total - found)
        self.assertRegex(" ".join(result["doubts"]), "^the run was interrupted.*may be missing$")

    def test_a_signal_leaves_a_lower_bound_and_a_sound_checkpoint(self) -> None:
        job = self.write("job", job_with(14))
        whole = self.result("run", job)
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.start(COMMAND, "run", job, "--threads", 1, "--checkpoint", "kept", "-o", "part.json",
                                 "--certificate", "proof", "--stream", "lines", "--paths", "paths", "--report", "page")
            self.await_a_chunk(process)
            process.send_signal(number)
            self.assertIn("there may be more", process.communicate()[0])
            self.assertEqual(process.returncode, 1)
            part = json.loads((self.folder / "part.json").read_text())
            self.assert_lower_bound(part, 2**14)
            self.assertEqual(json.loads((self.folder / "lines").read_text().splitlines()[-1])["counts"], part["counts"])
            self.call(COMMAND, "verify", "proof")
            self.assertTrue(findings(self.result("run", job, "--checkpoint", "kept")) == findings(whole))
            (self.folder / "kept").unlink()

    def test_a_time_limit_stops_every_stage(self) -> None:
        for stage, text in ENDLESS.items():
            with self.subTest(stage):
                result = self.result("run", self.write("job", text), "--time-limit", 1.5, status=1)
                self.assertEqual(result["interrupted"], "time-limit")
                self.assertNotEqual(result["certificate"]["status"], "proved")
                self.assertTrue(1.49 < sum(result["phases"].values()) < 15 and stage in result["phases"])
        done = self.call(COMMAND, "groebner", "job", "--time-limit", 0.2, status=1)
        self.assertEqual((done.stdout, "no result" in done.stderr), ("", True))

    def test_nothing_found_is_not_no_solutions(self) -> None:
        for field in ("complex", "rational", 32003):
            done = self.call(COMMAND, "run", self.write("job", "equations: [x^2 = 2]\nexpect: {solutions: 2}"),
                             "--field", field, "--time-limit", "1e-9", status=1)
            self.assertIn("not known", done.stdout)
            self.assertEqual(len(done.stderr.splitlines()), 1)

    def test_a_time_limit_is_a_positive_number(self) -> None:
        job = self.write("job", "equations: [x^2 = 2]")
        for limit in ("0", "-1", "soon", "nan", "inf", "1e999", "1s"):
            self.assertIn("time-limit", self.call(COMMAND, "run", job, "--time-limit", limit, status=2).stderr)
        self.assertNotIn("interrupted", self.result("run", job, "--time-limit", 1000))

    def test_a_series_gives_what_is_done(self) -> None:
        sweep = self.result("run", self.write("job", CUBICS.replace("200", "100000")), "--time-limit", 3, status=1)
        self.assertIn(f"after {len(sweep['sweep'])} of its 100000 points", sweep["doubts"][-1])
        self.assertTrue(all(point["counts"]["solutions"] == 27 for point in sweep["sweep"]))
        table = self.result("run", self.write("job", FAMILIES["experiment"][0]), "--instances", 10**6,
                            "--time-limit", 3, status=1)
        self.assertEqual(sum(row["frequency"] for row in table["table"]), table["instances"])
        self.assertTrue(all(row["solutions"] == 42 for row in table["table"]))
        self.assertGreater(min(sum(result["phases"].values()) for result in (sweep, table)), 2.99)

    def test_a_step_that_cannot_stop_does_not_hold_the_command(self) -> None:
        os.mkfifo(self.folder / "job")
        self.assertIn("no result", self.call(COMMAND, "run", "job", "--time-limit", 0.1, status=1).stderr)

    def test_a_second_ctrl_c_ends_the_process(self) -> None:
        """Nobody reads the result, so the first one alone would leave it waiting."""
        process = self.start(COMMAND, "run", self.write("job", job_with(18)), "--checkpoint", "kept", "--json")
        self.await_a_chunk(process)
        process.send_signal(signal.SIGINT)
        process.stdout.read(1)
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(60), -signal.SIGINT)

    def test_a_long_run_names_its_stage_in_a_pipe(self) -> None:
        process = self.start(COMMAND, "run", self.write("job", ENDLESS["mixed cells"]), "--threads", 1)
        self.assertRegex(process.stderr.readline(), r"^khomotopy: \d\d s, at stage: \w")

    def test_all_ranks_stop_when_one_does(self) -> None:
        run = [BUILD / "khomotopy-mpi", "run", self.write("job", job_with(18)), "--threads", 1, "-o", "part.json"]
        self.call(*LAUNCHER, "-n", 1, *run, ":", "-n", 1, *run, "--time-limit", 2, status=1)
        part = json.loads((self.folder / "part.json").read_text())
        self.assertEqual((part["interrupted"], part["certificate"]["lower"]), ("time-limit", len(part["solutions"])))
        self.assertLess(len(part["solutions"]), 2**18)
