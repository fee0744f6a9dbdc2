//! The parametrization type.

use std::fmt;
use std::str::FromStr;

use luroth_arith::internal::common_denominator;
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Rationals, Result};
use luroth_poly::internal::Definitions;
use luroth_poly::internal::methods::*;
use luroth_poly::{Limits, Polynomial, RationalFunction, Ring};

/// Coordinates x₁ = P₁/Q₁, …, xₙ = Pₙ/Qₙ as rational functions, in lowest terms, of any number of
/// parameters.
///
/// The coefficients are rational unless the type says `Parametrization<NumberField>`. It prints as
/// text that reads back.
///
/// ```
/// use luroth::{NumberField, Parametrization};
///
/// let ellipse: Parametrization<NumberField> = "x = sqrt(2)*(1-t^2)/(1+t^2), y = 2*t/(1+t^2)".parse()?;
/// assert_eq!(ellipse.implicit_ideal()?.generators()[0].to_string(), "x^2 + 2*y^2 - 2");
/// # Ok::<(), luroth::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parametrization<K: CharZero = Rationals> {
    coordinates: Ring<K>,
    /// Never empty, and all of one ring.
    functions: Vec<RationalFunction<K>>,
}

impl<K: CharZero> Parametrization<K> {
    /// The coordinates with these names and values. The variables of the values' ring are the parameters.
    ///
    /// # Errors
    /// `InvalidArgument` unless there is one name for each of at least one function, `RingMismatch`
    /// unless the functions share a ring, and `BadName` if a name is unusable or a parameter's.
    pub fn new(
        names: impl IntoIterator<Item = impl Into<String>>,
        functions: Vec<RationalFunction<K>>,
    ) -> Result<Self> {
        let first = functions
            .first()
            .ok_or_else(|| Error::new(ErrorKind::InvalidArgument, "there are no coordinates"))?;
        let coordinates = first.ring().with_variables(names)?;
        coordinates.require_count(functions.len(), "functions")?;
        functions.iter().try_for_each(|f| first.ring().require_same(f.ring()))?;
        if let Some(name) = coordinates.variables().iter().find(|name| first.ring().index_of(name).is_some())
        {
            return Err(Error::new(
                ErrorKind::BadName,
                format!("`{name}` is both a coordinate and a parameter"),
            ));
        }
        Ok(Self { coordinates, functions })
    }

    /// The coordinates `numerators[i] / denominator`.
    ///
    /// ```
    /// use luroth::{Parametrization, Rational, Ring};
    ///
    /// let ring = Ring::rational(["t"])?;
    /// let dense = |coefficients: [i32; 3]| ring.polynomial((0..).zip(coefficients).map(|(e, c)| ([e], Rational::from(c))));
    /// let circle = Parametrization::from_homogeneous(["x", "y"], vec![dense([1, 0, -1])?, dense([0, 2, 0])?], dense([1, 0, 1])?)?;
    /// assert_eq!(circle, "x = (1-t^2)/(1+t^2), y = 2*t/(1+t^2)".parse()?);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `DivisionByZero`, and as for [`new`](Self::new).
    pub fn from_homogeneous(
        names: impl IntoIterator<Item = impl Into<String>>,
        numerators: Vec<Polynomial<K>>,
        denominator: Polynomial<K>,
    ) -> Result<Self> {
        let budget = Budget::default();
        let functions = numerators
            .into_iter()
            .map(|numerator| RationalFunction::new(numerator, denominator.clone(), &budget));
        Self::new(names, functions.collect::<Result<_>>()?)
    }

    /// Reads text such as `x = t^2, y = t^3`. `str::parse` does so with the default limits and budget.
    ///
    /// An optional `params: u, v` line orders the parameters; without it they come in natural order.
    /// Over a `NumberField` the text may hold roots such as `sqrt(2)`, or a line `field: a^3 - 2`.
    ///
    /// # Errors
    /// `Syntax`, `BadName`, `NotRational`, `NotInField`, `DivisionByZero` or `TooLarge`, each with its
    /// position, and those of the budget.
    pub fn parse_with(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        let definitions = Definitions::read(text, limits, budget)?;
        Self::new(definitions.names, definitions.values)
    }

    /// The polynomials in the parameters.
    pub fn parameter_ring(&self) -> &Ring<K> {
        self.functions[0].ring()
    }

    /// The polynomials in the coordinates, in grevlex order.
    pub fn coordinate_ring(&self) -> &Ring<K> {
        &self.coordinates
    }

    /// The polynomials in the parameters and then the coordinates.
    pub(crate) fn graph_ring(&self) -> Result<Ring<K>> {
        self.coordinates
            .with_variables(self.parameter_ring().variables().iter().chain(self.coordinates.variables()))
    }

    /// Qᵢxᵢ − Pᵢ for each coordinate, in a ring that has the parameters and ends with the coordinates.
    pub(crate) fn graph_equations(&self, ring: &Ring<K>) -> Result<Vec<Polynomial<K>>> {
        let equation = |(f, x): (&RationalFunction<K>, usize)| {
            Ok(f.denominator().to_ring(ring)?.shifted(x, 1)?.minus(&f.numerator().to_ring(ring)?))
        };
        self.functions.iter().zip(ring.variables().len() - self.functions.len()..).map(equation).collect()
    }

    /// The value of each coordinate.
    pub fn functions(&self) -> &[RationalFunction<K>] {
        &self.functions
    }

    /// The point that belongs to these parameter values.
    ///
    /// # Errors
    /// `DivisionByZero` where a denominator vanishes, and `InvalidArgument` or `NotInField` unless
    /// there is one field element for each parameter.
    pub fn evaluate(&self, parameters: &[K::Element]) -> Result<Vec<K::Element>> {
        self.evaluate_within(parameters, &Budget::default())
    }

    pub(crate) fn evaluate_within(
        &self,
        parameters: &[K::Element],
        budget: &Budget,
    ) -> Result<Vec<K::Element>> {
        self.functions.iter().map(|f| f.evaluate(parameters, budget)).collect()
    }

    /// The parameters as functions of themselves.
    pub(crate) fn parameters(&self) -> Result<Vec<RationalFunction<K>>> {
        (0..self.parameter_count())
            .map(|index| self.parameter_ring().variable(index).map(Into::into))
            .collect()
    }

    /// The functions of the parameters that the variables of the graph ring stand for.
    pub(crate) fn graph_functions(&self) -> Result<Vec<RationalFunction<K>>> {
        Ok([&self.parameters()?, &self.functions[..]].concat())
    }

    /// The polynomials in the parameters and then in a second copy of them, with other names.
    pub(crate) fn pair_ring(&self) -> Result<Ring<K>> {
        let (graph, mut names) = (self.graph_ring()?, self.parameter_ring().variables().to_vec());
        for name in self.parameter_ring().variables() {
            names.push(graph.fresh_name(&format!("{name}_"), &names));
        }
        graph.with_variables(names)
    }

    /// The polynomial whose zeros are those of all denominators.
    pub(crate) fn poles(&self, budget: &Budget) -> Result<Polynomial<K>> {
        let one = self.parameter_ring().one();
        self.functions
            .iter()
            .try_fold(one, |common, f| common.lcm(f.denominator(), budget))?
            .square_free_part(budget)
    }

    pub(crate) fn field(&self) -> &K {
        self.coordinates.field()
    }

    pub(crate) fn parameter_count(&self) -> usize {
        self.parameter_ring().variables().len()
    }

    /// The same coordinates with other values, of any one ring.
    pub(crate) fn with_functions(&self, functions: Vec<RationalFunction<K>>) -> Result<Self> {
        Self::new(self.coordinates.variables(), functions)
    }

    /// The projection to some of the coordinates.
    pub(crate) fn projected(&self, kept: &[usize]) -> Result<Self> {
        Self::new(
            kept.iter().map(|&i| &self.coordinates.variables()[i]),
            kept.iter().map(|&i| self.functions[i].clone()).collect(),
        )
    }

    /// The map in the `kept` parameters, with the others at `values`; `None` if a denominator vanishes there.
    pub(crate) fn restricted(&self, kept: &[usize], values: &[i64], budget: &Budget) -> Result<Option<Self>> {
        debug_assert!(kept.is_sorted() && kept.len() + values.len() == self.parameter_count());
        let ring = self
            .parameter_ring()
            .with_variables(kept.iter().map(|&v| &self.parameter_ring().variables()[v]))?;
        let value = |parameter: usize| match kept.binary_search(&parameter) {
            Ok(index) => ring.variable(index).map(Into::into),
            Err(kept_before) => Ok(ring.scalar(ring.field().integer(values[parameter - kept_before])).into()),
        };
        let values = (0..self.parameter_count()).map(value).collect::<Result<Vec<_>>>()?;
        match self.functions.iter().map(|f| f.substitute(&values, budget)).collect() {
            Err(error) if Error::kind(&error) == ErrorKind::DivisionByZero => Ok(None),
            functions => self.with_functions(functions?).map(Some),
        }
    }

    /// The numerators over the least common denominator, and last that denominator, without fractions.
    pub(crate) fn homogeneous(&self, budget: &Budget) -> Result<Vec<Polynomial<K>>> {
        homogeneous(&self.functions, budget)
    }
}

/// The numerators of some functions over their least common denominator, and last that denominator,
/// without fractions.
///
/// # Errors
/// Those of the budget.
pub fn homogeneous<K: CharZero>(
    functions: &[RationalFunction<K>],
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    let mut common = functions[0].denominator().clone();
    for denominator in functions.iter().map(RationalFunction::denominator) {
        if *denominator != common {
            common = common.lcm(denominator, budget)?;
        }
    }
    let raise = |f: &RationalFunction<K>| match f.denominator() {
        own if *own == common => Ok(f.numerator().clone()),
        own => f.numerator().times(&common.divide_exactly(own, budget)?, budget),
    };
    let mut all = functions.iter().map(raise).collect::<Result<Vec<_>>>()?;
    all.push(common);
    let field = functions[0].ring().field();
    let scale = common_denominator(field, all.iter().flat_map(Polynomial::coefficients));
    if scale != 1u32 {
        let scale = field.rational(scale.into());
        all.iter_mut().for_each(|f| *f = f.scaled(&scale));
    }
    Ok(all)
}

impl<K: CharZero> FromStr for Parametrization<K> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(text, &Limits::default(), &Budget::default())
    }
}

impl<K: CharZero> fmt::Display for Parametrization<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}params: {}",
            self.coordinates.field_line(),
            self.parameter_ring().variables().join(", ")
        )?;
        self.coordinates
            .variables()
            .iter()
            .zip(&self.functions)
            .try_for_each(|(name, value)| write!(f, "\n{name} = {value}"))
    }
}

/// The functions in `ring`, whose variable i stands for their variable `sources[i]`.
pub(crate) fn relabelled<K: CharZero>(
    functions: &[RationalFunction<K>],
    ring: &Ring<K>,
    sources: &[Option<usize>],
) -> Result<Vec<RationalFunction<K>>> {
    let moved = |f: &RationalFunction<K>| {
        RationalFunction::from_coprime(
            f.numerator().relabelled(ring, sources),
            f.denominator().relabelled(ring, sources),
        )
    };
    functions.iter().map(moved).collect()
}
