//! The polynomials S and T of theorems 3 and 4, and the fibre, at random points modulo primes.
//!
//! S and T can have extraneous roots, where the planes meet at an infinite value of the other parameter.
//! So the fibre is those pairs of roots at which the planes vanish (remark 2). A curve has only T, which is
//! the gcd of its moving lines.

use luroth_arith::internal::{Lanes, Packed, Random, Reservation};
use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::Polynomial;
use luroth_poly::internal::methods::*;

use crate::modular::bivariate::{Bivariate, Bivariates, TriangularSet};
use crate::modular::interpolation::Axis;
use crate::modular::sampling::{Sample, radical_without};
use crate::proof::outer_product::Row;

/// The fibres of random points of the image, computed as they are needed.
pub(super) struct Fibres<'a, K: CharZero> {
    pub(super) ring: Bivariates<'a>,
    forms: &'a [Polynomial<K>],
    rows: Vec<Vec<Bivariate>>,
    s: Eliminant<'a>,
    t: Eliminant<'a>,
    random: Random,
    known: Vec<Fibre>,
    memory: Reservation,
}

/// The fibre of one point, as a monic relation for the last parameter and one for the first.
pub(super) struct Fibre {
    pub(super) point: Vec<Packed>,
    /// Of the first parameter and of the last, each in its own relation.
    degrees: [usize; 2],
    /// The lower coefficients of each relation, in the order of [`exponents_of`](Self::exponents_of).
    pub(super) coefficients: [Vec<Packed>; 2],
}

/// What S or T has in common at all points.
struct Eliminant<'a> {
    /// The nodes for its resultants, once their degree is known.
    axis: Option<Axis<'a>>,
    /// Taking the primitive part in the coordinates removes these.
    constant_roots: Vec<Packed>,
}

impl Fibre {
    fn new(point: Vec<Packed>, TriangularSet { mut base, mut above }: TriangularSet) -> Self {
        base.pop();
        above.pop();
        above.iter_mut().for_each(|coefficient| coefficient.resize(base.len(), Packed::ZERO));
        Self { point, degrees: [above.len(), base.len()], coefficients: [base, above.concat()] }
    }

    /// The number of its points.
    pub(super) fn size(&self) -> u64 {
        self.degrees.iter().map(|&degree| degree as u64).product()
    }

    /// The exponents of the first and the last parameter that belong to a coefficient.
    pub(super) fn exponents_of(&self, index: usize) -> [usize; 2] {
        [index / self.degrees[1], index % self.degrees[1]]
    }

    pub(super) fn leading_exponents(&self, relation: usize) -> [usize; 2] {
        [[0, self.degrees[1]], [self.degrees[0], 0]][relation]
    }
}

impl<'a, K: CharZero> Fibres<'a, K> {
    /// `None` here and below means that the primes are unlucky.
    pub(super) fn new(
        lanes: &'a Lanes,
        forms: &'a [Polynomial<K>],
        basis: &[Row<K>],
        budget: &'a Budget,
    ) -> Result<Option<Self>> {
        let ring = Bivariates::new(lanes, budget);
        let rows = basis.iter().map(|row| row.iter().map(|entry| ring.reduce(entry)).collect()).try_vec()?;
        let [s, t] = [(); 2].map(|()| Eliminant { axis: None, constant_roots: vec![Packed::ONE] });
        let memory = budget.reserve::<u8>(0)?;
        let mut fibres = Self { ring, forms, rows, s, t, random: lanes.sampler(), known: Vec::new(), memory };

        // At any other point, the roots that it shares with this one are the constant ones.
        if fibres.is_surface() {
            let point = Sample::new(lanes, forms, &mut fibres.random).values;
            let Some([s, t]) = fibres.s_and_t(&fibres.planes_through(&point))? else { return Ok(None) };
            (fibres.s.constant_roots, fibres.t.constant_roots) = (s, t);
        }
        Ok(Some(fibres))
    }

    fn is_surface(&self) -> bool {
        self.forms[0].ring().variables().len() == 2
    }

    /// The fibres of the first `count` points, which all have one shape.
    pub(super) fn first(&mut self, count: usize) -> Result<Option<&[Fibre]>> {
        while self.known.len() < count {
            let sample = Sample::new(self.ring.lanes, self.forms, &mut self.random);
            let fibre = self.fibre_of(&sample)?;
            let Some(fibre) =
                fibre.filter(|fibre| self.known.first().is_none_or(|first| first.degrees == fibre.degrees))
            else {
                return Ok(None);
            };
            self.memory.grow::<Packed>(fibre.point.len() + 2 * fibre.size() as usize)?;
            self.known.push(fibre);
        }
        Ok(Some(&self.known[..count]))
    }

    fn fibre_of(&mut self, sample: &Sample) -> Result<Option<Fibre>> {
        let planes = self.planes_through(&sample.values);
        let (Some(point), Some([s, t])) = (sample.affine_point(self.ring.lanes), self.s_and_t(&planes)?)
        else {
            return Ok(None);
        };
        let mut equations =
            vec![s.into_iter().map(|c| self.ring.univariates.trimmed(vec![c])).collect::<Bivariate>()];
        // One root of each is the whole fibre, as theorem 3 has it for a proper map.
        if self.is_surface() && (equations[0].len() > 2 || t.len() > 2) {
            equations.extend(planes);
        }
        let sets = if t.len() > 1 { self.ring.common_zeros(t, &equations)? } else { Vec::new() };
        Ok(<[_; 1]>::try_from(sets).ok().map(|[set]| Fibre::new(point, set)))
    }

    /// The moving planes at one point in homogeneous coordinates, as polynomials in the parameters.
    fn planes_through(&self, point: &[Packed]) -> Vec<Bivariate> {
        let planes = self.rows.iter().map(|row| self.ring.combination(row.iter().zip(point.iter().copied())));
        planes.filter(|plane| !plane.is_empty()).collect()
    }

    /// Both, monic and without repeated or constant roots. A curve's absent first parameter counts as 0.
    fn s_and_t(&mut self, planes: &[Bivariate]) -> Result<Option<[Vec<Packed>; 2]>> {
        let s = if self.is_surface() {
            let transposed: Vec<_> = planes.iter().map(|plane| self.ring.transposed(plane)).collect();
            self.s.of(&self.ring, &transposed, &mut self.random)?
        } else {
            Some(vec![Packed::ZERO, Packed::ONE])
        };
        Ok(s.zip(self.t.of(&self.ring, planes, &mut self.random)?).map(Into::into))
    }
}

impl<'a> Eliminant<'a> {
    /// The primitive part of the content in Z of Res(p, q + Zr), in the inner variable. The content is
    /// the gcd of the values at two random Z, and p is the plane of least degree in the outer variable.
    fn of(
        &mut self,
        ring: &Bivariates<'a>,
        planes: &[Bivariate],
        random: &mut Random,
    ) -> Result<Option<Vec<Packed>>> {
        let (free, mut involved): (Vec<_>, Vec<_>) = planes.iter().partition(|plane| plane.len() == 1);
        // The resultant with a plane that is free of that variable is a power of this plane.
        let mut content =
            free.iter().try_fold(Vec::new(), |gcd, plane| ring.univariates.gcd(plane[0].clone(), gcd))?;
        involved.arrange_by_key(|plane| plane.len());
        if let [p, others @ ..] = &involved[..] {
            for _ in 0..others.len().min(2) {
                let pencil = ring.combination(others.iter().map(|&plane| (plane, ring.lanes.random(random))));
                let axis = match &mut self.axis {
                    Some(axis) => axis,
                    unset => unset.insert(ring.axis_for(p, &pencil, random)?),
                };
                let Some(resultant) = ring.resultant(p, &pencil, axis)? else { return Ok(None) };
                content = ring.univariates.gcd(resultant, content)?;
            }
        }
        if content.is_empty() {
            return Ok(None);
        }
        radical_without(&ring.univariates, content, &self.constant_roots).map(Some)
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Arithmetic, Rationals};

    use super::super::examples::{Example, assert_is, first, quintic};
    use super::*;
    use crate::modular::sampling::value_at;

    /// At the point of u = 17, v = 23.
    fn assert_s_and_t(Example { map, rows }: Example, expected: [&str; 2]) {
        let budget = Budget::default();
        let (lanes, forms) =
            (Lanes::for_bounds(&Rationals, &budget).unwrap(), map.homogeneous(&budget).unwrap());
        let mut fibres = Fibres::new(&lanes, &forms, &rows, &budget).unwrap().unwrap();
        let point: Vec<_> =
            forms.iter().map(|form| value_at(&lanes, form, &[17, 23].map(|c| lanes.integer(c)))).collect();
        let found = fibres.s_and_t(&fibres.planes_through(&point)).unwrap().unwrap();
        found.iter().zip(expected).for_each(|(found, expected)| assert_is(&fibres.ring, found, expected));
    }

    #[test]
    fn examples_1_and_2_have_the_printed_s_and_t() {
        let (x, y, z, w) = ("391", "40", "6", "820");
        let printed_t = format!(
            "2*{x}*{y}*({y} + {z})*t - 2*{x}*{w}*({y} + {z}) - 4*{x}^2*{z} - {y}*{z}^2 - {z}^3 + {y}^3 + {z}*{y}^2"
        );
        assert_s_and_t(first(), [&format!("-2*{x} + t*{y} + t*{z}"), &printed_t]);
        assert_s_and_t(quintic(2, 1), ["t^2 - 17^2", "t - 23"]);
    }
}
