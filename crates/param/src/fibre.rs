//! The parameter values that give one point.

use std::fmt;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Rationals, Result, precompiled};
use luroth_groebner::GroebnerBasis;
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use crate::charts::Chart;
use crate::equations::{fibre_equations, solve_off_poles};
use crate::options::proving;
use crate::{Options, Parametrization};

/// All parameter values, over the algebraic closure, at which a [`Parametrization`] is defined and
/// gives one point: none, finitely many, or a curve or more. It is proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fibre<K: CharZero = Rationals> {
    basis: GroebnerBasis<K>,
    count: Option<u64>,
    points: Vec<Vec<K::Element>>,
}

impl<K: CharZero> Parametrization<K> {
    /// The parameter values that give `point`. This needs no inverse, and is right where the inverse's
    /// formulas become 0/0.
    ///
    /// ```
    /// use luroth::Rational;
    ///
    /// let nodal: luroth::Parametrization = "x = t^2 - 1, y = t^3 - t".parse()?;
    /// let node = nodal.fibre(&[Rational::from(0), Rational::from(0)])?;
    /// assert_eq!(node.points(), [[-1], [1]]);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`fibre_with`](Self::fibre_with).
    pub fn fibre(&self, point: &[K::Element]) -> Result<Fibre<K>> {
        self.fibre_with(point, &Options::default())
    }

    /// As [`fibre`](Self::fibre), with a budget.
    ///
    /// # Errors
    /// `InvalidArgument` or `NotInField` unless there is one field element for each coordinate,
    /// `NotApplicable` for a family or if an [angle](Self::angles) is a half turn in the fibre, and those of the budget.
    pub fn fibre_with(&self, point: &[K::Element], options: &Options) -> Result<Fibre<K>> {
        precompiled!(K, Parametrization::<K>::find_fibre as fn(&_, &_, &_) -> _)(self, point, options)
    }

    fn find_fibre(&self, point: &[K::Element], options: &Options) -> Result<Fibre<K>> {
        self.require_member("a fibre")?;
        self.coordinate_ring().require_point(point)?;
        let (budget, ring, proved) = (&options.budget, self.parameter_ring(), &proving(&options.budget));
        let solve = |chart: &Chart<K>| {
            let equations = [fibre_equations(chart.map.functions(), point), chart.inverted.clone()].concat();
            solve_off_poles(ring, &equations, &chart.excluded(budget)?, proved)
        };
        let charts = self.charts(budget)?;
        for chart in &charts[1..] {
            if !solve(chart)?.is_unit() {
                let message =
                    "a half turn gives this point, and there the tangent of the half angle is infinite";
                return Err(Error::new(ErrorKind::NotApplicable, message));
            }
        }
        let basis = solve(&charts[0])?;
        if basis.dimension() != Some(0) {
            return Ok(Fibre { count: basis.is_unit().then_some(0), basis, points: Vec::new() });
        }

        // Seidenberg: with a square-free polynomial in each variable, the ideal is radical.
        let (mut generators, mut points) = (basis.polynomials().to_vec(), vec![Vec::new()]);
        for variable in 0..self.parameter_count() {
            let others: Vec<usize> = (0..self.parameter_count()).filter(|&other| other != variable).collect();
            let eliminant =
                basis.eliminate(&others, proved)?.polynomials()[0].to_ring(ring)?.square_free_part(budget)?;
            points =
                extended_points(&basis, &points, &roots_in_field(&eliminant, variable, budget)?, budget)?;
            generators.push(eliminant);
        }
        let basis = GroebnerBasis::new_with(ring, &generators, proved)?;
        Ok(Fibre { count: Some(basis.degree_with(proved)?), basis, points })
    }
}

/// The roots of a polynomial in one variable that lie in the coefficient field, in order.
fn roots_in_field<K: CharZero>(
    f: &Polynomial<K>,
    variable: usize,
    budget: &Budget,
) -> Result<Vec<K::Element>> {
    let factorization = f.factor(budget)?;
    let linear =
        factorization.factors().iter().map(|(factor, _)| factor).filter(|factor| factor.total_degree() == 1);
    let mut roots: Vec<K::Element> =
        linear.filter_map(|factor| (-&factor.monic().coefficient_in(variable, 0)).as_constant()).collect();
    roots.arrange_by(|a, b| f.field().to_coordinates(a).cmp(&f.field().to_coordinates(b)));
    Ok(roots)
}

/// Each of `starts`, which are values of the first variables, with each of `values` for the next one
/// with which it extends to a zero of `basis`.
fn extended_points<K: CharZero>(
    basis: &GroebnerBasis<K>,
    starts: &[Vec<K::Element>],
    values: &[K::Element],
    budget: &Budget,
) -> Result<Vec<Vec<K::Element>>> {
    let (ring, mut points) = (basis.ring(), Vec::new());
    for (start, value) in starts.iter().flat_map(|start| values.iter().map(move |value| (start, value))) {
        let point = [&start[..], std::slice::from_ref(value)].concat();
        let mut equations = basis.polynomials().to_vec();
        for (variable, value) in point.iter().enumerate() {
            equations.push(ring.variable(variable)?.minus(&ring.scalar(value.clone())));
        }
        if !GroebnerBasis::new_with(ring, &equations, &proving(budget))?.is_unit() {
            points.push(point);
        }
    }
    Ok(points)
}

impl<K: CharZero> Fibre<K> {
    /// Whether the map misses the point.
    pub fn is_empty(&self) -> bool {
        self.basis.is_unit()
    }

    /// 0 for finitely many points, 1 for a curve, and so on; `None` if it is empty.
    pub fn dimension(&self) -> Option<usize> {
        self.basis.dimension()
    }

    /// The number of distinct points over the algebraic closure, if it is finite.
    pub fn count(&self) -> Option<u64> {
        self.count
    }

    /// Those of its finitely many points whose parameters lie in the coefficient field; over Q in
    /// rising order. An infinite fibre lists none.
    pub fn points(&self) -> &[Vec<K::Element>] {
        &self.points
    }

    /// Its equations in the parameters. A finite fibre's ideal is radical. An infinite one is the
    /// set of zeros without those at which a denominator vanishes.
    pub fn basis(&self) -> &GroebnerBasis<K> {
        &self.basis
    }
}

impl<K: CharZero> fmt::Display for Fibre<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return write!(f, "empty");
        }
        let equations: Vec<String> =
            self.basis.polynomials().iter().map(|equation| format!("{equation} = 0")).collect();
        write!(f, "{{{}}}", equations.join(", "))
    }
}
