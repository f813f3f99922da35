"""SymPy's expressions in the notation of a job. Only those who have imported SymPy come here."""

import re
from collections.abc import Collection, Iterable
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from ._numbers import UNIT, decimal_text
from .errors import JobError

_RESERVED = {UNIT, "pi", "sqrt", "sin", "cos", "tan", "log"}
_RESERVED_UNLESS_DECLARED = {"i", "I", "im"}
_FUNCTIONS = (sympy.sin, sympy.cos, sympy.tan, sympy.log)
_DOUBLE_BITS = 53


def _symbols_of(expression: Any) -> set[Any]:
    if isinstance(expression, (sympy.Symbol, sympy.Indexed)):
        return {expression}
    parts = [expression.as_expr()] if isinstance(expression, sympy.Poly) else expression.args
    return set().union(*map(_symbols_of, parts))


def _natural_order(symbol: Any) -> list[int | str]:
    return [int(part) if k % 2 else part for k, part in enumerate(re.split(r"([0-9]+)", str(symbol)))]


def symbols_in(expressions: Iterable[Any]) -> list[Any]:
    """By name, with x2 before x10."""
    return sorted(set().union(*map(_symbols_of, expressions)), key=_natural_order)


class Printer(StrPrinter):  # type: ignore[misc]
    """A symbol whose name a job cannot hold, or would read otherwise, gets an alias."""

    def __init__(self, symbols: Collection[Any], declared: Collection[str]) -> None:
        super().__init__({"order": "none"})
        self._names: dict[Any, str] = {}
        self.originals: dict[str, str] = {}
        reserved = _RESERVED | _RESERVED_UNLESS_DECLARED.difference(declared)
        typed = [str(symbol) for symbol in symbols]
        for symbol, name in zip(symbols, typed):
            if typed.count(name) > 1 and not isinstance(symbol, sympy.Dummy):
                raise JobError(f"two symbols with different assumptions are both named `{name}`")
            alias = name
            # A job reads `x1` as a listed `x_1`, and so would read `ii` as `i_i`.
            if name.replace("_", "") in reserved or not re.fullmatch(r"[A-Za-zα-ωΑ-Ω][A-Za-zα-ωΑ-Ω0-9]*(_[A-Za-z0-9]+)*", name):
                alias = re.sub(r"^(?![A-Za-z])", "x", re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_"))
                while alias.replace("_", "") in reserved or alias in {*typed, *declared, *self.originals}:
                    alias += "_s"
                self.originals[alias] = name
            self._names[symbol] = alias

    def _print(self, expression: Any, **settings: Any) -> str:
        if isinstance(expression, (sympy.Symbol, sympy.Indexed)):
            return self._names[expression]
        if isinstance(expression, sympy.Float):
            return decimal_text(float(expression) if expression._prec == _DOUBLE_BITS else str(expression))
        if isinstance(expression, (sympy.Equality, sympy.Unequality)):
            sign = "=" if isinstance(expression, sympy.Equality) else "!="
            return f"{self._print(expression.lhs)} {sign} {self._print(expression.rhs)}"
        if isinstance(expression, sympy.Poly):
            return self._print(expression.as_expr())
        if expression is sympy.I:
            return UNIT
        if expression is sympy.pi or isinstance(
                expression, (int, sympy.Add, sympy.Mul, sympy.Pow, sympy.Rational, *_FUNCTIONS)):
            return str(super()._print(expression, **settings))
        raise JobError(f"`{expression}` is not algebraic, or not an expression")
