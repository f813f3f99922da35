"""Past a limit the answer is exit status 3, also with little memory or disk."""

import itertools
import os
import resource
import subprocess

from support import COMMAND, CommandTest, example

ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))
TOO_LARGE = [
    ALIASES,
    "equations: " + "[" * 100000,
    "equations: ['" + "(" * 100000 + "x']",
    "equations: [x^4000000000]",
    "equations: [(x^1000)^1000]",
    "equations: [x - 1e999999999]",
    "equations: [x - 9^9^9]",
    "equations: [(a + b + c + d + f + g + 1)^500]",
    "equations: ['(1 - (1 - w^2)^1111 - w^2)^11']",
    "equations: ['(1 - (1 - w^2)^111*(a + i*b) - w)^111']",
    "equations: [x]\ndigits: 10001",
    "equations: [" + ", ".join(f"x{i}" for i in range(501)) + "]",
    "equations: [x^9999 - 1, y^9999 - 1]",
    "variables: [a, b, c, d, f]\nequations: [{random: 1000}]",
    "variety: {grassmannian: [40, 80]}\nequations: [{random: 1}]",
    "variety: {grassmannian: [5, 10]}\nequations: [{random: 1, times: 25}]",
    "variety: {grassmannian: [4, 9]}\nequations: [{random: 1, times: 20}]\nfield: 101",
    "equations: [x]\nparameters: {a: {from: 0, to: 1, points: 9999999}}",
]


def little_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def little_disk() -> None:
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))


class Limits(CommandTest):
    def test_jobs_past_a_limit(self) -> None:
        for job in TOO_LARGE:
            with self.subTest(job=job[:80]):
                done = self.call(COMMAND, "run", self.write("job", job), status=3, preexec_fn=little_memory)
                self.assertIn("limit", done.stderr)
                self.assertNotIn("out of memory", done.stderr)

    def test_the_limits_on_work_follow_their_flags(self) -> None:
        self.assertIn("--max-paths", self.call(COMMAND, "run", example("duffing"), "--max-paths", 4, status=3).stderr)
        self.call(COMMAND, "run", example("duffing"), "--max-paths", 5, preexec_fn=little_memory)
        done = self.call(COMMAND, "run", example("table-2/512"), "--field", 101, "--max-matrix", 1, status=3)
        self.assertRegex(done.stderr, r"a matrix of \d+ x \d+")

    def test_running_out_of_memory_is_a_message(self) -> None:
        """The estimate refuses the first job, and lets the second begin."""
        for degree, message in ((9999, "solutions would take at least"), (2280, "out of memory")):
            job = self.write("job", f"equations: [x^{degree} - 1, y^{degree} - 1]")
            done = self.call(COMMAND, "run", job, "--max-paths", 10**9, status=3, preexec_fn=little_memory)
            self.assertIn(message, done.stderr)

    def test_a_small_address_space_gives_an_answer_or_a_message(self) -> None:
        sizes = (100_000, 250_000, 400_000, 700_000, 1_500_000)
        for kind, size, threads in itertools.product("vd", sizes, (1, 2, 64)):
            with self.subTest(kind=kind, size=size, threads=threads):
                done = subprocess.run(
                    ["sh", "-c", f'ulimit -{kind} {size}; exec "$@"', "sh", COMMAND, "run", example("nine-planes"),
                     "--threads", str(threads)],
                    env=os.environ | {"OMP_NUM_THREADS": str(threads)}, capture_output=True, text=True, timeout=60)
                self.assertIn(done.returncode, (0,) if size >= 400_000 else (0, 3), done.stderr)
                self.assertEqual("out of memory" in done.stderr, done.returncode == 3)

    def test_fewer_threads_than_were_asked_for(self) -> None:
        for setting in ({"OMP_THREAD_LIMIT": "1"}, {"OMP_DYNAMIC": "true"}):
            self.call(COMMAND, "run", example("nine-planes"), "--field", 9716633, "--threads", 8,
                      env=os.environ | setting)

    def test_a_full_disk_leaves_the_older_file_whole(self) -> None:
        older = self.write("out.json", "older")
        self.call(COMMAND, "run", example("nine-planes"), "-o", older, status=3, preexec_fn=little_disk)
        self.assertEqual([(file.name, file.read_text()) for file in self.folder.iterdir()], [("out.json", "older")])
