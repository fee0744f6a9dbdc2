"""One exception for each cause. All are `LurothError`s, and most are also the built-in exception that fits."""


class LurothError(Exception):
    """Why a call gave no answer."""

    position: tuple[int, int] | None = None
    """The line and the column of the fault, both from 1, if the input was text."""


class ParseError(LurothError, ValueError):
    """Text does not follow its format."""


class NotRationalError(LurothError, ValueError):
    """An expression is no rational function, as `sqrt(t)` is not."""


class BadNameError(LurothError, ValueError):
    """A name is undeclared, repeated or not usable as a name."""


class NotInFieldError(LurothError, ValueError):
    """A number lies outside the coefficient field."""


class DivisionByZeroError(LurothError, ZeroDivisionError):
    """A denominator is zero."""


class TooLargeError(LurothError, OverflowError):
    """The input, or an exponent on the way, is past a documented limit."""


class RingMismatchError(LurothError, ValueError):
    """The operands have different variables, fields or orders."""


class InvalidArgumentError(LurothError, ValueError):
    """An argument breaks a documented condition, such as a wrong count or a NaN."""


class NotApplicableError(LurothError, ValueError):
    """The input is well formed, but the operation or the chosen method does not apply to it."""


class TimedOutError(LurothError, TimeoutError):
    """The `timeout` passed."""


class OutOfMemoryError(LurothError, MemoryError):
    """The work needs more than `set_memory_limit` allows."""


class InternalError(LurothError, RuntimeError):
    """One of Luroth's own checks failed, so the result was withheld. This is a bug in Luroth."""


_BY_KIND: dict[str, type[LurothError]] = {
    "Syntax": ParseError,
    "NotRational": NotRationalError,
    "BadName": BadNameError,
    "NotInField": NotInFieldError,
    "DivisionByZero": DivisionByZeroError,
    "ExponentOverflow": TooLargeError,
    "TooLarge": TooLargeError,
    "RingMismatch": RingMismatchError,
    "InvalidArgument": InvalidArgumentError,
    "NotApplicable": NotApplicableError,
    "TimedOut": TimedOutError,
    "OutOfMemory": OutOfMemoryError,
    "Internal": InternalError,
}


def _of_kind(kind: str, message: str, position: tuple[int, int] | None) -> LurothError:
    """The native module raises what this gives."""
    advice = "a map or a system has only the numbers that its own formulas bring in"
    error = _BY_KIND.get(kind, LurothError)(message.replace("read this text over a `NumberField`", advice))
    error.position = position
    return error
