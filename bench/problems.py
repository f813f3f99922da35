"""The same problems, spelled for khomotopy and for its peers."""

import itertools
import json
import subprocess

from measure import COMMAND, ROOT


def stored(name: str) -> str:
    return (ROOT / f"{name}.yaml").read_text()


def plain(equations: list[str]) -> str:
    """PHCpack's format, which both programs read."""
    return f"{len(equations)}\n" + "".join(f"{equation};\n" for equation in equations)


def cyclic(n: int) -> str:
    sums = [" + ".join("*".join(f"x{(i + j) % n}" for j in range(k)) for i in range(n)) for k in range(1, n)]
    return plain([*sums, "*".join(f"x{i}" for i in range(n)) + " - 1"])


def with_components() -> dict[str, tuple[list[str], list[str], int, int]]:
    """The variables and equations of each, its dimension, and its components of positive dimension."""
    sphere, parabola, cubic = "(x^2 + y^2 + z^2 - 1)", "(y - x^2)", "(z - x^3)"
    return {
        "cyclic-8": ([f"x{i}" for i in range(8)], cyclic(8).split("\n", 1)[1].split(";")[:8], 1, 16),
        "adjacent minors": ([f"{row}{i}" for row in "ab" for i in range(5)],
                            [f"a{i}*b{i + 1} - a{i + 1}*b{i}" for i in range(4)], 6, 5),
        "a sphere, a cubic, lines and a point": (
            list("xyz"), [f"{parabola}*{sphere}*(2*x - 1)", f"{cubic}*{sphere}*(2*y - 1)",
                          f"{parabola}*{cubic}*{sphere}*(2*z - 1)"], 2, 5)}


def katsura(n: int) -> str:
    span = range(-n, n + 1)
    quadrics = [" + ".join(f"u{abs(i)}*u{abs(m - i)}" for i in span if abs(m - i) <= n) + f" - u{m}" for m in range(n)]
    return plain([*quadrics, " + ".join(f"u{abs(i)}" for i in span) + " - 1"])


def eco(n: int) -> str:
    rows = [f"x{k}*x{n}" + "".join(f" + x{i}*x{i + k}*x{n}" for i in range(1, n - k)) + f" - {k}" for k in range(1, n)]
    return plain([*rows, " + ".join(f"x{i}" for i in range(1, n)) + " + 1"])


def noon(n: int) -> str:
    return plain([" + ".join(f"x{i}*x{j}^2" for j in range(n) if j != i) + f" - 1.1*x{i} + 1" for i in range(n)])


def simple_conditions(k: int, m: int) -> str:
    return f"variety: {{grassmannian: [{k}, {m}]}}\nequations: [{{partition: [1], times: {k * (m - k)}}}]"


def pieri(k: int, m: int) -> str:
    """The answers to the menus of phc -e."""
    return f"2\n{k}\n{m - k}\n1\ny\nOUT\n{k * (m - k)}\nn\n0\n0\n0\n0\n"


def littlewood_richardson(m: int, brackets: str) -> str:
    return f"5\n{m}\n{brackets};\n0\n0\n0\nOUT\n0\ny\ny\n0\nn\n0\n0\n0\n0\n"


def for_singular(job: str, k: int, m: int) -> str:
    """The job's own equations in the chart [I | X], and their number of solutions by std."""
    expanded = json.loads(subprocess.run([COMMAND, "expand", "-", "--json"], input=job, text=True, check=True,
                                         capture_output=True).stdout)
    plane = [str(int(i == j)) if j < k else f"x({i * (m - k) + j - k + 1})" for i in range(k) for j in range(m)]
    lines = [f"ring r = {expanded['field']}, x(1..{k * (m - k)}), dp; ideal equations; matrix a[{m}][{m}];",
             f"matrix minor_of[{k}][{k}];"]
    for columns in itertools.combinations(range(m), k):
        entries = ", ".join(plane[row * m + column] for row in range(k) for column in columns)
        lines.append(f"minor_of = {entries}; poly p{''.join(str(column + 1) for column in columns)} = det(minor_of);")
    for entry in expanded["equations"]:
        if isinstance(entry, dict):
            lines.append(f"a = {', '.join(plane + sum(entry['flag'], []))};")
        lines.append(f"equations = equations, {'det(a)' if isinstance(entry, dict) else entry};")
    return "\n".join([*lines, "vdim(std(equations)); quit;"])
