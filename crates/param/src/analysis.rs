//! Dimension, independence and properness, none of which needs the implicit ideal.

use std::fmt;

use luroth_arith::internal::Route;
use luroth_arith::{CharZero, Result, precompiled};

use crate::methods::{Elimination, mu_basis};
use crate::modular::fibre::probable_degree;
use crate::modular::jacobian::Jacobian;
use crate::proof::rank::{is_rank_evident, require_rank};
use crate::proof::specialization;
use crate::routes::luroth;
use crate::{Condition, Method, Options, Parametrization};

/// The basic numbers of a [`Parametrization`].
///
/// They are read off at a random point modulo a random prime of 48 bits, so unless
/// [`is_proved`](Self::is_proved) they are only very probable. [`Options::prove`] proves them.
/// For a family they are those of its general member, and are always proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Analysis {
    dimension: usize,
    map_degree: Option<u64>,
    support_index: Option<u64>,
    is_proved: bool,
}

impl<K: CharZero> Parametrization<K> {
    /// The dimension of the image, whether the parameters are independent, and the degree of the map.
    ///
    /// ```
    /// let cone: luroth::Parametrization = "x = u^2 - v^2, y = 2*u*v, z = u^2 + v^2".parse()?;
    /// let analysis = cone.analyze()?;
    /// assert_eq!((analysis.dimension(), analysis.map_degree()), (2, Some(2)));
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`analyze_with`](Self::analyze_with).
    pub fn analyze(&self) -> Result<Analysis> {
        self.analyze_with(&Options::default())
    }

    /// As [`analyze`](Self::analyze), with options. The named methods always prove their answer.
    ///
    /// # Errors
    /// Those of the budget, and `NotApplicable` if the method does not cover this kind of map.
    pub fn analyze_with(&self, options: &Options) -> Result<Analysis> {
        precompiled!(K, Parametrization::<K>::find_analysis as fn(&_, &_) -> _)(self, options)
    }

    fn find_analysis(&self, options: &Options) -> Result<Analysis> {
        options.budget.check()?;
        let mut analysis =
            self.total()?.dimension_and_degree(&options.clone().prove(options.prove || self.is_family()))?;
        analysis.dimension -= self.constants().len();
        if analysis.is_independent() {
            analysis.support_index = self.support_with(options)?.improper_index();
        }
        Ok(analysis)
    }

    fn dimension_and_degree(&self, options: &Options) -> Result<Analysis> {
        let budget = &options.budget;
        Ok(match options.method {
            Method::Auto => self.analysis_at_a_point(options)?,
            Method::Groebner => Analysis::proved(Elimination::Groebner.dimension_and_degree(self, budget)?),
            Method::CharacteristicSet => {
                Analysis::proved(Elimination::CharacteristicSet.dimension_and_degree(self, budget)?)
            }
            Method::MuBasis => {
                mu_basis::require_curve_or_surface(self, budget)?;
                Analysis::proved((
                    self.parameter_count(),
                    Some(self.inversion_map_with(options)?.map_degree()),
                ))
            }
        })
    }

    /// The members of a family that have the dimension and the degree that [`analyze`](Self::analyze) gives.
    ///
    /// # Errors
    /// As for [`analyze_with`](Self::analyze_with).
    pub fn analysis_condition(&self, options: &Options) -> Result<Condition<K>> {
        precompiled!(K, Parametrization::<K>::find_analysis_condition as fn(&_, &_) -> _)(self, options)
    }

    fn find_analysis_condition(&self, options: &Options) -> Result<Condition<K>> {
        if !self.is_family() {
            return Ok(Condition::always(self.constant_ring()?));
        }
        let dimension = self.independent_parameters_with(options)?.parameter_count();
        if dimension < self.parameter_count() {
            specialization::of_rank(self, dimension, &options.budget)
        } else {
            self.inversion_map_with(options)?.condition(options)
        }
    }

    fn analysis_at_a_point(&self, options: &Options) -> Result<Analysis> {
        let budget = &options.budget;
        let jacobian =
            Route::new("rank of the Jacobian", budget).run(|| Jacobian::new(self.functions(), budget))?;
        let dimension = jacobian.rank();
        let (map_degree, is_proved) = if dimension < self.parameter_count() {
            if options.prove {
                require_rank(self, &jacobian, budget)?;
            }
            (None, options.prove || is_rank_evident(self, &jacobian))
        } else if dimension == 0 {
            (Some(1), true)
        } else if dimension == 1 {
            let degree = Route::new("Lüroth generator", budget)
                .run(|| luroth::map_degree(self.functions(), budget))?;
            (Some(degree.into()), true)
        } else if options.prove {
            (Some(self.proved_degree(options)?), true)
        } else {
            (probable_degree(self.functions(), budget)?, false)
        };
        Ok(Analysis { dimension, map_degree, support_index: None, is_proved })
    }

    /// A parametrization of the same variety by independent parameters: the spare ones are fixed at
    /// small integers that are proved to keep it (Gao and Chou, *Implicitization of Rational
    /// Parametric Equations*, theorem 14).
    ///
    /// ```
    /// let curve: luroth::Parametrization = "x = u + v, y = (u + v)^2".parse()?;
    /// assert_eq!(curve.independent_parameters()?, "x = u, y = u^2".parse()?);
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// `OutOfMemory` past the default budget.
    pub fn independent_parameters(&self) -> Result<Self> {
        self.independent_parameters_with(&Options::default())
    }

    /// As [`independent_parameters`](Self::independent_parameters), with a method and a budget.
    ///
    /// # Errors
    /// Those of the budget, and `NotApplicable` if the method does not cover this kind of map.
    pub fn independent_parameters_with(&self, options: &Options) -> Result<Self> {
        precompiled!(K, Parametrization::<K>::find_independent_parameters as fn(&_, &_) -> _)(self, options)
    }

    fn find_independent_parameters(&self, options: &Options) -> Result<Self> {
        // A constant is a coordinate of the total map, and so is never spare.
        let fixed = self.total()?.fix_spare_parameters(options)?;
        self.with_total(&fixed, &fixed.parameter_names()[..fixed.parameter_count() - self.constants().len()])
    }

    fn fix_spare_parameters(&self, options: &Options) -> Result<Self> {
        let budget = &options.budget;
        match options.method {
            Method::Auto => {
                // The restricted variety lies in this irreducible one, so equal dimensions make them equal.
                let jacobian = Jacobian::new(self.functions(), budget)?;
                require_rank(self, &jacobian, budget)?;
                jacobian.restrict(self, budget)
            }
            Method::Groebner => Elimination::Groebner.independent_parameters(self, budget),
            Method::CharacteristicSet => Elimination::CharacteristicSet.independent_parameters(self, budget),
            Method::MuBasis => mu_basis::require_curve_or_surface(self, budget).map(|()| self.clone()),
        }
    }
}

impl Analysis {
    fn proved((dimension, map_degree): (usize, Option<u64>)) -> Self {
        Self { dimension, map_degree, support_index: None, is_proved: true }
    }

    /// The dimension of the image.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Whether the dimension is the number of parameters.
    pub fn is_independent(&self) -> bool {
        self.map_degree.is_some()
    }

    /// Whether a general point of the image comes from exactly one set of parameter values.
    pub fn is_proper(&self) -> bool {
        self.map_degree == Some(1)
    }

    /// How many parameter values give a general point; `None` if the parameters are dependent.
    pub fn map_degree(&self) -> Option<u64> {
        self.map_degree
    }

    /// The [improper index](crate::Support::improper_index) of the support, which divides the map's
    /// degree; `None` if the parameters are dependent.
    pub fn support_index(&self) -> Option<u64> {
        self.support_index
    }

    /// Whether all these numbers are proved.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.map_degree {
            None => write!(f, "dimension {}, dependent parameters", self.dimension)?,
            Some(1) => write!(f, "dimension {}, proper", self.dimension)?,
            Some(degree) => write!(f, "dimension {}, improper of degree {degree}", self.dimension)?,
        }
        write!(f, "{}", if self.is_proved { "" } else { " (very probably)" })
    }
}
