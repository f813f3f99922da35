"""The benchmarks. Each prints rows of a Markdown table; the plot goes to build/ratios.svg."""

import ctypes
import ctypes.util
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor

import problems
from measure import COMMAND, ROOT, Timing, measure, ours, require, result
from plot import chart
from problems import simple_conditions, stored

RATIOS: dict[str, float] = {}
CLASSICS = {"cyclic-7": (problems.cyclic(7), 924), "katsura-9": (problems.katsura(9), 512),
            "eco-10": (problems.eco(10), 256), "noon-6": (problems.noon(6), 717)}
POLYHEDRAL, KHOVANSKII = ("--methods", "polyhedral"), ("--methods", "khovanskii")


def row(label: str, own: Timing, remark: str = "") -> None:
    print(f"| {label} | {own.seconds:.3g} s | {own.mebibytes:.0f} MiB | {remark} |", flush=True)


def versus(label: str, own: Timing, peer: str, other: Timing) -> float:
    ratio = RATIOS[f"{label}: {peer}"] = other.seconds / own.seconds
    row(label, own, f"{peer}: {other.seconds:.3g} s, **{ratio:.3g} times**")
    return ratio


def pieri() -> None:
    own = ours(stored("bench/jobs/gr37-462"), 462, *KHOVANSKII, "--no-certify")
    versus("Gr(3,7), no proof", own, "Pieri", require(measure(["phc", "-e"], problems.pieri(3, 7)), "462"))
    own = ours(stored("bench/jobs/gr36-42"), 42, "--methods", "algebraic")
    versus("Gr(3,6), KM method", own, "Pieri", require(measure(["phc", "-e"], problems.pieri(3, 6)), "42"))


def polyhedral() -> None:
    ratios = [versus(name, ours(job, count, *POLYHEDRAL, "--no-certify"), "phc -b -t2",
                     require(measure(["phc", "-b", "-t2", "job", "OUT"], files={"job": job}), "THE SOLUTIONS"))
              for name, (job, count) in CLASSICS.items()]
    print(f"| geometric mean | | | **{statistics.geometric_mean(ratios):.3g} times** |")


def defaults() -> None:
    for name, (job, count) in (CLASSICS | {"Gr(3,7)": (stored("bench/jobs/gr37-462"), 462)}).items():
        bare = ours(job, count, *(POLYHEDRAL if name in CLASSICS else KHOVANSKII), "--no-certify")
        row(f"{name}, by default", require(ours(job, count), "The methods agree"),
            f"one method, no proof: {bare.seconds:.3g} s")
    sweep = stored("configs/frequency-response")
    single = measure([COMMAND, "run", "-", *POLYHEDRAL], sweep.replace("{from: 0.5, to: 2, points: 301}", "1.5"))
    own = measure([COMMAND, "run", "-", *POLYHEDRAL], sweep.replace("301", "1000"))
    row("a sweep of 1,000 points", own, f"{own.seconds / single.seconds / 1000:.2g} of 1,000 solves")
    job = stored("bench/jobs/five-oscillators")
    versus("five oscillators", ours(job, 3125, *KHOVANSKII), "own polyhedral", ours(job, 3125, *POLYHEDRAL))


def families() -> None:
    grid = stored("bench/jobs/two-oscillators-grid")
    bare = measure([COMMAND, "run", "-", "--quick", "-o", "OUT"], grid)
    row("5,000 points of two oscillators, `--quick`", bare)
    full = require(measure([COMMAND, "run", "-", "-o", "OUT"], grid + "stability: true"), "proved")
    row("... with proofs and stability", full, f"they add {full.seconds / bare.seconds - 1:.2g} times that")
    cubic = "parameters: {a: {from: -3, to: 1, points: 1000}, b: {from: -2, to: 2, points: 1000}}\n"
    row("a million points of a cubic, to CSV",
        measure([COMMAND, "run", "-", "-o", "points.csv"], cubic + "equations: [x^3 + a*x + b]"))
    conics = stored("bench/jobs/five-conics")
    start = subprocess.run([COMMAND, "prepare", "-", "--json"], input=conics, text=True, check=True,
                           capture_output=True).stdout
    run = [COMMAND, "run", "-", "--instance", "2"]
    started = require(measure([*run, "--start", "start"], conics, {"start": start}), "3264")
    versus("Steiner's conics from `--start`", started, "solved afresh", require(measure(run, conics), "3264"))


def zgemm_rate() -> float:
    """In flops per second, on the OpenBLAS that the solver uses."""
    n, blas = 1500, ctypes.CDLL(ctypes.util.find_library("openblas"))
    one, (a, b, c) = (ctypes.c_double * 2)(1, 0), [(ctypes.c_double * (2 * n * n))() for _ in range(3)]
    blas.openblas_set_num_threads(2)
    times = []
    for _ in range(3):
        began = time.perf_counter()
        blas.cblas_zgemm(101, 111, 111, n, n, n, one, a, n, b, n, one, c, n)
        times.append(time.perf_counter() - began)
    return 8 * n ** 3 / min(times)


def kernel() -> None:
    job, flags = stored("bench/jobs/gr37-462"), (*KHOVANSKII, "--no-certify")
    widest, portable = ([result(job, *flags, simd=simd)["tracker"] for _ in range(5)] for simd in ("", "scalar"))
    fast, slow = (statistics.median(run["seconds"] for run in runs) for runs in (widest, portable))
    rate, first = widest[0]["flops"] / fast, widest[0]
    # Not in this process, whose peak memory every later child would inherit.
    with ProcessPoolExecutor(1) as apart:
        peak = apart.submit(zgemm_rate).result()
    print(f"| tracking Gr(3,7), {first['kernel']} | {fast:.3g} s | | portable kernel: {slow:.3g} s, "
          f"**{slow / fast:.3g} times**; {first['steps'] / 462:.0f} steps per path; {rate / 1e9:.0f} Gflop/s, "
          f"{rate / peak:.0%} of zgemm |")


def singular() -> None:
    for label, name, k, m, count in [("four quartics on Gr(2,4)", "gr24-quartics-prime", 2, 4, 512),
                                     ("Gr(3,7) modulo 9716633", "gr37-462-prime", 3, 7, 462)]:
        job = stored(f"bench/jobs/{name}")
        peer = require(measure(["Singular", "-q"], problems.for_singular(job, k, m)), f"{count}\n")
        versus(label, ours(job, count), "Singular's std", peer)


def with_patience(command: str, text: str, files: dict[str, str], seconds: int) -> Timing:
    """A peer that is stopped is given the time that it had."""
    return measure(["sh", "-c", f"timeout {seconds} {command} || true"], text, files)


def components() -> None:
    ratios = []
    for name, (variables, equations, dimension, count) in problems.with_components().items():
        job = f"{len(equations)} {len(variables)}\n" + "".join(f"{equation.strip()};\n" for equation in equations)
        own = require(measure([COMMAND, "run", "-", "--components"], job), f"{count}. dimension")
        peer = with_patience("phc -B -t2 job OUT", f"{dimension}\n", {"job": job}, 600)
        stopped = "" if "factors of dimension" in peer.output else ", with no answer"
        ratios.append(versus(name, own, f"phc -B -t2{stopped}", peer))
        script = (f'LIB "primdec.lib"; ring r = 0, ({", ".join(variables)}), dp;'
                  f'print("primes " + string(size(minAssGTZ(ideal({", ".join(equations)})))));quit;')
        peer = with_patience("Singular -q", script, {}, 120)
        versus(name, own, "minAssGTZ over Q" + ("" if "primes " in peer.output else ", with no answer"), peer)
    print(f"| geometric mean, PHCpack | | | **{statistics.geometric_mean(ratios):.3g} times** |")


def exact() -> None:
    row("del Pezzo, d = 15, modulo 9716633", ours(stored("bench/jobs/del-pezzo-15-prime"), 1125), "paper: 1169 s")
    row("Gr(3,6) over Q, exactly", ours(stored("bench/jobs/gr36-42-rational"), 42), "paper: did not finish")


def tables() -> None:
    """Tables 1 and 2 of Betti, Panizzut and Telen, with their seconds modulo the prime and over Q."""
    paper = {1: {42: (15635, None), 21: (1074, 12296), 11: (51, 598), 6: (40, 407), 3: (2, 11)},
             2: {32: (4, 39), 64: (36, 711), 128: (247, 6833), 256: (1336, 55319), 512: (5572, None)}}
    for table, rows in paper.items():
        for count, (modular, rational) in rows.items():
            job = stored(f"configs/table-{table}/{count}")
            modulo = ours(job, count, "--field", "9716633")
            own = require(ours(job, count, "--methods", "algebraic"), "Proved")
            row(f"Table {table}, {count} solutions", own, f"paper over Q: {rational or '-'} s; "
                f"modulo 9716633: {modulo.seconds:.2g} s, paper {modular} s")


def schubert() -> None:
    for label, name, count, m, brackets in [("(2)^2 (1)^5 on Gr(3,6)", "gr36-11", 11, 6, "[2 5 6]^2*[3 5 6]^5"),
                                            ("(2,2)^4 on Gr(4,8)", "gr48-6", 6, 8, "[3 4 7 8]^4")]:
        peer = require(measure(["phc", "-e"], problems.littlewood_richardson(m, brackets)), f"count : {count}")
        for method in ("monodromy", "algebraic"):
            own = require(ours(stored(f"bench/jobs/{name}"), count, "--methods", method), "Proved")
            versus(f"{label}, {method}", own, "phc's LR", peer)
    row("(2,1)^6 (2) on Gr(4,9), proved", require(ours(stored("bench/jobs/gr49-1615"), 1615), "Proved"))
    own = require(ours(stored("bench/jobs/gr5-10-1752"), 1752), "Proved")
    row("seven conditions on Gr(5,10), proved", own, f"{1e6 * own.seconds / 1752:.0f} µs per solution")


def per_path(k: int, m: int, count: int) -> Timing:
    own = require(ours(simple_conditions(k, m), count, *KHOVANSKII), "Proved")
    row(f"Gr({k},{m}), {count} solutions, proved", own,
        f"{1e6 * own.seconds / count:.0f} µs and {1024 * own.mebibytes / count:.1f} KiB per path")
    return own


def scale() -> None:
    per_path(3, 7, 462)
    per_path(3, 8, 6006)
    proved = per_path(4, 8, 24024)
    per_path(3, 9, 87516)
    job, flags = simple_conditions(4, 8), (*KHOVANSKII, "--no-certify")
    two, one = ours(job, 24024, *flags), ours(job, 24024, *flags, "--threads", "1")
    row("Gr(4,8), no proof", two, f"the proof adds {proved.seconds / two.seconds - 1:.0%}; "
        f"one thread takes **{one.seconds / two.seconds:.3g} times** as long")
    job = problems.katsura(14)
    proved, bare = ours(job, 16384, *POLYHEDRAL), ours(job, 16384, *POLYHEDRAL, "--no-certify")
    row("katsura-14, no proof", bare, f"the proof adds {proved.seconds / bare.seconds - 1:.0%}")
    row("cyclic-10, 34940 certified", require(ours(problems.cyclic(10), 34940, *POLYHEDRAL), "at least 34940"))


def reading() -> None:
    for terms in (20000, 200000):
        job = "equations:\n  - " + " + ".join(f"{i + 1}*x^{i // 500}*y^{i % 500}" for i in range(terms))
        row(f"expanding {terms} terms", measure([COMMAND, "expand", "-"], job))


def ranks() -> None:
    """The peak of the largest rank, beyond that of an empty run. It needs the build of scripts/test."""
    launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--mca", "btl", "tcp,self"]
    grown: list[float] = []
    for label, command in (("one process", [COMMAND]), ("4 ranks over TCP", [*launcher, "-n", "4", f"{COMMAND}-mpi"])):
        run = [*command, "run", "-", "--threads", "1" if grown else "2", "-o", "planes.json"]
        own = require(measure(run, simple_conditions(3, 9)), "Exactly 87516")
        grown.append(own.mebibytes - measure(run, "equations: [x]").mebibytes)
        row(f"Gr(3,9) to JSON, {label}", own, f"{grown[-1]:.0f} MiB above an empty run, {grown[-1] / grown[0]:.0%}")


def huge() -> None:
    per_path(4, 9, 1662804)


USUAL: list[Callable[[], None]] = [pieri, polyhedral, defaults, families, kernel, singular, exact, tables, schubert,
                                   scale, reading]

if __name__ == "__main__":
    known = {group.__name__: group for group in [*USUAL, components, ranks, huge]}
    if not set(sys.argv[1:]) <= set(known):
        raise SystemExit(f"the groups are {', '.join(known)}")
    print("| work | time | memory | beside it |\n| --- | --- | --- | --- |")
    for group in [known[name] for name in sys.argv[1:]] or USUAL:
        group()
    (ROOT / "build/ratios.svg").write_text(chart(RATIOS))
