"""Curves, surfaces and higher varieties that are given by formulas."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias

from . import _native, _text
from ._functions import Number, RationalFunction, number, polynomials, sympy_of_text, sympy_symbol
from ._handle import Handle
from ._ideals import ImplicitIdeal
from ._inversion import InversionMap
from ._results import Analysis, Fibre, Image, MuBasis, QuasiVariety, Reparam, Support
from ._systems import GroebnerBasis, field_of
from ._text import Expression, Name
from .errors import BadNameError, InvalidArgumentError, NotApplicableError

Method: TypeAlias = Literal["auto", "groebner", "charset", "mu-basis"]


class Parametrization(Handle[_native.Map]):
    """Coordinates as rational functions of any number of parameters. Call it with their values for an exact point.

    The `source` is text, a mapping from the coordinates to expressions, or a list of equations or of expressions for x, y and z. An expression
    is text, a number or SymPy's, and may have square roots of numbers and circular or hyperbolic functions. A float stands for
    the decimal that it prints as.

    All names are parameters, unless `parameters` lists them. The other symbols of SymPy expressions are then constants, and
    those of text must be listed in `constants`. A `field` such as "a^3 - 2" names a root of that polynomial.

    >>> Parametrization({"x": "t^2", "y": "t^3"}).implicit_ideal()
    ImplicitIdeal(x^3 - y^2)

    A `method` other than "auto" runs one published algorithm, and is far slower.
    """

    _native_class = _native.Map

    def __init__(
        self,
        source: str | Mapping[Name, Expression] | Iterable[Expression],
        parameters: Name | Iterable[Name] = (),
        *,
        constants: Name | Iterable[Name] = (),
        field: Expression | None = None,
        timeout: float | None = None,
    ) -> None:
        self._native = _native.Map.parse(_definitions(source, _text.names(parameters), _text.names(constants), field), timeout)

    @property
    def parameters(self) -> tuple[str, ...]:
        """Their names. An angle has that of its variable in `angles`."""
        return tuple(self._native.names()[0])

    @property
    def coordinates(self) -> tuple[str, ...]:
        """Their names."""
        return tuple(self._native.names()[1])

    @property
    def constants(self) -> tuple[str, ...]:
        """The names of the constants of a family."""
        return tuple(self._native.names()[2])

    @property
    def angles(self) -> dict[str, str]:
        """The variables that make functions of angles rational, as in {"t_tan": "tan(t/2)"}."""
        return dict(self._native.angles())

    @property
    def functions(self) -> dict[str, RationalFunction]:
        """Each coordinate as a function of the parameters, and then of any constants."""
        return dict(zip(self.coordinates, map(RationalFunction._wrap, self._native.functions()), strict=True))

    def __call__(self, *values: Expression, timeout: float | None = None, **named: Expression) -> tuple[Number, ...]:
        """The exact point for one value of each parameter and constant, all in order or all by name.

        An angle has no exact cosine, so give its variable by name, as in `circle(t_tan=1)`.
        """
        names = self.parameters + self.constants
        if named or self.angles:
            if values or set(named) != set(names):
                meanings = "".join(f"; {name} is {value}" for name, value in self.angles.items())
                raise InvalidArgumentError(f"give a value by name for each of {', '.join(names)}{meanings}")
            values = tuple(named[name] for name in names)
        return tuple(f(*values, timeout=timeout) for f in self.functions.values())

    def specialize(self, values: Mapping[Name, Expression], *, timeout: float | None = None) -> Parametrization:
        """The member of a family that has these values for its constants."""
        by_name = {_text.name(name): value for name, value in values.items()}
        if set(by_name) != set(self.constants):
            raise InvalidArgumentError(f"expected one value for each of the constants {list(self.constants)}")
        numbers = _text.elements((by_name[name] for name in self.constants), self._native.field())
        return self._wrap(self._native.specialize(numbers, timeout))

    def implicit_ideal(self, *, method: Method = "auto", timeout: float | None = None) -> ImplicitIdeal:
        """The equations of the smallest variety that holds the image."""
        return ImplicitIdeal._wrap(self._native.implicit_ideal(method, timeout))

    def inversion_map(self, *, method: Method = "auto", timeout: float | None = None) -> InversionMap:
        """The parameters in terms of the coordinates. They must be independent."""
        return InversionMap._wrap(self._native.inversion_map(method, timeout))

    def analyze(self, *, method: Method = "auto", prove: bool = False, timeout: float | None = None) -> Analysis:
        """The dimension and the degree of the map. That of a surface may be only very probable, unless you ask to `prove` it."""
        return Analysis(*self._native.analyze(method, prove, timeout), self)

    def independent_parameters(self, *, method: Method = "auto", timeout: float | None = None) -> Parametrization:
        """The same variety, with spare parameters fixed."""
        return self._wrap(self._native.independent_parameters(method, timeout))

    def reparam(self, *, method: Method = "auto", prove: bool = False, timeout: float | None = None) -> Reparam:
        """The same variety with independent parameters, and as low a degree as can be found."""
        native, functions, degree, is_proved = self._native.reparam(method, prove, timeout)
        new = self._wrap(native)
        substitution = None if functions is None else dict(zip(new.parameters, map(RationalFunction._wrap, functions)))
        return Reparam(new, substitution, degree, is_proved, self, method)

    def proper_reparam(self, *, method: Method = "auto", timeout: float | None = None) -> Reparam:
        """As `reparam`, but it raises `NotApplicableError` unless the result is proper."""
        found = self.reparam(method=method, timeout=timeout)
        if not found.is_proper:
            raise NotApplicableError("no proper parametrization was found; `reparam` gives the best one")
        return found

    def mu_basis(self, *, timeout: float | None = None) -> MuBasis:
        """A μ-basis of a map with one or two parameters."""
        elements, degrees = self._native.mu_basis(timeout)
        return MuBasis(tuple(map(polynomials, elements)), tuple(degrees))

    def image(self, *, method: Method = "auto", timeout: float | None = None) -> Image:
        """The exact image. Beyond curves and surfaces of low degree, give it a timeout."""
        reached, missing = (
            tuple(QuasiVariety(polynomials(zero), polynomials(nonzero)) for zero, nonzero in pieces)
            for pieces in self._native.image(method, timeout)
        )
        return Image(reached, missing, self.coordinates)

    def fibre(self, point: Iterable[Expression], *, timeout: float | None = None) -> Fibre:
        """All parameter values that give a point."""
        dimension, count, points, basis = self._native.fibre(_text.elements(point, self._native.field()), timeout)
        return Fibre(dimension, count, tuple(tuple(map(number, point)) for point in points), GroebnerBasis._wrap(basis))

    def support(self, *, timeout: float | None = None) -> Support:
        """The monomials of the numerators over their common denominator, and of that denominator."""
        points, index, corners = self._native.support(timeout)
        return Support(tuple(map(tuple, points)), index, None if corners is None else tuple(map(tuple, corners)))

    def to_sympy(self, *symbols: Any) -> dict[Any, Any]:
        """Each coordinate's SymPy expression. Any `symbols` replace the plain ones of their names."""
        angles = {sympy_symbol(name, symbols): sympy_of_text(value, symbols) for name, value in self.angles.items()}
        return {sympy_symbol(name, symbols): f.to_sympy(*symbols).xreplace(angles) for name, f in self.functions.items()}

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        text = str(self).replace("\n", "; ")
        return f"Parametrization({text!r})"

    def _repr_latex_(self) -> str | None:
        return _text.latex(*(line for line in str(self).splitlines() if " = " in line))


def _definitions(
    source: str | Mapping[Name, Expression] | Iterable[Expression],
    parameters: list[str],
    constants: list[str],
    field: Expression | None,
) -> str:
    if isinstance(source, str):
        return source + _text.declarations(field=field_of([], field), params=parameters, constants=constants)
    names, values = _coordinates(source)
    symbols, fields = _text.symbols_of(values), field_of(values, field)
    if symbols & set(names):
        raise BadNameError(f"`{min(symbols & set(names))}` is a coordinate too; name the coordinates in a dict")
    if parameters and not constants:
        constants = sorted(symbols - set(parameters) - _text.words(fields))
    lines = (f"{name} = {_text.formula(value)}" for name, value in zip(names, values, strict=True))
    return "\n;".join(lines) + _text.declarations(field=fields, params=parameters, constants=constants)


def _coordinates(source: Mapping[Name, Expression] | Iterable[Expression]) -> tuple[list[str], list[Expression]]:
    """Their names and their values."""
    if isinstance(source, Mapping):
        return _text.names(list(source)), list(source.values())
    values: list[Expression] = list(source)
    if all(_text.is_sympy(value) and value.is_Equality for value in values):
        return [_text.name(value.lhs) for value in values], [value.rhs for value in values]
    if all(isinstance(value, str) and "=" in value for value in values):
        sides = [value.split("=", 1) for value in values]
        return [_text.name(left.strip()) for left, _ in sides], [right for _, right in sides]
    return list("xyz"[: len(values)]) if len(values) <= 3 else [f"x{index + 1}" for index in range(len(values))], values
