//! The parametrization type.

use luroth_arith::internal::common_denominator;
use luroth_arith::{Budget, CharZero, Error, ErrorKind, Rationals, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Angle, Polynomial, RationalFunction, Ring};

/// Coordinates x₁ = P₁/Q₁, …, xₙ = Pₙ/Qₙ as rational functions, in lowest terms, of any number of
/// parameters.
///
/// The coefficients are rational unless the type says `Parametrization<NumberField>`. It prints as
/// text that reads back. It may have [symbolic constants](Self::with_constants), and its text may have
/// [circular and hyperbolic functions](Self::angles).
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
    /// How many variables at the end of both rings are constants. The algorithms see none: they get the total map.
    constants: usize,
    /// By rising variable.
    angles: Vec<Angle>,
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
        Ok(Self { coordinates, functions, constants: 0, angles: Vec::new() })
    }

    /// The family in which the last `count` variables of the functions' ring are constants.
    ///
    /// Its results are those of its general member. Each has a [`Condition`](crate::Condition) under which it is proved
    /// for a member, and can be specialized. The constants are also the last variables of the coordinate ring.
    ///
    /// ```
    /// use luroth::{Parametrization, Ring};
    ///
    /// let ring = Ring::rational(["t", "p"])?;
    /// let functions = vec![ring.parse_fraction("2*p*t")?, ring.parse_fraction("p*t^2")?];
    /// let parabolas = Parametrization::with_constants(["x", "y"], functions, 1)?;
    /// assert_eq!(parabolas, "x(t) = 2*p*t, y(t) = p*t^2".parse()?);
    /// assert_eq!(parabolas.implicit_ideal()?.to_string(), "(x^2 - 4*y*p)");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `InvalidArgument` if the ring has fewer variables, and as for [`new`](Self::new).
    pub fn with_constants(
        names: impl IntoIterator<Item = impl Into<String>>,
        functions: Vec<RationalFunction<K>>,
        count: usize,
    ) -> Result<Self> {
        let mut map = Self::new(names, functions)?;
        let variables = map.parameter_ring().variables();
        let first = variables.len().checked_sub(count).ok_or_else(|| {
            Error::new(
                ErrorKind::InvalidArgument,
                format!("{count} constants among {} variables", variables.len()),
            )
        })?;
        if count > 0 {
            map.coordinates = map
                .coordinates
                .with_variables(map.coordinates.variables().iter().chain(&variables[first..]))?;
        }
        Ok(Self { constants: count, ..map })
    }

    /// The same, where these variables stand for functions of angles.
    pub(crate) fn with_angles(self, angles: Vec<Angle>) -> Self {
        Self { angles, ..self }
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
        Self::new(names, functions.try_vec()?)
    }

    /// The polynomials in the parameters, and then in any constants.
    pub fn parameter_ring(&self) -> &Ring<K> {
        self.functions[0].ring()
    }

    /// The polynomials in the coordinates, and then in any constants, in grevlex order.
    pub fn coordinate_ring(&self) -> &Ring<K> {
        &self.coordinates
    }

    /// The names of the symbolic constants.
    pub fn constants(&self) -> &[String] {
        &self.coordinates.variables()[self.functions.len()..]
    }

    /// The variables of the parameter ring that stand for functions of angles.
    ///
    /// Text with `cos(t)` and the like is read as a rational map in `t_tan`, the tangent of the half angle, and text with
    /// `cosh(t)` or `exp(t)` as one in `t_exp`. Calls that take or give values of parameters mean those.
    ///
    /// ```
    /// let eight: luroth::Parametrization = "x = cos t, y = sin 2t".parse()?;
    /// assert_eq!(eight.angles()[0].to_string(), "tan(t/2)");
    /// assert_eq!(eight.inversion_map()?.to_string(), "cos(t) = x\nsin(t) = y/(2*x)");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    pub fn angles(&self) -> &[Angle] {
        &self.angles
    }

    pub(crate) fn parameter_names(&self) -> &[String] {
        &self.parameter_ring().variables()[..self.parameter_count()]
    }

    pub(crate) fn coordinate_names(&self) -> &[String] {
        &self.coordinates.variables()[..self.functions.len()]
    }

    /// The polynomials in the parameters and then the coordinates.
    pub(crate) fn graph_ring(&self) -> Result<Ring<K>> {
        self.coordinates.with_variables(self.parameter_names().iter().chain(self.coordinates.variables()))
    }

    /// Qᵢxᵢ − Pᵢ for each coordinate, in a ring that has the parameters and ends with the coordinates.
    pub(crate) fn graph_equations(&self, ring: &Ring<K>) -> Result<Vec<Polynomial<K>>> {
        let equation = |(f, x): (&RationalFunction<K>, usize)| {
            Ok(f.denominator().to_ring(ring)?.shifted(x, 1)?.minus(&f.numerator().to_ring(ring)?))
        };
        self.functions
            .iter()
            .zip(ring.variables().len() - self.coordinates.variables().len()..)
            .map(equation)
            .collect()
    }

    /// The value of each coordinate.
    pub fn functions(&self) -> &[RationalFunction<K>] {
        &self.functions
    }

    /// The point that belongs to these parameter values.
    ///
    /// # Errors
    /// `DivisionByZero` where a denominator vanishes, and `InvalidArgument` or `NotInField` unless
    /// there is one field element for each parameter and constant.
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
        self.parameter_ring().variables().len() - self.constants
    }

    /// The same coordinates with other values, of any one ring.
    pub(crate) fn with_functions(&self, functions: Vec<RationalFunction<K>>) -> Result<Self> {
        Self::new(self.coordinate_names(), functions)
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
        let values = (0..self.parameter_count()).map(value).try_vec()?;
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
    let mut all = functions.iter().map(raise).try_vec()?;
    all.push(common);
    let field = functions[0].ring().field();
    let scale = common_denominator(field, all.iter().flat_map(Polynomial::coefficients));
    if scale != 1u32 {
        let scale = field.rational(scale.into());
        all.iter_mut().for_each(|f| *f = f.scaled(&scale));
    }
    Ok(all)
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
