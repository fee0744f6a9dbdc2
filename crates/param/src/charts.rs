//! The whole domain of a map with angles.
//!
//! The variable s = tan(φ/2) misses the half turn, which 1/s reaches. No angle gives s = ±i, or 0 for exp(φ).

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::internal::methods::*;
use luroth_poly::{Angle, Polynomial};

use crate::Parametrization;

/// A rational map on a part of the domain.
pub(crate) struct Chart<K: CharZero> {
    pub(crate) map: Parametrization<K>,
    /// For each angle, a polynomial in its variable whose zeros belong to no angle.
    pub(crate) gaps: Vec<Polynomial<K>>,
    /// The variables that stand for their reciprocals. What the earlier charts lack lies at their common zeros.
    pub(crate) inverted: Vec<Polynomial<K>>,
}

impl<K: CharZero> Chart<K> {
    /// The polynomial whose zeros are not in the chart.
    pub(crate) fn excluded(&self, budget: &Budget) -> Result<Polynomial<K>> {
        self.gaps.iter().try_fold(self.map.poles(budget)?, |all, gap| all.lcm(gap, budget))
    }

    pub(crate) fn has_gap_at(&self, parameters: &[K::Element], budget: &Budget) -> Result<bool> {
        self.gaps.iter().try_fold(false, |found, gap| {
            Ok(found || gap.field().is_zero(&gap.evaluate(parameters, budget)?))
        })
    }

    pub(crate) fn inverting(&self, variable: usize, budget: &Budget) -> Result<Self> {
        let mut values = self.map.parameters()?;
        let inverted = [&self.inverted[..], &[values[variable].numerator().clone()]].concat();
        values[variable] = values[variable].reciprocal()?;
        let functions = self.map.functions().iter().map(|f| f.substitute(&values, budget));
        Ok(Self { map: self.map.with_functions(functions.try_vec()?)?, gaps: self.gaps.clone(), inverted })
    }
}

impl<K: CharZero> Parametrization<K> {
    /// The chart of the map's own variables.
    pub(crate) fn first_chart(&self) -> Result<Chart<K>> {
        let ring = self.parameter_ring();
        let gap = |angle: &Angle| {
            if angle.is_hyperbolic() {
                ring.variable(angle.variable())
            } else {
                Ok(ring.one().shifted(angle.variable(), 2)?.plus(ring.one()))
            }
        };
        let gaps = self.angles().iter().map(gap).try_vec()?;
        Ok(Chart { map: self.clone().with_angles(Vec::new()), gaps, inverted: Vec::new() })
    }

    /// That one, and one for each set of angles that may be half turns at once.
    pub(crate) fn charts(&self, budget: &Budget) -> Result<Vec<Chart<K>>> {
        let (mut charts, mut memory) = (vec![self.first_chart()?], budget.reserve::<u8>(0)?);
        let terms: usize =
            self.functions().iter().map(|f| f.numerator().term_count() + f.denominator().term_count()).sum();
        for angle in self.angles().iter().filter(|angle| !angle.is_hyperbolic()) {
            memory.grow::<u32>(charts.len().saturating_mul(terms * (32 + self.parameter_count())))?;
            let turned = charts.iter().map(|chart| chart.inverting(angle.variable(), budget));
            charts.extend(turned.try_vec()?);
        }
        Ok(charts)
    }
}
