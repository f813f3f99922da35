"""No output takes the place of an input, of another output, or of what a log already holds."""

import json
import os
import shlex
import stat

from support import COMMAND, CommandTest

JOB = "equations: [x^2 - 2]\nfield: rational\n"
FLAGS = ("-o", "--certificate", "--report", "--stream", "--multiplication", "--checkpoint")


class Files(CommandTest):
    def shell(self, line: str, status: int = 0) -> None:
        self.call("sh", "-c", f"{shlex.quote(str(COMMAND))} {line}", status=status)

    def test_an_input_is_never_an_output(self) -> None:
        system = self.write("system.phc", "1\nx^2 - 2;\n")
        job = self.write("job", "equations: {file: system.phc}\nfield: rational\n")
        (self.folder / "soft").symlink_to("system.phc")
        os.link(job, self.folder / "hard")
        before = job.read_text(), system.read_text()
        for flag in FLAGS:
            for name in ("./job", "hard", "system.phc", "soft"):
                done = self.call(COMMAND, "run", "job", flag, name, status=2)
                self.assertRegex(done.stderr, "it is the (input|file of equations)")
                self.assertEqual(done.stdout, "")
        self.shell("run - -o job < job", status=2)
        self.shell("run job -o /dev/stdout >> job", status=2)
        self.call(COMMAND, "inspect", "job", "--degree", 3, "--matrix", "soft", status=2)
        self.assertEqual((job.read_text(), system.read_text()), before)
        self.call(COMMAND, "run", self.write("lines.part", JOB), "--stream", "lines", status=2)
        self.call(COMMAND, "run", "job", "--certificate", "proof")
        self.call(COMMAND, "verify", "proof", "-o", "./proof", status=2)
        self.call(COMMAND, "verify", "proof")

    def test_two_outputs_are_never_one_file(self) -> None:
        self.write("job", JOB)
        (self.folder / "here").symlink_to(".")
        (self.folder / "link").symlink_to("out")
        for i, flag in enumerate(FLAGS):
            for name in ("./out", "here/out", "link"):
                done = self.call(COMMAND, "run", "job", FLAGS[i - 1], "out", flag, name, status=2)
                self.assertIn("two outputs", done.stderr)
        self.call(COMMAND, "run", "job", "--stream", "out", "-o", "out.part", status=2)
        self.assertFalse((self.folder / "out").exists())
        self.call(COMMAND, "run", "job", "-o", "/dev/null", "--report", "/dev/null")

    def test_a_log_is_appended_to(self) -> None:
        self.write("job", JOB)
        for flag in ("-o", "--stream"):
            for target in ("/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/5 5>> log", "log >> log"):
                log = self.write("log", "earlier\n")
                self.shell(f"run job {flag} {target}")
                self.assertRegex(log.read_text(), r'(?s)^earlier\n\{.*"counts"')
        self.shell("run job --stream /dev/stdout > log")
        self.assertIn("values", json.loads(log.read_text().splitlines()[0]))
        self.shell("run job --checkpoint /dev/stdout >> log", status=2)
        self.shell("run job -o /dev/fd/7 7>&-", status=2)

    def test_modes_and_links_stay(self) -> None:
        self.write("job", JOB)
        (self.folder / "inner").mkdir()
        link, file = self.folder / "inner" / "link", self.folder / "file"
        link.symlink_to("../file")
        for flag in FLAGS:
            self.call(COMMAND, "run", "job", flag, link)
            file.write_text("")
            file.chmod(0o664)
            self.call(COMMAND, "run", "job", flag, link, umask=0o077)
            self.assertTrue(link.is_symlink() and file.stat().st_size)
            self.assertEqual(stat.S_IMODE(file.stat().st_mode), 0o664)
            file.unlink()
        file.symlink_to("inner/link")
        self.call(COMMAND, "run", "job", "-o", link, status=2)
        self.call(COMMAND, "run", "job", "-o", "n" * 255)
