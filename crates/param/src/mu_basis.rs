//! μ-bases of curves and surfaces.

use std::fmt;

use luroth_arith::{Budget, CharZero, Rationals, Result, precompiled};
use luroth_poly::internal::gcd_of;
use luroth_poly::internal::methods::*;
use luroth_poly::{Polynomial, RationalFunction};

use crate::methods::mu_basis::{basis, tidied};
use crate::parametrization::homogeneous;
use crate::proof::outer_product::{Row, degree, is_mu_basis};
use crate::routes::kernel::{Kernel, SearchLimits};
use crate::{Options, Parametrization, ProperReparam};

/// Moving hyperplanes that follow a curve or surface and generate all others, one for each coordinate.
///
/// Their outer product is a nonzero constant times the numerators and the common denominator, which
/// is checked exactly. A curve's have the least possible degrees, and come in the order of those.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MuBasis<K: CharZero = Rationals> {
    map: Parametrization<K>,
    rows: Vec<Row<K>>,
}

impl<K: CharZero> Parametrization<K> {
    /// A μ-basis of a map with one or two parameters.
    ///
    /// ```
    /// let circle: luroth::Parametrization = "x = (1-t^2)/(1+t^2), y = 2*t/(1+t^2)".parse()?;
    /// assert_eq!(circle.mu_basis()?.degrees(), [1, 1]);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`mu_basis_with`](Self::mu_basis_with).
    pub fn mu_basis(&self) -> Result<MuBasis<K>> {
        self.mu_basis_with(&Options::default())
    }

    /// As [`mu_basis`](Self::mu_basis), with a budget.
    ///
    /// # Errors
    /// `NotApplicable` for another number of parameters or a family, and those of the budget.
    pub fn mu_basis_with(&self, options: &Options) -> Result<MuBasis<K>> {
        precompiled!(K, Parametrization::<K>::find_mu_basis as fn(&_, &_) -> _)(self, options)
    }

    fn find_mu_basis(&self, options: &Options) -> Result<MuBasis<K>> {
        self.require_member("a μ-basis")?;
        Ok(MuBasis { map: self.clone(), rows: basis(self, &options.budget)? })
    }
}

impl<K: CharZero> MuBasis<K> {
    /// The map that it follows.
    pub fn parametrization(&self) -> &Parametrization<K> {
        &self.map
    }

    /// The hyperplanes: a polynomial in the parameters for each coordinate, and last the constant term.
    pub fn elements(&self) -> &[Vec<Polynomial<K>>] {
        &self.rows
    }

    /// The total degree of each element.
    pub fn degrees(&self) -> Vec<u32> {
        self.rows.iter().map(|row| degree(row)).collect()
    }

    /// A μ-basis of the map with `substitution` put for its parameters (lemma 1 of the μ-basis paper).
    /// Where clearing denominators leaves a factor in the outer product, one is found afresh.
    ///
    /// # Errors
    /// As for [`RationalFunction::substitute`] and [`Parametrization::mu_basis_with`].
    pub fn pull_back(&self, substitution: &[RationalFunction<K>], budget: &Budget) -> Result<Self> {
        precompiled!(K, MuBasis::<K>::pulled_back as fn(&_, &_, &_) -> _)(self, substitution, budget)
    }

    fn pulled_back(&self, substitution: &[RationalFunction<K>], budget: &Budget) -> Result<Self> {
        let composed = |functions: &[RationalFunction<K>]| {
            functions.iter().map(|f| f.substitute(substitution, budget)).try_vec()
        };
        let map = self.map.with_functions(composed(self.map.functions())?)?;
        let row = |row: &Row<K>| composed(&row.iter().cloned().map(Into::into).collect::<Vec<_>>()).map(Some);
        Self::carried(map, self.rows.iter().map(row).collect::<Result<_>>()?, budget)
    }

    /// A μ-basis of a proper reparametrization of the map (proposition 1 of the μ-basis paper). Where
    /// the elements are no functions of the new parameters, one is found afresh.
    ///
    /// # Errors
    /// `RingMismatch` if `proper` belongs to other parameters, and as for [`Parametrization::mu_basis_with`].
    pub fn push_forward(&self, proper: &ProperReparam<K>, budget: &Budget) -> Result<Self> {
        precompiled!(K, MuBasis::<K>::pushed_forward as fn(&_, &_, &_) -> _)(self, proper, budget)
    }

    fn pushed_forward(&self, proper: &ProperReparam<K>, budget: &Budget) -> Result<Self> {
        let (map, substitution) = (proper.parametrization().clone(), proper.substitution());
        let Some(first) = substitution.first() else { return Self::carried(map, None, budget) };
        first.ring().require_same(self.map.parameter_ring())?;
        let kernel =
            Kernel { forms: &homogeneous(substitution, budget)?, ring: map.parameter_ring(), budget };
        let row = |row: &Row<K>| {
            let pivot = row.iter().find(|entry| !entry.is_zero()).unwrap_or(&row[0]);
            let reach = SearchLimits { level: degree(row) as usize + 1, ..SearchLimits::NONE };
            row.iter()
                .map(|entry| {
                    kernel.express(&RationalFunction::new(entry.clone(), pivot.clone(), budget)?, reach)
                })
                .collect()
        };
        let rows = self.rows.iter().map(row).collect::<Result<_>>()?;
        Self::carried(map, rows, budget)
    }

    fn carried(
        map: Parametrization<K>,
        rows: Option<Vec<Vec<RationalFunction<K>>>>,
        budget: &Budget,
    ) -> Result<Self> {
        let cleared = |row: &Vec<RationalFunction<K>>| {
            let entries = &homogeneous(row, budget)?[..row.len()];
            let common = gcd_of(map.parameter_ring(), entries, budget)?;
            entries
                .iter()
                .map(|entry| {
                    if common.is_zero() { Ok(common.clone()) } else { entry.divide_exactly(&common, budget) }
                })
                .collect()
        };
        let rows = tidied(rows.iter().flatten().map(cleared).try_vec()?)?;
        if (1..=2).contains(&map.parameter_count()) && is_mu_basis(&rows, &map.homogeneous(budget)?, budget)?
        {
            return Ok(Self { map, rows });
        }
        map.mu_basis_with(&Options::default().budget(budget.clone()))
    }
}

impl<K: CharZero> fmt::Display for MuBasis<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rows.iter().map(|row| format!("{row:?}")).collect::<Vec<_>>().join("\n"))
    }
}
