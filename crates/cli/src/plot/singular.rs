//! The real singular points of an equation.
//!
//! Resultants give the values that each coordinate can have there. A pair of those counts if the equation and its gradient may
//! vanish in a box around it that is far smaller than floats can tell, so none is missed.

use luroth::{Budget, Polynomial, Rational, Result};
use luroth_arith::internal::Route;
use luroth_cad::{Conversion, to_f64};
use luroth_poly::internal::methods::*;
use luroth_poly::internal::real::{AlgebraicPoint, Interval, plane, roots, swapped};

use super::window::Window;

/// The work that one equation gets: some seconds.
const WORK: u64 = 2_000_000_000;
/// The precision of a box, and what is added for each degree against cancellation.
const BITS: u64 = 128;
const BITS_PER_DEGREE: u64 = 16;
/// No window is narrower than 2 to minus this.
const LEAST_WINDOW_BITS: u64 = 176;

/// All that an irreducible `equation` of degree 2 or more has in the window, unless finding them takes too long.
pub(super) fn singular_points(
    equation: &Polynomial,
    window: Window,
    budget: &Budget,
) -> Result<Option<Vec<[f64; 2]>>> {
    let find = || {
        let [across, up] = window.ranges();
        let (columns, rows) =
            (candidates(equation, across, budget)?, candidates(&swapped(equation), up, budget)?);
        let (system, mut points) =
            ([equation.derivative(0), equation.derivative(1), equation.clone()], Vec::new());
        for sides in columns.iter().flat_map(|x| rows.iter().map(move |y| [x.clone(), y.clone()])) {
            let signs = system.iter().map(|f| Ok(Interval::evaluate(f, &sides, budget)?.sign())).try_vec()?;
            if signs.iter().all(|sign| sign.is_none_or(|sign| sign.is_eq())) {
                points.push(
                    sides.map(|side| if side.sign().is_some() { to_f64(&side.bounds()[0]) } else { 0.0 }),
                );
            }
        }
        Ok(Some(points))
    };
    Ok(Route::new("singular points", budget).turn(WORK, find)?.answer())
}

/// Narrow intervals that hold the first coordinate of each singular point with that in the range.
fn candidates(f: &Polynomial, [low, high]: [f64; 2], budget: &Budget) -> Result<Vec<Interval>> {
    let [by_x, by_y] = [0, 1].map(|variable| f.resultant(&f.derivative(variable), 1, budget));
    let eliminant = by_x?.gcd(&by_y?, budget)?.square_free_part(budget)?;

    // Roots are isolated in [0, 1], and ends of few bits keep the coefficients short.
    let step = (high - low).log2().ceil().exp2();
    let (start, length) =
        (Conversion::Exact.apply((low / step).floor() * step)?, Conversion::Exact.apply(2.0 * step)?);
    let side = Polynomial::from_dense(plane(), 0, [start.clone(), length.clone()]);
    let bits = BITS + BITS_PER_DEGREE * u64::from(f.total_degree());
    let narrow = |root| {
        let [share, _] = AlgebraicPoint::on_line(0, root, &0.into()).enclose(bits, budget)?;
        let [low, high]: [Rational; 2] = share.bounds().map(|end| end * &length + &start);
        Ok(Interval::new([&low, &high], bits + LEAST_WINDOW_BITS))
    };
    roots(&eliminant.substitute(&[side, plane().zero()], budget)?, budget)?.into_iter().map(narrow).collect()
}
