"""Jobs as people really write them, and command lines that are wrong."""

import json
import os

import yaml
from support import COMMAND, CommandTest, example


class Input(CommandTest):
    def test_a_table_of_points_as_spreadsheets_save_it(self) -> None:
        job = self.write("job", "points: table.csv\nequations: [x^2 = a + b]")
        for table in ("a,b\n1.5,2\n", '\ufeff"b";"a"\r\n\r\n2;1,5;\r\n;;\r\n', "a\tb\n3/2\t 2"):
            self.write("table.csv", table)
            (point,) = self.result("run", job, "--certificate", "proof.json")["sweep"]
            self.assertEqual(point["parameters"], {"a": "3/2", "b": "2"})
        for table, place in (("a,b\n1,2\n3,x\n", "3:3"), ("a,b\n1,2,3\n", "2:5"), ("a,b\n,2\n", "2:1")):
            self.write("table.csv", table)
            self.assertIn(f"table.csv:{place}:", self.call(COMMAND, "run", job, status=2).stderr)
        self.assertTrue(self.result("verify", "proof.json")["verified"])

    def test_every_form_of_a_job_gives_the_same_solutions(self) -> None:
        for name in ("duffing", "robot-arm", "reaction-network"):
            text = example(name).read_text()
            job = yaml.safe_load(text)
            rest = yaml.safe_dump({key: value for key, value in job.items() if key != "equations"})
            forms = [
                b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode(),
                text.replace("\n", "\r"),
                text.encode("utf-16"),
                text.encode("utf-16-be"),
                ("# Bézout\n" + text).encode("latin-1"),
                text.replace("equations:", "EQUATIONS:").replace("variables:", "Variables:"),
                json.dumps(job, indent="\t"),
                text.replace("^2", "²").replace("*", "·").replace(" + ", "\u00a0+ ").replace("y - k", "y − k"),
                text.replace("^", "**").replace(" = ", " == "),
                rest + "equations: |\n" + "".join(f"  {equation}\n\n" for equation in job["equations"]),
                rest + "equations: |\n" + "".join(f"  {e};\n" for e in job["equations"]).replace(" + ", "\n   + "),
            ]
            wanted = self.result("run", example(name))["solutions"]
            for form in forms:
                with self.subTest(form=form):
                    self.assertEqual(self.result("run", self.write("job", form))["solutions"], wanted)

    def test_a_locale_with_a_decimal_comma_changes_nothing(self) -> None:
        self.call("localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8")
        german = os.environ | {"LOCPATH": str(self.folder), "LC_ALL": "de_DE.UTF-8"}
        job = self.write("job", "equations: [x^2 - 1.5]")
        self.assertEqual(self.result("run", job, env=german)["solutions"], self.result("run", job)["solutions"])

    def test_an_error_shows_the_line_with_a_caret(self) -> None:
        self.write("job", "equations:\n  - α² + 1,5\n")
        lines = self.call(COMMAND, "run", "job", status=2).stderr.splitlines()
        self.assertEqual(lines, ["job:2:11: a decimal comma: write a point, as in 1.5", "  - α² + 1,5", " " * 10 + "^"])

    def test_a_warning_goes_to_standard_error(self) -> None:
        self.write("job", "equations: [f = x - 1]")
        done = self.call(COMMAND, "run", "job", "--json")
        self.assertRegex(done.stderr, r"^job:1:13: warning: `f` is read as an unknown; if it is a label")
        self.assertEqual(json.loads(done.stdout)["variables"], ["f", "x"])

    def test_a_missed_expectation_still_writes_the_result(self) -> None:
        job = self.write("job", "equations: [x^2 + 1]\nexpect: {real: 2}")
        self.assertIn("expects 2 real", self.call(COMMAND, "run", job, "-o", "out.json", status=1).stderr)
        self.assertEqual(json.loads((self.folder / "out.json").read_text())["counts"]["solutions"], 2)

    def test_wrong_command_lines(self) -> None:
        job = self.write("job", "equations: [x]")
        for words in ([], ["solve", job], ["run"], ["run", "absent"], ["run", job, "--seed"], ["run", job, "--torus"],
                      ["run", job, "--threads", "two"], ["run", job, "-o", job], ["run", job, "-o", "no/folder"]):
            self.assertIn("khomotopy: ", self.call(COMMAND, *words, status=2).stderr)
        self.assertEqual(job.read_text(), "equations: [x]")
