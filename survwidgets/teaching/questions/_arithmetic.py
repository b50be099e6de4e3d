"""Works out typed arithmetic, without running it as code."""

import ast
import math
import operator
from collections.abc import Callable

_OPERATIONS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "exp": math.exp,
    "ln": math.log,
    "log": math.log,
    "sqrt": math.sqrt,
}
_SPELLINGS = str.maketrans({"−": "-", "×": "*", "^": "**", ",": "."})
_LONGEST = 100


def work_out(text: str) -> float | None:
    """The value of text such as "1/4", "25%" or "exp(-2)"; None if it is not arithmetic."""
    if len(text) > _LONGEST:
        return None
    text = text.strip().translate(_SPELLINGS)
    try:
        value = _value(ast.parse(text.removesuffix("%"), mode="eval").body)
    except (SyntaxError, LookupError, UnicodeError):
        return None
    except (ArithmeticError, ValueError):
        return math.nan
    return value / 100 if text.endswith("%") else value


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(int() | float() as number) if not isinstance(number, bool):
            return float(number)
        case ast.Name("e"):
            return math.e
        case ast.UnaryOp(operation, operand):
            return _OPERATIONS[type(operation)](_value(operand))
        case ast.BinOp(left, operation, right):
            return _OPERATIONS[type(operation)](_value(left), _value(right))
        case ast.Call(ast.Name(name), [argument], []):
            return _FUNCTIONS[name](_value(argument))
    raise SyntaxError
