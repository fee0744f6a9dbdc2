//! The limits of a surface where its parameters leave their domain.
//!
//! Blowing up the base points of the projective plane of parameters gives a complete surface on which the map has a value
//! everywhere, so that it maps onto the whole variety. What the domain lacks of it is a few lines: the one at infinity, the
//! gaps of the angles, and one for each blown-up point. Poles map to infinity. So all that is missed lies in the images of
//! those lines.

use luroth_arith::{Budget, CharZero, Result};
use luroth_groebner::GroebnerBasis;
use luroth_groebner::internal::from_reduced;
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Polynomial, RationalFunction, Ring};

use super::holes::distinct;
use super::points::{image_of_zeros, moved, points};
use crate::charts::Chart;
use crate::options::proving;
use crate::{Options, Parametrization};

/// The map in local parameters u and v. The other variables of its lex ring are algebraic numbers.
#[derive(Clone)]
struct Germ<K: CharZero> {
    /// Coprime and reduced, with the denominator last.
    forms: Vec<Polynomial<K>>,
    /// The maximal ideal of the numbers.
    numbers: GroebnerBasis<K>,
    /// The equation of the curve of parameters that is followed, or 1.
    path: Polynomial<K>,
}

enum Part<K: CharZero> {
    /// The line u = 0, but for its point at infinity.
    Line(Germ<K>),
    /// The point u = v = 0, which may be a base point.
    Origin(Germ<K>),
}

/// The prime ideals of curves and points that hold all limits, each once. With a `path`, they are points that hold the limits along
/// that curve.
pub(super) fn limits<K: CharZero>(
    chart: &Chart<K>,
    path: Option<&Polynomial<K>>,
    budget: &Budget,
) -> Result<Vec<GroebnerBasis<K>>> {
    let (map, ring) = (&chart.map, chart.map.parameter_ring().with_order(MonomialOrder::Lex)?);
    let forms = moved(&map.homogeneous(budget)?, &ring)?;
    let plane = Germ {
        forms,
        numbers: from_reduced(&ring, Vec::new(), true),
        path: path.map_or(Ok(ring.one()), |path| path.to_ring(&ring))?,
    };

    let mut pending = vec![
        Part::Line(plane.transformed(|[i, j], [_, degree]| [degree - i - j, j])?),
        Part::Origin(plane.transformed(|[i, j], [_, degree]| [i, degree - i - j])?),
    ];
    pending.extend(plane.at_zeros(&plane.forms, map, budget)?);
    for gap in &chart.gaps {
        let variable = usize::from(gap.degree_in(0) == 0);
        let turned = plane.transformed(|[i, j], _| if variable == 0 { [i, j] } else { [j, i] })?;
        for factor in gap.factor(budget)?.into_distinct() {
            pending.push(Part::Line(turned.centred(
                &[factor.relabelled(&ring, &[Some(variable), None])],
                map,
                budget,
            )?));
        }
    }

    let mut limits = Vec::new();
    while let Some(part) = pending.pop() {
        budget.check()?;
        match part {
            Part::Origin(germ) if degrees(&germ.forms)[0] == 0 => {
                let at_origin: Vec<_> =
                    germ.forms.iter().map(|f| f.coefficient_in(0, 0).coefficient_in(1, 0)).collect();
                if germ.path.coefficient_in(0, 0).coefficient_in(1, 0).is_zero() {
                    limits.extend(germ.image_of_line(&at_origin, None, map, budget)?);
                }
            }
            Part::Origin(germ) => {
                pending.push(Part::Line(germ.transformed(|[i, j], [order, _]| [i + j - order, j])?));
                pending.push(Part::Origin(germ.transformed(|[i, j], [order, _]| [i, i + j - order])?));
            }
            Part::Line(germ) => {
                let mut on_line: Vec<_> = germ.forms.iter().map(|f| f.coefficient_in(0, 0)).collect();
                let crossings = path.map(|_| germ.path.coefficient_in(0, 0));
                limits.extend(germ.image_of_line(&on_line, crossings, map, budget)?);
                on_line.push(germ.ring().variable(0)?);
                pending.extend(germ.at_zeros(&on_line, map, budget)?);
            }
        }
    }
    Ok(distinct(limits))
}

/// The least and the greatest degree in u and v of a term.
fn degrees<K: CharZero>(all: &[Polynomial<K>]) -> [u32; 2] {
    let degrees = || all.iter().flat_map(Polynomial::monomials).map(|monomial| monomial[0] + monomial[1]);
    [degrees().min(), degrees().max()].map(Option::unwrap_or_default)
}

impl<K: CharZero> Germ<K> {
    fn ring(&self) -> &Ring<K> {
        self.numbers.ring()
    }

    /// With other exponents in place of those of uⁱvʲ, which may depend on the [`degrees`] of the forms, or of the path.
    fn transformed(&self, exponents: impl Fn([u32; 2], [u32; 2]) -> [u32; 2]) -> Result<Self> {
        let changed = |f: &Polynomial<K>, degrees: [u32; 2]| {
            let monomial = |old: &[u32]| [&exponents([old[0], old[1]], degrees), &old[2..]].concat();
            self.ring().polynomial(f.terms().map(|(old, c)| (monomial(old), c.clone())))
        };
        let [of_forms, of_path] = [&self.forms, std::slice::from_ref(&self.path)].map(degrees);
        let forms = self.forms.iter().map(|f| changed(f, of_forms)).try_vec()?;
        Ok(Self { forms, numbers: self.numbers.clone(), path: changed(&self.path, of_path)? })
    }

    /// The germs at finitely many zeros.
    fn at_zeros(
        &self,
        equations: &[Polynomial<K>],
        map: &Parametrization<K>,
        budget: &Budget,
    ) -> Result<Vec<Part<K>>> {
        let zeros = points(self.ring(), &[equations, self.numbers.polynomials()].concat(), &[], budget)?;
        zeros
            .components()
            .iter()
            .map(|point| self.centred(point.polynomials(), map, budget).map(Part::Origin))
            .collect()
    }

    /// With the origin moved to a zero of `chain`, which is a lex basis for the numbers and for u, or for u and v.
    fn centred(&self, chain: &[Polynomial<K>], map: &Parametrization<K>, budget: &Budget) -> Result<Self> {
        let (old, taken) = (self.ring().variables(), map.coordinate_ring());
        let mut names = old.to_vec();
        for position in [2, 3] {
            names.insert(position, taken.fresh_name("number", &names));
        }
        let wide = Ring::new(map.field().clone(), &names, MonomialOrder::Lex)?;
        let sources: Vec<_> = [None, None].into_iter().chain((0..old.len()).map(Some)).collect();
        let numbers =
            from_reduced(&wide, chain.iter().map(|f| f.relabelled(&wide, &sources)).collect(), true);
        let is_number = |variable: usize| numbers.polynomials().iter().any(|f| f.monomial(0)[variable] > 0);
        let value = |index: usize| match index {
            0 | 1 if is_number(index + 2) => {
                Ok(wide.variable(index)?.plus(numbers.normal_form(&wide.variable(index + 2)?, budget)?))
            }
            0 | 1 => wide.variable(index),
            _ => wide.variable(index + 2),
        };
        let values = (0..old.len()).map(value).try_vec()?;

        // A number with a linear equation is in no normal form, and needs no variable.
        let irrational: Vec<_> =
            numbers.polynomials().iter().filter(|f| f.monomial(0).iter().sum::<u32>() > 1).collect();
        let is_kept =
            |&variable: &usize| variable < 2 || irrational.iter().any(|f| f.monomial(0)[variable] > 0);
        let ring = Ring::new(
            map.field().clone(),
            (0..names.len()).filter(is_kept).map(|variable| &names[variable]),
            MonomialOrder::Lex,
        )?;
        let shifted =
            |f: &Polynomial<K>| numbers.normal_form(&f.substitute(&values, budget)?, budget)?.to_ring(&ring);
        Ok(Self {
            forms: self.forms.iter().map(shifted).try_vec()?,
            path: shifted(&self.path)?,
            numbers: from_reduced(&ring, irrational.iter().map(|f| f.to_ring(&ring)).try_vec()?, true),
        })
    }

    /// The finite image of a line on which the map has these `forms`, or only that of the roots of `crossings` on it.
    fn image_of_line(
        &self,
        forms: &[Polynomial<K>],
        crossings: Option<Polynomial<K>>,
        map: &Parametrization<K>,
        budget: &Budget,
    ) -> Result<Vec<GroebnerBasis<K>>> {
        let Some((bottom, tops)) = forms.split_last().filter(|(bottom, _)| !bottom.is_zero()) else {
            return Ok(Vec::new());
        };
        let own = self.ring().with_variables(&self.ring().variables()[1..])?;
        let function =
            |top: &Polynomial<K>| RationalFunction::new(top.to_ring(&own)?, bottom.to_ring(&own)?, budget);
        let curve = map.with_functions(tops.iter().map(function).try_vec()?)?;
        if let Some(crossings) = crossings {
            return image_of_zeros(
                &curve,
                &[self.numbers.polynomials(), &[crossings]].concat(),
                bottom,
                budget,
            );
        } else if self.numbers.polynomials().is_empty() {
            return Ok(vec![
                curve.implicit_ideal_with(&Options::default().budget(budget.clone()))?.basis().clone(),
            ]);
        }
        // The variable u is free to invert the denominator.
        let ring = own.with_variables(self.ring().variables().iter().chain(map.coordinate_names()))?;
        let mut generators = curve.graph_equations(&ring)?;
        generators.push(bottom.to_ring(&ring)?.shifted(0, 1)?.minus(&ring.one()));
        generators.extend(moved(self.numbers.polynomials(), &ring)?);
        let eliminated: Vec<_> = (0..self.ring().variables().len()).collect();
        Ok(vec![GroebnerBasis::eliminating(&ring, &generators, &eliminated, &proving(budget))?])
    }
}
