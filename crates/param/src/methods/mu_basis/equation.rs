//! The implicit equation from a μ-basis, by univariate resultants (section 5).
//!
//! For a surface this is theorem 7 and remark 4, run line by line modulo primes and in random
//! coordinates. Those meet the theorem's conditions, and with the roots that all lines share left out
//! of S and T, no extraneous factor arises. The result is checked exactly.

use luroth_arith::internal::{Guarantee, Lanes, Lift, Packed, Random, Route, seed_of};
use luroth_arith::{Arithmetic, Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use super::basis;
use crate::Parametrization;
use crate::modular::bivariate::{Bivariate, Bivariates};
use crate::modular::chart::Chart;
use crate::modular::interpolation::Axis;
use crate::modular::jacobian::Jacobian;
use crate::modular::sampling::{radical, radical_without};
use crate::proof::equation::is_equation;
use crate::proof::outer_product::{Row, dot};

pub(crate) fn equation<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Polynomial<K>> {
    let dimension = map.parameter_count();
    super::require_one_or_two_parameters(map)?;
    if map.functions().len() != dimension + 1 || Jacobian::new(map.functions(), budget)?.rank() != dimension {
        return Err(Error::new(
            ErrorKind::NotApplicable,
            "a μ-basis implicitizes only plane curves, and surfaces in 3-space with independent parameters",
        ));
    }
    let rows = basis(map, budget)?;
    if dimension == 1 {
        return Route::new("μ-basis: resultant of the moving lines", budget)
            .run(|| of_curve(map, &rows, budget));
    }
    let equation = Route::new("μ-basis: equation by theorem 7", budget)
        .run_or_decline(|| of_surface(map, &rows, budget))?;
    equation.ok_or_else(|| Error::new(ErrorKind::Internal, "the μ-basis gave no equation"))
}

/// The resultant of the two moving lines is the equation to the power of the map's degree.
fn of_curve<K: CharZero>(
    map: &Parametrization<K>,
    rows: &[Row<K>],
    budget: &Budget,
) -> Result<Polynomial<K>> {
    let ring = map.graph_ring()?;
    let point = [ring.variable(1)?, ring.variable(2)?, ring.one()];
    let line = |row: &Row<K>| dot(&row.iter().map(|entry| entry.to_ring(&ring)).try_vec()?, &point, budget);
    line(&rows[0])?
        .resultant(&line(&rows[1])?, 0, budget)?
        .to_ring(map.coordinate_ring())?
        .square_free_part(budget)
}

fn of_surface<K: CharZero>(
    map: &Parametrization<K>,
    rows: &[Row<K>],
    budget: &Budget,
) -> Result<Option<Polynomial<K>>> {
    let mut lift = Lift::new(map.field(), seed_of(map), budget)?;
    let lanes = lift.next_lanes()?;
    let (planes, mut random) = (Planes::new(&lanes, rows, budget)?, Random::new(0));
    let Some(power) = planes.power_on_line(&planes.random_line(&mut random), &mut random)? else {
        return Ok(None);
    };
    let power_degree = power.len() as u32 - 1;
    let degree = radical(&planes.ring.univariates, power)?.len() as u32 - 1;
    let Some(chart) = Chart::new(3, degree, f64::from(power_degree).powi(6), budget)?.filter(|_| degree > 0)
    else {
        return Ok(None);
    };

    let image = |lanes: &Lanes| {
        let planes = Planes::new(lanes, rows, budget)?;
        let axes = chart.axes(lanes, 0, &mut Random::new(lanes.root(0) + 1), budget)?;
        let on_line = |random: &mut Random, line: &[Packed]| planes.power_on_line(line, random);
        let in_chart =
            chart.line_by_line(lanes, &axes, power_degree / degree, || Random::new(2), on_line, budget)?;
        in_chart.map(|values| chart.to_affine(lanes, values, &planes.centre, budget)).transpose()
    };
    let equation = chart
        .lift_all(lift, map.coordinate_ring(), 1, Guarantee::Probable, image, budget)?
        .swap_remove(0)
        .normalized();
    Ok(is_equation(&equation, map.functions(), budget)?.then_some(equation))
}

/// Three moving planes modulo primes, in coordinates whose origin is a random centre.
struct Planes<'a> {
    ring: Bivariates<'a>,
    centre: Vec<Packed>,
    rows: Vec<Vec<Bivariate>>,
    /// The values of each parameter that the fibres of all lines share.
    constant_roots: Eliminants,
}

/// A moving plane on a line, whose variable is the paper's x₃.
struct PlaneOnLine {
    constant: Bivariate,
    slope: Bivariate,
}

/// The paper's S₁₂ and T₁₂, each without repeated roots.
struct Eliminants {
    in_first: Vec<Packed>,
    in_second: Vec<Packed>,
}

impl<'a> Planes<'a> {
    fn new<K: CharZero>(lanes: &'a Lanes, basis: &[Row<K>], budget: &'a Budget) -> Result<Self> {
        let (ring, mut random) = (Bivariates::new(lanes, budget), lanes.sampler());
        let centre: Vec<Packed> = (0..3).map(|_| lanes.random(&mut random)).collect();
        let moved = |row: &Row<K>| {
            let mut row = row.iter().map(|entry| ring.reduce(entry)).try_vec()?;
            row[3] = ring.combination(row.iter().zip(centre.iter().chain([&Packed::ONE]).copied()));
            Ok(row)
        };
        let rows = basis.iter().map(moved).try_vec()?;
        let constant_roots = Eliminants { in_first: vec![Packed::ONE], in_second: vec![Packed::ONE] };
        let mut planes = Self { ring, centre, rows, constant_roots };

        let mut sample = || planes.eliminants(&planes.on_line(&planes.random_line(&mut random)), &mut random);
        if let (Some(one), Some(other)) = (sample()?, sample()?) {
            let gcd = |a, b| planes.ring.univariates.gcd(a, b);
            planes.constant_roots = Eliminants {
                in_first: gcd(one.in_first, other.in_first)?,
                in_second: gcd(one.in_second, other.in_second)?,
            };
        }
        Ok(planes)
    }

    fn random_line(&self, random: &mut Random) -> [Packed; 2] {
        [(); 2].map(|()| self.ring.lanes.random(random))
    }

    fn on_line(&self, line: &[Packed]) -> Vec<PlaneOnLine> {
        let restricted = |row: &Vec<Bivariate>| PlaneOnLine {
            constant: self.ring.combination(row.iter().zip([Packed::ONE, line[0], line[1]])),
            slope: row[3].clone(),
        };
        self.rows.iter().map(restricted).collect()
    }

    fn random_plane(&self, planes: &[PlaneOnLine], random: &mut Random) -> PlaneOnLine {
        let weights: Vec<Packed> = planes.iter().map(|_| self.ring.lanes.random(random)).collect();
        let weighted = || planes.iter().zip(weights.iter().copied());
        PlaneOnLine {
            constant: self.ring.combination(weighted().map(|(plane, weight)| (&plane.constant, weight))),
            slope: self.ring.combination(weighted().map(|(plane, weight)| (&plane.slope, weight))),
        }
    }

    /// S₁₂ and T₁₂ for two random bases, of which only the common roots are kept.
    fn eliminants(&self, planes: &[PlaneOnLine], random: &mut Random) -> Result<Option<Eliminants>> {
        let mut curve = || {
            without_line_variable(
                &self.ring,
                &self.random_plane(planes, random),
                &self.random_plane(planes, random),
            )
        };
        let pairs = [[curve()?, curve()?], [curve()?, curve()?]];
        let transposed =
            pairs.each_ref().map(|pair| pair.each_ref().map(|curve| self.ring.transposed(curve)));
        let in_first = moving_roots(&self.ring, &transposed, &self.constant_roots.in_first, random)?;
        let in_second = moving_roots(&self.ring, &pairs, &self.constant_roots.in_second, random)?;
        Ok(in_first.zip(in_second).map(|(in_first, in_second)| Eliminants { in_first, in_second }))
    }

    /// The equation on a line, to the power of the map's degree. It is the content in Z and W of
    /// Res(T, Res(S, H)), and so the gcd of its values for two random H.
    fn power_on_line(&self, line: &[Packed], random: &mut Random) -> Result<Option<Vec<Packed>>> {
        let planes = self.on_line(line);
        let Some(eliminants) = self.eliminants(&planes, random)? else { return Ok(None) };
        let mut content = Vec::new();
        for _ in 0..2 {
            let Some(value) =
                iterated_resultant(&self.ring, &eliminants, &self.random_plane(&planes, random), random)?
            else {
                return Ok(None);
            };
            content = self.ring.univariates.gcd(value, content)?;
        }
        Ok(Some(content).filter(|content| !content.is_empty()))
    }
}

/// G₁ or G₂: the combination of two planes in which the line's variable cancels.
fn without_line_variable(ring: &Bivariates<'_>, p: &PlaneOnLine, r: &PlaneOnLine) -> Result<Bivariate> {
    let (first, second) = (ring.product(&p.constant, &r.slope)?, ring.product(&r.constant, &p.slope)?);
    Ok(ring.combination([(&first, Packed::ONE), (&second, ring.lanes.integer(-1))]))
}

/// The values of the inner variable at which the curves of each pair meet, but for the `constant` ones.
fn moving_roots(
    ring: &Bivariates<'_>,
    pairs: &[[Bivariate; 2]],
    constant: &[Packed],
    random: &mut Random,
) -> Result<Option<Vec<Packed>>> {
    let (axis, mut common) = (ring.axis_for(&pairs[0][0], &pairs[0][1], random)?, Vec::new());
    for [f, g] in pairs {
        let Some(resultant) = ring.resultant(f, g, &axis)?.filter(|f| !f.is_empty()) else { return Ok(None) };
        common = ring.univariates.gcd(resultant, common)?;
    }
    radical_without(&ring.univariates, common, constant).map(Some)
}

/// Res(T, Res(S, H)) as a polynomial in the line's variable.
fn iterated_resultant(
    ring: &Bivariates<'_>,
    Eliminants { in_first, in_second }: &Eliminants,
    h: &PlaneOnLine,
    random: &mut Random,
) -> Result<Option<Vec<Packed>>> {
    let lanes = ring.lanes;
    let s: Bivariate = in_first.iter().map(|&c| ring.univariates.trimmed(vec![c])).collect();
    let degree = (in_first.len() - 1) * (in_second.len() - 1);
    let along_line = Axis::new(lanes, lanes.random(random), degree as u32, ring.budget)?;
    let h_at = |node: &Packed| ring.combination([(&h.constant, Packed::ONE), (&h.slope, *node)]);
    let axis = ring.axis_for(&s, &h_at(&along_line.nodes[0]), random)?;
    let mut values = Vec::new();
    for node in &along_line.nodes {
        let Some(mut k) = ring.resultant(&s, &h_at(node), &axis)?.filter(|k| !k.is_empty()) else {
            return Ok(None);
        };
        values.push(lanes.resultant_and_gcd(&mut in_second.clone(), &mut k).0);
    }
    let Some(mut values) = lanes.divide_all(&values) else { return Ok(None) };
    along_line.interpolate(&mut values);
    Ok(Some(ring.univariates.trimmed(values)))
}

#[cfg(test)]
mod tests {
    use luroth_arith::Rationals;

    use super::super::examples::{Example, assert_is, quintic};
    use super::*;
    use crate::testing::equation;

    /// On the line x = 3, y = 5 of example 5, in the paper's own coordinates and basis.
    #[test]
    fn theorem_7_gives_the_printed_eliminants_and_equation() {
        let (Example { map, rows }, budget) = (quintic(1, 1), Budget::default());
        let lanes = Lanes::for_bounds(&Rationals, &budget).unwrap();
        let (ring, mut random) = (Bivariates::new(&lanes, &budget), lanes.sampler());
        let planes_at = |x: i64, y: i64| {
            let plane = |row: &Row<Rationals>| {
                let row: Vec<_> = row.iter().map(|entry| ring.reduce(entry).unwrap()).collect();
                let constant = ring.combination(row.iter().zip([x, y, 0, 1].map(|c| lanes.integer(c))));
                PlaneOnLine { constant, slope: row[2].clone() }
            };
            rows.iter().map(plane).collect::<Vec<_>>()
        };
        let mut eliminant = |orient: &dyn Fn(&Bivariate) -> Bivariate| {
            let mut roots = |x, y, constant: &[Packed]| {
                let planes = planes_at(x, y);
                let g =
                    [0, 1].map(|i| orient(&without_line_variable(&ring, &planes[i], &planes[2]).unwrap()));
                moving_roots(&ring, &[g], constant, &mut random).unwrap().unwrap()
            };
            let elsewhere = roots(1234, 5678, &[Packed::ONE]);
            roots(3, 5, &elsewhere)
        };
        let (in_first, in_second) = (eliminant(&|g| ring.transposed(g)), eliminant(&Clone::clone));
        let on_line = |text: &str| text.replace('x', "(3)").replace('y', "(5)").replace('z', "t");
        let printed_s = "x + 2*x^2 + x^3 - t*(1 + 5*x + 9*x^2 + 7*x^3 + 2*x^4) \
            + t^2*(2 + 7*x + 14*x^2 + 16*x^3 + 8*x^4 + x^5 + y^2*(1 + x - x^2 - x^3)) \
            + t^3*(1 + x - 6*x^2 - 14*x^3 - 11*x^4 - 3*x^5 + 4*y^2*(-1 - x + x^2 + x^3)) \
            + t^4*(-2 - 5*x - 4*x^2 + 2*x^3 + 6*x^4 + 3*x^5 + 4*y^2*(1 + x - x^2 - x^3)) \
            + t^5*(-1 - x + 2*x^2 + 2*x^3 - x^4 - x^5)";
        let printed_t = "(1 - 2*x + x^2)*t^5 + 2*y*(x - 1)*t^4 + (1 + 4*x - x^2)*t^3 + y*(1 - 3*x)*t^2 - (1 + 2*x)*t + x*y";
        assert_is(&ring, &in_first, &on_line(printed_s));
        assert_is(&ring, &in_second, &on_line(printed_t));

        let printed_f = "-1 - 46*x^2*y*z + 38*x*y*z^2 - 8*x*y*z + 4*y^2*x^2*z - 12*y^2*x*z + 10*x^3*y*z + x^2*y*z^2 \
            - 10*x*y*z^3 + 4*x*y^2*z^2 - 10*y*z^3 + 8*y^2*z^2 - 4*y^2*z + 5*y*z^2 - 5*x^4*y + 19*x^3*y - 4*y^2*z^3 \
            + 4*y*z^4 + 2*x^2*y - 2*z^2*x^3 + 47*z^2*x^2 - 12*x^4*z + 14*x*z^2 + 11*x^2*z^3 - 6*x*z^4 - 32*x*z^3 \
            - 22*z*x^3 - 12*z*x^2 + 4*z*x - 4*x^3*y^2 + 4*x^2*y^2 + 4*x*y^2 - x*y + 7*z^4 - 5*z^3 - 5*z^2 + 8*x^5 \
            + 2*x^2 + 2*x^3 + z^5 + 3*z - 2*x + y";
        let (eliminants, planes) = (Eliminants { in_first, in_second }, planes_at(3, 5));
        let [a, b] =
            [0, 1].map(|i| iterated_resultant(&ring, &eliminants, &planes[i], &mut random).unwrap().unwrap());
        assert_is(&ring, &ring.univariates.gcd(a, b).unwrap(), &on_line(printed_f));
        assert_eq!(of_surface(&map, &rows, &budget), Ok(Some(equation(&map, printed_f).normalized())));
    }

    #[test]
    fn the_equation_of_another_surface_is_refused() {
        let other = super::super::examples::first();
        assert_eq!(of_surface(&quintic(1, 1).map, &other.rows, &Budget::default()), Ok(None));
    }
}
