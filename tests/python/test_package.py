"""The Python package, on the library of the build."""

import copy
import multiprocessing
import pickle
import random
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
import warnings
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import sympy
from sympy.abc import a, x, y, z

import khomotopy

CONFIGS = Path(__file__).resolve().parents[2] / "configs"
SWITCH = {"equations": ["s + 1.8*x^2/(1 + x^2) - x"], "variables": ["x"], "stability": True,
          "parameters": {"s": {"from": 0, "to": 0.3, "points": 31}}}


def chain(n: int) -> list[str]:
    return [f"x{i}^2 + x{(i + 1) % n} - {i + 2}" for i in range(n)]


def solve_on_threads(job: Any) -> Any:
    return khomotopy.solve(job, threads=2)


class Input(unittest.TestCase):
    def roots(self, equation: Any, **keys: Any) -> list[str]:
        solutions = khomotopy.solve([equation], field="rational", **keys).json()["solutions"]
        return sorted(solution["rational"][0] for solution in solutions)

    def test_every_form_of_a_job_gives_the_same_solutions(self) -> None:
        texts = ["x^2 + y^2 = 5", "x*y = 2"]
        for job in ([y * x - 2, y**2 + x**2 - 5], texts, {"equations": texts}, f"equations: {texts}",
                    sympy.Matrix([x**2 + y**2 - 5, x * y - 2]), (sympy.Eq(x * y, 2), sympy.Poly(x**2 + y**2 - 5))):
            with self.subTest(job=job):
                result = khomotopy.solve(job)
                self.assertEqual(result.names, ["x", "y"])
                self.assertEqual(sorted(result.real.round(12).tolist()), [[-2, -1], [-1, -2], [1, 2], [2, 1]])
                self.assertEqual(result.counts, khomotopy.Counts(4, 4, 2, 0, 4, None, None))
                self.assertEqual(result.certificate, khomotopy.Certificate("proved", 4, 4, True))
                self.assertIn("Exactly 4 solutions", repr(result))

    def test_numbers_are_exact(self) -> None:
        self.assertEqual(self.roots(3 * x - 10**30 - 1), [f"{10**30 + 1}/3"])
        self.assertEqual(self.roots(x - 0.1), ["1/10"])
        self.assertEqual(self.roots(x - (0.1 + 0.2)), [str(Fraction("0.30000000000000004"))])
        self.assertEqual(self.roots(x - sympy.Float("0.1234567890123456789012345", 25)),
                         [str(Fraction("0.1234567890123456789012345"))])
        self.assertEqual(self.roots(sympy.Symbol("e") - 2e-20), [f"1/{5 * 10**19}"])
        self.assertEqual(self.roots(sympy.Float("1e-400", 15) * x - 1), [str(10**400)])
        self.assertEqual(self.roots(x - a, parameters={a: np.float32(0.1)}), ["1/10"])
        for value in (Fraction(-1, 4), sympy.Rational(-1, 4), np.float64(-0.25), -0.25):
            self.assertEqual(self.roots(x - a**2 - a, parameters={a: value}), ["-3/16"])
        self.assertEqual(khomotopy.solve(["x = a"], parameters={"a": 1 - 2j}).solutions.tolist(), [[1 - 2j]])

    def test_symbols_keep_their_meaning_whatever_their_names(self) -> None:
        for name in ("I", "i", "ii", "pi", "E", "sqrt", "x'", r"\theta_{1}", "α", "2x", "xy", "sum", "x(1)", "x²", "x_",
                     "i_i"):
            with self.subTest(name):
                odd = sympy.Symbol(name)
                result = khomotopy.solve([odd - 2 * sympy.I * x, x - 3, y - 1])
                self.assertAlmostEqual(result.column(odd)[0], 6j)
        self.assertEqual(khomotopy.solve([sympy.Symbol("x'") - 1, "x - 2"]).real.tolist(), [[1, 2]])
        self.assertEqual(self.roots(x - sympy.Symbol("k'"), parameters={"k'": 2}), ["2"])
        self.assertEqual(self.roots(x - sympy.Symbol("i"), let={"i": 3}), ["3"])
        v = sympy.IndexedBase("v")
        self.assertEqual(khomotopy.solve([v[10] - 1, v[2] - 2]).names, ["v[2]", "v[10]"])
        with self.assertRaisesRegex(khomotopy.JobError, "both named `x`"):
            khomotopy.solve([x - 1, sympy.Symbol("x", real=True) - 2])

    def test_unevaluated_trees_have_their_value(self) -> None:
        chance = random.Random(1)

        def tree(depth: int) -> Any:
            if not depth:
                return chance.choice([a, -a, sympy.Integer(-3), sympy.Integer(2), sympy.Rational(-2, 7)])
            if chance.random() < 0.25:
                return sympy.Pow(tree(depth - 1), chance.choice([-2, -1, 2, 3]), evaluate=False)
            return chance.choice([sympy.Add, sympy.Mul])(tree(depth - 1), tree(chance.randrange(depth)), evaluate=False)

        for expression in (tree(3) for _ in range(60)):
            value = expression.doit().subs(a, sympy.Rational(5, 11))
            if value.is_Rational:
                equation = sympy.Eq(x, expression, evaluate=False)
                self.assertEqual(self.roots(equation, parameters={a: "5/11"}), [str(value)], sympy.srepr(expression))

    def test_quotients_roots_angles_and_inequations(self) -> None:
        self.assertEqual(self.roots((x**2 - 1) / (x - 1)), ["-1"])
        self.assertEqual(khomotopy.solve([x**2 - x, sympy.Ne(x, 0)]).real.tolist(), [[1]])
        np.testing.assert_allclose(khomotopy.solve([sympy.sqrt(x) - x + 2]).real, [[4]])
        np.testing.assert_allclose(khomotopy.solve([x * sympy.sqrt(sympy.sqrt(x)) - 32]).real, [[16]])
        np.testing.assert_allclose(abs(khomotopy.solve([2 * sympy.cos(x) - 1]).real), [[np.pi / 3]] * 2)

    def test_errors_have_their_place(self) -> None:
        with self.assertRaises(khomotopy.JobError) as caught:
            khomotopy.solve(["x^2 = 1", "y^ = 2"])
        error = pickle.loads(pickle.dumps(caught.exception))
        line, caret = error.excerpt.splitlines()
        self.assertEqual((error.line, line.strip(), line[caret.index("^")]), (4, '"y^ = 2"', "="))
        for job, keys, cause in (([sympy.exp(x) - 2], {}, "hold the exp"), ([x - sympy.E], {}, "hold the Exp1"),
                                 ([x**2 - 1, x != 1], {}, "Ne"), ([sympy.Poly(x**2 + 1, modulus=5)], {}, "modulus"),
                                 ([sympy.Symbol("i") - 2, "x = i"], {}, "another meaning"),
                                 ([x - sympy.Symbol("k1")], {"parameters": {"k_1": 2}, "variables": [x]}, "you mean"),
                                 ([sympy.Dummy("x") - 1, sympy.Dummy("x") - 2], {}, "both named"),
                                 (["x = 1\0 + x"], {}, "u0000|zero|character"), ([x], {"sead": 1}, "no setting `sead`"),
                                 ([object()], {}, "cannot hold"), ("absent.yaml", {}, "absent.yaml"),
                                 (["x = a"], {"parameters": {"a": np.nan}}, "not a number"),
                                 (CONFIGS / "duffing.yaml", {"variables": ["v", "u"]}, "cannot override")):
            with self.subTest(cause), self.assertRaisesRegex(khomotopy.JobError, cause):
                khomotopy.solve(job, **keys)
        with self.assertRaises(khomotopy.LimitError):
            khomotopy.solve(chain(12), max_paths=10, methods=["polyhedral"])

    def test_doubts_and_likely_slips_are_warnings(self) -> None:
        with self.assertWarns(khomotopy.DoubtWarning):
            self.assertFalse(khomotopy.solve(["x^2 = 1"], expect={"solutions": 3}).trusted)
        with self.assertWarns(khomotopy.JobWarning):
            khomotopy.solve(["x2 = 1", "x = 2"])


class Results(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error")

    def test_arrays_are_those_of_the_json(self) -> None:
        result = khomotopy.solve(CONFIGS / "bott-samelson.yaml")
        listed = result.json()["solutions"]
        self.assertEqual(result.solutions.tolist(), [[complex(*entry) for entry in s["values"]] for s in listed])
        self.assertEqual((result.is_real.tolist(), result.is_certified.all()), ([s["real"] for s in listed], True))
        self.assertEqual(khomotopy.solve([(x - 1)**2 * x]).multiplicity.sum(), 3)
        self.assertEqual(khomotopy.solve([x, x - 1]).solutions.shape, (0, 1))
        self.assertEqual(khomotopy.solve([x**2 + 1], field=7).counts.solutions, 2)

    def test_a_variety_and_an_experiment(self) -> None:
        job = {"variety": {"grassmannian": (2, 4)}, "equations": [{"partition": [1], "times": 4}]}
        self.assertEqual(khomotopy.solve(job).solutions.shape, (2, 8))
        self.assertEqual(khomotopy.solve(job, instances=20).table["frequency"].sum(), 20)
        self.assertEqual(khomotopy.inspect(job).json()["degree"], 2)

    def test_a_sweep(self) -> None:
        sweep = khomotopy.solve(SWITCH, certificate=True)
        whole = sweep.json()
        self.assertEqual(sweep.counts["stable"].tolist(), [point["counts"]["stable"] for point in whole["sweep"]])
        self.assertEqual([len(answer.real) for answer in sweep], [point["counts"]["real"] for point in whole["sweep"]])
        self.assertEqual((len(sweep), sweep[-1].parameters, sweep.proved.all()), (31, {"s": 0.3}, True))
        values, s = sweep.column("x"), sweep.parameters["s"][sweep.point]
        np.testing.assert_allclose(s + 1.8 * values**2 / (1 + values**2), values, atol=1e-12)
        self.assertEqual(sweep.folds[:, 0].tolist(), [fold["parameter"] for fold in whole["folds"]])
        self.assertTrue(len(sweep.folds) == 2 and khomotopy.verify(sweep))
        self.assertEqual(len(khomotopy.solve([x**2 - a], parameters={a: np.linspace(1, 2, 7)})), 7)

    def test_a_prepared_family(self) -> None:
        equations = [x**2 + y**2 - a, x * y - 2]
        prepared = khomotopy.prepare(equations, parameters={a: "general"})
        prepared.write(self.folder / "family.json")
        for start in (prepared, self.folder / "family.json"):
            self.assertEqual(khomotopy.solve(equations, parameters={a: 5}, start=start).counts.real, 4)
            with self.assertRaisesRegex(khomotopy.JobError, "another"):
                khomotopy.solve([x**3 - a], parameters={a: 5}, start=start)

    def test_components(self) -> None:
        sphere = x**2 + y**2 + z**2 - 1
        surface, line = khomotopy.solve([x * sphere, y * sphere], components=True).components
        self.assertEqual((surface.dimension, surface.degree, line.dimension, line.degree), (2, 2, 1, 1))
        self.assertAlmostEqual((surface.sample(3)**2).sum(), 1)
        np.testing.assert_allclose(line.witnesses[:, :2], 0, atol=1e-12)
        self.assertEqual(([0, 0, 5] in line, [0, 0, 5] in surface, [0.6, 0.8, 0] in surface), (True, False, True))

    def test_a_forged_certificate_is_refused(self) -> None:
        path = self.folder / "proof.json"
        khomotopy.solve(["x^2 = 2"]).write_certificate(path)
        self.assertTrue(khomotopy.verify(path))
        path.write_text(path.read_text().replace("x^2 = 2", "x^2 = 3"))
        self.assertFalse(khomotopy.verify(path))

    def test_files_and_the_notebook(self) -> None:
        result = khomotopy.solve(["x^2 = 2"], name='"><b>')
        result.write(self.folder / "result.csv")
        self.assertEqual(len((self.folder / "result.csv").read_text().splitlines()), 3)
        self.assertEqual(result._repr_html_().count("<"), 2)
        self.assertIn("Exactly 2 solutions", result._repr_html_())
        with self.assertRaisesRegex(khomotopy.Error, "pickled"):
            copy.deepcopy(result).report()


class Embedding(unittest.TestCase):
    def test_a_pool_that_is_forked_after_a_run(self) -> None:
        jobs = [chain(10), SWITCH, CONFIGS / "bott-samelson.yaml"]
        here = [solve_on_threads(job) for job in jobs]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            there = pool.map_async(solve_on_threads, jobs).get(timeout=120)
        for own, other in zip(here, there):
            np.testing.assert_array_equal(own.solutions, other.solutions)

    def test_other_threads_go_on_during_a_run(self) -> None:
        """The run waits for this thread to open the pipe."""
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["mkfifo", "lines"], cwd=folder, check=True)
            solving = threading.Thread(target=khomotopy.solve, args=[chain(10)], kwargs={"stream": f"{folder}/lines"})
            solving.start()
            self.assertEqual(len(Path(folder, "lines").read_text().splitlines()), 2**10 + 1)
            solving.join()

    def test_ctrl_c_ends_the_run_and_not_the_interpreter(self) -> None:
        script = f"""import khomotopy, threading
try:
    khomotopy.solve({chain(22)}, methods=["polyhedral"], stream="/dev/stdout")
except KeyboardInterrupt:
    [thread.join() for thread in threading.enumerate() if thread.daemon]
    print(khomotopy.solve(["x^3 = 2"]).counts.solutions, "afterwards")"""
        with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            lines = process.stdout.readlines()
        self.assertEqual(lines[-1], "3 afterwards\n")
        self.assertLess(len(lines), 2**20)
