"""SymPy's expressions in the notation of a job. Only those who have imported SymPy come here."""

import re
import sys
from collections import Counter
from collections.abc import Collection, Iterable
from typing import Any

import sympy

from ._numbers import UNIT, decimal_text, fraction_text
from .errors import JobError

_RESERVED = {UNIT, "pi", "sqrt", "sin", "cos", "tan", "log"}
_RESERVED_UNLESS_DECLARED = {"i", "I", "im"}
_NAME = re.compile(r"[A-Za-zα-ωΑ-Ω][A-Za-zα-ωΑ-Ω0-9]*(_[A-Za-z0-9]+)*")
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


def _stem(name: str) -> str:
    """A job reads `x1` as a listed `x_1`."""
    return name.replace("_", "")


def _float_text(number: Any) -> str:
    is_double = number._prec == _DOUBLE_BITS and sys.float_info.min < abs(number) < sys.float_info.max
    return decimal_text(float(number) if is_double else str(number))


class Printer:
    """A symbol whose name a job cannot hold, or would read otherwise, gets an alias.

    `declared` are the names that the job lists or defines, and `words` those in its other strings. SymPy's own printers
    drop brackets that unevaluated expressions need.
    """

    def __init__(self, symbols: Collection[Any], declared: set[str], words: set[str]) -> None:
        self.aliases: dict[str, str] = {}
        reserved = _RESERVED | (_RESERVED_UNLESS_DECLARED - declared)
        names = Counter(str(symbol) for symbol in symbols)
        taken = {_stem(name) for name in (*reserved, *names, *declared, *words)}
        declared_stems = {_stem(name): name for name in declared}
        for name, count in names.items():
            if count > 1:
                raise JobError(f"two different symbols are both named `{name}`")
            if name not in declared and _stem(name) in declared_stems:
                raise JobError(f"the symbol `{name}` is not declared; did you mean `{declared_stems[_stem(name)]}`?")
            if _stem(name) not in reserved and _NAME.fullmatch(name):
                continue
            if name in words:
                raise JobError(f"`{name}` is a symbol, and has another meaning in a string of the job")
            alias = re.sub(r"^(?![A-Za-z])", "x", re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_"))
            while _stem(alias) in taken:
                alias += "_s"
            taken.add(_stem(alias))
            self.aliases[name] = alias

    def _operand(self, expression: Any) -> str:
        text = self.text(expression)
        return text if re.fullmatch(r"[\w.]+", text) else f"({text})"

    def _power(self, base: Any, exponent: Any) -> str:
        text = self._operand(base)
        while exponent.is_Rational and exponent.q % 2 == 0:
            text, exponent = f"sqrt({text})", sympy.Rational(2 * exponent.p, exponent.q)
        return text if exponent is sympy.S.One else f"{text}^{self._operand(exponent)}"

    def _product(self, factors: Iterable[Any]) -> str:
        return "*".join(self.text(factor) if factor.is_Pow else self._operand(factor) for factor in factors)

    def text(self, expression: Any) -> str:
        match expression:
            case sympy.Symbol() | sympy.Indexed():
                return self.aliases.get(str(expression), str(expression))
            case sympy.Rational():
                return fraction_text(int(expression.p), int(expression.q))
            case sympy.Float():
                return _float_text(expression)
            case sympy.Add():
                return " + ".join(self.text(term) if term.is_Mul or term.is_Pow else self._operand(term)
                                  for term in expression.args)
            case sympy.Mul():
                return self._product(expression.args)
            case sympy.Pow():
                return self._power(*expression.args)
            case sympy.Equality() | sympy.Unequality():
                sign = "=" if isinstance(expression, sympy.Equality) else "!="
                return f"{self.text(expression.lhs)} {sign} {self.text(expression.rhs)}"
            case sympy.sin() | sympy.cos() | sympy.tan() | sympy.log() if len(expression.args) == 1:
                return f"{expression.func}({self.text(expression.args[0])})"
            case sympy.Poly() if expression.domain.is_FiniteField:
                raise JobError("a Poly with a modulus is not read: pass its `as_expr()`, and the prime as `field`")
            case sympy.Poly():
                return self.text(expression.as_expr())
            case sympy.I:
                return UNIT
            case sympy.pi:
                return "pi"
        raise JobError(f"a job cannot hold the {type(expression).__name__} `{expression}`: it has sums, products, "
                       "powers, sqrt, sin, cos, tan and log")
