//! A plane curve from a file: what it traces, and the algebraic curves that it lies on.

use luroth::{Budget, CharZero, Error, ErrorKind, Options, Parametrization, Polynomial, Rational, Result};
use luroth_cad::{Conversion, NurbsCurve, to_f64};
use luroth_param::internal::homogeneous;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::plane;

use super::stretch::Stretch;

/// With more spans than this their zero sets would hide the curve.
pub(super) const MOST_ZERO_SETS: usize = 12;

pub(super) struct PlaneCurve {
    pub(super) name: String,
    pub(super) coordinates: [String; 2],
    pub(super) traced: Vec<Stretch>,
    /// Whether that has square roots among its coefficients, which are rounded.
    pub(super) is_rounded: bool,
    /// The points that it comes arbitrarily near to, and that no parameter gives, real or complex.
    pub(super) missing: Vec<[f64; 2]>,
    /// Where the spans of a NURBS cross, apart from the two ends of a closed one.
    pub(super) crossings: Vec<[f64; 2]>,
    /// One for each span, or none if there are too many.
    pub(super) zero_sets: Vec<ZeroSet>,
}

pub(super) struct ZeroSet {
    /// All of its real points but the isolated ones. A proper parametrization reaches those with real parameters.
    pub(super) branches: Vec<Stretch>,
    pub(super) degree: u64,
    /// In the [`plane`], unless a coefficient is irrational.
    pub(super) equation: Option<Polynomial>,
}

fn not_drawable(why: impl Into<String>) -> Error {
    Error::new(ErrorKind::NotApplicable, why.into())
}

impl PlaneCurve {
    pub(super) fn of_map<K: CharZero>(
        name: String,
        map: &Parametrization<K>,
        budget: &Budget,
    ) -> Result<Self> {
        if !map.constants().is_empty() {
            return Err(not_drawable("a family has no one picture; choose a member with --set"));
        }
        let ([x, y], [_]) = (map.coordinate_ring().variables(), map.parameter_ring().variables()) else {
            return Err(not_drawable(
                "only plane curves of one parameter are drawn from formulas; in space this needs Bézier patches (.bpt), STEP or JSON",
            ));
        };
        let (field, forms) = (map.coordinate_ring().field(), dense_forms(map, budget)?);
        let image = map.image_with(&Options::default().budget(budget.clone()))?;
        let mut missing = Vec::new();
        for end in [0, forms[0].len() - 1] {
            let limit: Option<Vec<_>> =
                forms[..2].iter().map(|form| field.div(&form[end], &forms[2][end])).collect();
            if let Some(limit) = limit
                && image.missing().contains(&limit, budget)?
            {
                missing
                    .push([to_f64(&real_value(field, &limit[0])?), to_f64(&real_value(field, &limit[1])?)]);
            }
        }
        // The variable of a hyperbolic angle is an exponential.
        let start = if map.angles().iter().any(|angle| angle.is_hyperbolic()) { 0 } else { -1 };
        Ok(Self {
            name,
            coordinates: [x.clone(), y.clone()],
            traced: real_stretch(field, &forms)?.continued(start, budget)?,
            is_rounded: field.degree() > 1,
            missing,
            crossings: Vec::new(),
            zero_sets: ZeroSet::of(map, budget)?.into_iter().collect(),
        })
    }

    pub(super) fn of_nurbs(
        name: String,
        curve: &NurbsCurve,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Self> {
        let spans = curve.spans(budget)?.into_iter();
        let maps = spans
            .map(|span| span.with_domain([0, 1].map(Rational::from))?.parametrization(budget))
            .try_vec()?;
        let zero_sets = maps
            .iter()
            .filter(|_| maps.len() <= MOST_ZERO_SETS)
            .filter_map(|map| ZeroSet::of(map, budget).transpose());
        Ok(Self {
            name,
            coordinates: ["x", "y"].map(str::to_owned),
            traced: maps.iter().map(|map| stretch(map, budget)).try_vec()?,
            is_rounded: false,
            missing: Vec::new(),
            crossings: if maps.len() > 1 { own_crossings(curve, tolerance, budget)? } else { Vec::new() },
            zero_sets: zero_sets.try_vec()?,
        })
    }
}

impl ZeroSet {
    /// `None` for a single point.
    fn of<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Option<Self>> {
        if map.functions().iter().all(|f| f.is_constant()) {
            return Ok(None);
        }
        let options = Options::default().budget(budget.clone());
        let without_angles =
            Parametrization::new(map.coordinate_ring().variables(), map.functions().to_vec())?;
        let proper = without_angles.proper_reparam_with(&options)?;
        let ideal = proper.parametrization().implicit_ideal_with(&options)?;
        let rational_term = |(monomial, coefficient): (&[u32], _)| {
            Some(([monomial[0], monomial[1]], rational_value(map.coordinate_ring().field(), coefficient)?))
        };
        let terms: Option<Vec<_>> = ideal.generators()[0].terms().map(rational_term).collect();
        Ok(Some(Self {
            branches: stretch(proper.parametrization(), budget)?.continued(-1, budget)?,
            degree: ideal.degree(),
            equation: terms.map(|terms| plane().polynomial(terms)).transpose()?,
        }))
    }
}

fn own_crossings(curve: &NurbsCurve, tolerance: f64, budget: &Budget) -> Result<Vec<[f64; 2]>> {
    let (meetings, ends) = (curve.self_intersections(tolerance, budget)?, curve.knots().domain().map(to_f64));
    let inner =
        meetings.crossings().iter().filter(|crossing| [crossing.first(), crossing.second()[0]] != ends);
    Ok(inner.map(|crossing| [crossing.point()[0], crossing.point()[1]]).collect())
}

/// The coefficients of X, Y and W, equally many of each.
fn dense_forms<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Vec<Vec<K::Element>>> {
    let mut forms =
        homogeneous(map.functions(), budget)?.iter().map(|form| form.to_dense(0, budget)).try_vec()?;
    let length = forms.iter().map(Vec::len).max().unwrap_or(1);
    if length > luroth_cad::MAX_DEGREE + 1 {
        return Err(Error::new(
            ErrorKind::TooLarge,
            format!("curves are drawn up to degree {}", luroth_cad::MAX_DEGREE),
        ));
    }
    forms.iter_mut().for_each(|form| form.resize(length, map.coordinate_ring().field().zero()));
    Ok(forms)
}

fn stretch<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Stretch> {
    real_stretch(map.coordinate_ring().field(), &dense_forms(map, budget)?)
}

fn real_stretch<K: CharZero>(field: &K, exact_forms: &[Vec<K::Element>]) -> Result<Stretch> {
    let mut forms: [Vec<Rational>; 3] = Default::default();
    for (real, exact) in forms.iter_mut().zip(exact_forms) {
        *real = exact.iter().map(|c| real_value(field, c)).try_vec()?;
    }
    Ok(Stretch::new(&forms))
}

fn rational_value<K: CharZero>(field: &K, value: &K::Element) -> Option<Rational> {
    let coordinates = field.to_coordinates(value);
    coordinates[1..].iter().all(|c| *c == 0).then(|| coordinates[0].clone())
}

/// With each square root rounded.
fn real_value<K: CharZero>(field: &K, value: &K::Element) -> Result<Rational> {
    let coordinates = field.to_coordinates(value);
    let Some(field) = field.as_number_field() else { return Ok(coordinates[0].clone()) };
    let summand = |(factor, symbol): (Rational, String)| {
        if symbol.is_empty() {
            return Ok(factor);
        }
        let radicand =
            symbol.strip_prefix("sqrt(").and_then(|rest| rest.strip_suffix(')')?.parse::<f64>().ok());
        match radicand.filter(|&radicand| radicand > 0.0) {
            Some(radicand) => Ok(factor * Conversion::Exact.apply(radicand.sqrt())?),
            None => Err(not_drawable(format!("`{symbol}` has no one real value"))),
        }
    };
    field.summands(&field.with_coordinates(coordinates.iter().cloned())).into_iter().map(summand).sum()
}
