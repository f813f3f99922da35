"""The example jobs, their certificates, the schemas, the stored formats and the manual."""

import copy
import csv
import json
import os
import re
import sys
from typing import Any, Callable

import jsonschema
import yaml
from support import BUILD, COMMAND, ROOT, CommandTest, example

LARGE = {"256.yaml", "512.yaml"}


class Examples(CommandTest):
    def test_the_summary_claims_no_reality_that_is_not_proved(self) -> None:
        for power, is_open in ((9000, True), (2, False)):
            job = f"methods: [polyhedral]\nequations: [w = 1, v = 1000*w^{power}, (x - i)*(x - 2*w)]"
            summary = self.call(COMMAND, "run", self.write("job.yaml", job)).stdout
            self.assertRegex(summary, "Exactly 2 (isolated )?solutions")
            self.assertEqual("The number of real ones is not proved." in summary, is_open)

    def test_each_meets_its_expectations_and_verifies(self) -> None:
        schemas = {name: json.loads((ROOT / f"schemas/{name}.schema.json").read_text()) for name in ("job", "result")}
        for job in sorted((ROOT / "configs").rglob("*.yaml")):
            with self.subTest(job=job):
                spelled = yaml.safe_load(job.read_text())
                self.assertIn("expect", spelled)
                jsonschema.validate(spelled, schemas["job"])
                flags = ["--methods", "khovanskii"] if job.name in LARGE else []
                result = self.result("run", job, "--certificate", "proof.json", *flags)
                jsonschema.validate(result, schemas["result"])
                claims = self.result("verify", "proof.json")["claims"]
                for claim, answer in zip(claims, result.get("sweep", [result]), strict=True):
                    proved = answer["certificate"]["finite"] == "proved"
                    finite = {"finite": "proved" if proved else "unchecked"}
                    del answer["certificate"]["miss_probability"]
                    self.assertEqual(claim, {"holds": True} | answer["certificate"] | finite)
        for flags in (["--field", "rational"], ["--field", "101"], ["--digits", "30"], ["--instances", "3"]):
            jsonschema.validate(self.result("run", example("table-1/3"), *flags), schemas["result"])
        with self.assertRaises(jsonschema.ValidationError):
            jsonschema.validate({"equations": ["x"], "method": []}, schemas["job"])

    def test_a_tampered_certificate_is_refused(self) -> None:
        self.call(COMMAND, "run", example("bott-samelson"), "--certificate", "proof.json")
        text = (self.folder / "proof.json").read_text()

        def shortened(claim: Any) -> None:
            claim["boxes"].pop()
            claim.update(lower=5, nonreal=1)

        def falsely_real(claim: Any) -> None:
            claim["boxes"][-1]["real"] = True
            claim.update(real=5, nonreal=1)

        changes: list[tuple[str, Callable[[Any, Any], object]]] = [
            ("Krawczyk", lambda job, claim: job["equations"][0]["coefficients"].__setitem__(0, "1.000000001")),
            ("Krawczyk", lambda job, claim: claim["boxes"][0]["centre"][0].__setitem__(0, "0.5")),
            ("disjoint", lambda job, claim: claim["boxes"].__setitem__(0, copy.deepcopy(claim["boxes"][1]))),
            ("5 boxes", lambda job, claim: claim["boxes"].pop()),
            ("status", lambda job, claim: shortened(claim)),
            ("is 6, not 5", lambda job, claim: (shortened(claim), claim.update(upper=5))),
            ("reality", lambda job, claim: falsely_real(claim)),
            ("exact solution", lambda job, claim: job["equations"].append(job["equations"][0])),
        ]
        for reason, change in changes:
            certificate = json.loads(text)
            change(certificate["job"], certificate["claims"][0])
            done = self.call(COMMAND, "verify", self.write("changed.json", json.dumps(certificate)), status=1)
            self.assertIn(reason, done.stderr)
        for length in (0, 20, len(text) // 2, len(text) - 3):
            self.call(COMMAND, "verify", self.write("short.json", text[:length]), status=2)

    def test_stored_files_still_open(self) -> None:
        stored = ROOT / "tests/stored"
        certificates = sorted(stored.glob("*certificate*"))
        self.assertGreaterEqual(len(certificates), 3)
        for certificate in certificates:
            self.assertTrue(self.result("verify", certificate)["verified"])
        for name in ("checkpoint-1", "checkpoint-2"):
            checkpoint = self.write("kept", (stored / name).read_bytes())
            result = self.result("run", stored / "phcpack-circle", "--checkpoint", checkpoint)
            self.assertEqual(result["counts"]["solutions"], 2)

    def test_a_stored_family_still_starts_a_job(self) -> None:
        result = self.result("run", example("four-lines"), "--start", ROOT / "tests/stored/prepared-1-section.json")
        self.assertEqual((result["counts"]["solutions"], result.get("notes")), (2, None))
        job = self.write("job", "parameters: {a: 7, b: 3}\nsymmetries: [{x: y, y: x}]\n"
                                "equations: [x^2 + y^2 = a, x*y = b]")
        result = self.result("run", job, "--start", ROOT / "tests/stored/prepared-1-parameters.json")
        self.assertEqual((result["counts"]["solutions"], result["methods"]["polyhedral"]["paths"]), (4, 2))

    def test_each_path_leaves_a_record(self) -> None:
        job = self.write("job.yaml", "equations: [(x - 1)^2*(x - 2), x*y - 1]\nmethods: [total-degree]")
        solutions = self.result("run", job, "--paths", "paths.jsonl")["solutions"]
        records = [json.loads(line) for line in (self.folder / "paths.jsonl").read_text().splitlines()]
        stored = json.loads((ROOT / "tests/stored/paths-1.jsonl").read_text().splitlines()[0])
        self.assertEqual(records[0].keys(), stored.keys())
        self.assertEqual(sorted(r["status"] for r in records), 3 * ["diverging"] + 2 * ["multiple"] + ["simple"])
        for record in records:
            if record["status"] == "diverging":
                self.assertLess(record["valuation"], 0)
            else:
                self.assertEqual(record["winding_number"], solutions[record["solution"]]["multiplicity"])
        self.call(COMMAND, "run", job, "--paths", job, status=2)
        self.call(COMMAND, "run", job, "--paths", "same", "-o", "./same", status=2)

    def test_files_for_other_tools(self) -> None:
        values = self.result("run", example("duffing"), "-o", "out.csv")["solutions"][-1]["values"]
        rows = list(csv.DictReader((self.folder / "out.csv").read_text().splitlines()))
        self.assertEqual([float(rows[4]["t2_re"]), float(rows[4]["t2_im"])], values[1])
        self.call(COMMAND, "run", example("duffing"), "-o", "out.phc")
        listed = re.findall(r" t2 : +(\S+) +(\S+)", (self.folder / "out.phc").read_text())
        self.assertAlmostEqual(float(listed[4][1]), values[1][1], 12)
        for flags, size in (([], "28 28 "), (["--reduced"], "23 28 ")):
            self.call(COMMAND, "inspect", example("duffing"), "--degree", 3, "--matrix", "km.mtx", *flags)
            self.assertTrue((self.folder / "km.mtx").read_text().splitlines()[1].startswith(size))
        self.call(COMMAND, "run", "-", "--field=rational", "--multiplication=m.json", input="equations: [x^2 - 2/3]")
        self.assertEqual(json.loads((self.folder / "m.json").read_text())["matrices"]["x"], [["0", "1"], ["2/3", "0"]])

    def test_multiple_points_that_the_homotopy_loses_are_found_exactly(self) -> None:
        job = """{variety: {grassmannian: [2, 5]}, equations: [3*p25*p35 + p15*p23 + p13*p34, p45 + p35, p34 - 3*p45,
                  2*p34 - p15 + 3*p13 + p12, 2*(p23 - p35 - p25 - p24) - 3*p13, p23 - p35 - 3*p15]}"""
        counts = self.result("run", "-", input=job)["counts"]
        self.assertEqual((counts["solutions"], counts["with_multiplicity"]), (6, 10))

    def test_the_man_page_has_every_flag_and_key(self) -> None:
        page = (ROOT / "packaging/khomotopy.1").read_text().replace("\\-", "-")
        flags = set(re.findall(r"^  (--[\w-]+)", self.call(COMMAND, "--help").stdout, re.M))
        self.assertEqual(set(re.findall(r"--[\w-]+", page)), flags | {"--help"})
        keys = re.findall(r"\w+", "".join(re.findall(r"^\.B(.*)", page.split(".SH KEYS")[1].split(".SH")[0], re.M)))
        self.assertCountEqual(keys, json.loads((ROOT / "schemas/job.schema.json").read_text())["properties"])

    def test_the_manual_runs(self) -> None:
        """Jobs must solve, and commands that start with `khomotopy` must succeed, in the order of their page."""
        (self.folder / "configs").symlink_to(ROOT / "configs")
        environment = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}", "PYTHONPATH": ROOT / "python",
                                    "KHOMOTOPY_LIBRARY": BUILD / "libkhomotopy.so"}
        # Python cannot load a library that is built with the address sanitizer.
        runs_python = "KHOMOTOPY_SANITIZE:BOOL=ON" not in (BUILD / "CMakeCache.txt").read_text()
        tried = 0
        for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
            for language, block in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S):
                with self.subTest(page=page.name, block=block):
                    if language == "yaml":
                        self.call(COMMAND, "run", self.write("job.yaml", block))
                    elif language == "python" and runs_python:
                        self.call(sys.executable, "-B", "-c", block, env=environment)
                    for line in block.splitlines():
                        if language == "sh" and line.startswith("khomotopy "):
                            tried += 1
                            self.call("sh", "-c", line, env=environment)
        self.assertGreater(tried, 5)
