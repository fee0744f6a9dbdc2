//! Proper reparametrization.

mod family;
mod generator;

use std::fmt;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Rationals, Result, precompiled};
use luroth_poly::internal::methods::*;
use luroth_poly::{RationalFunction, Ring};

pub use self::generator::luroth_generator;
use crate::composition::Lowered;
use crate::family::renamed;
use crate::methods::{Elimination, mu_basis};
use crate::modular::jacobian::Jacobian;
use crate::proof::composition::is_composition;
use crate::routes::lowering;
use crate::{Method, Options, Parametrization};

/// A proper parametrization Q and a substitution R with P = Q∘R. Both facts are proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProperReparam<K: CharZero = Rationals> {
    original: Parametrization<K>,
    outer: Parametrization<K>,
    inner: Vec<RationalFunction<K>>,
}

/// The best parametrization that was found for a variety of dimension 2 or more, which still covers
/// it several times. Over the coefficient field there may be no proper one at all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ImproperReparam<K: CharZero = Rationals> {
    original: Parametrization<K>,
    outer: Parametrization<K>,
    inner: Option<Vec<RationalFunction<K>>>,
    map_degree: u64,
    is_proved: bool,
}

/// The outcome of [`Parametrization::reparam`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reparam<K: CharZero = Rationals> {
    /// A proper parametrization was found, as it always is for a curve.
    Proper(ProperReparam<K>),
    /// None was.
    Improper(ImproperReparam<K>),
}

impl<K: CharZero> Parametrization<K> {
    /// A proper parametrization of the same variety, and the substitution that leads back to this one.
    /// For a curve this never fails. The new parameters are called `s`, or `s1`, `s2`, ….
    ///
    /// ```
    /// let parabola: luroth::Parametrization = "x = t^2 + t, y = t^4 + 2*t^3 + t^2".parse()?;
    /// let proper = parabola.proper_reparam()?;
    /// assert_eq!(*proper.parametrization(), "x = s, y = s^2".parse()?);
    /// assert_eq!(proper.substitution()[0].to_string(), "t^2 + t");
    /// # Ok::<(), luroth::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`proper_reparam_with`](Self::proper_reparam_with).
    pub fn proper_reparam(&self) -> Result<ProperReparam<K>> {
        self.proper_reparam_with(&Options::default())
    }

    /// As [`proper_reparam`](Self::proper_reparam), with a method and a budget.
    ///
    /// # Errors
    /// `NotApplicable` if none is found, in which case [`reparam`](Self::reparam) gives the best there
    /// is, and as for [`reparam_with`](Self::reparam_with).
    pub fn proper_reparam_with(&self, options: &Options) -> Result<ProperReparam<K>> {
        match self.reparam_with(options)? {
            Reparam::Proper(proper) => Ok(proper),
            Reparam::Improper(best) => {
                let message = format!(
                    "no proper parametrization was found; `reparam` gives one of degree {}",
                    best.map_degree
                );
                Err(Error::new(ErrorKind::NotApplicable, message))
            }
        }
    }

    /// A parametrization of the same variety with independent parameters and as low a degree as can be found.
    ///
    /// # Errors
    /// As for [`reparam_with`](Self::reparam_with).
    pub fn reparam(&self) -> Result<Reparam<K>> {
        self.reparam_with(&Options::default())
    }

    /// As [`reparam`](Self::reparam), with a method and a budget. A named method takes only the steps
    /// of its paper, and so may leave a surface with a higher degree.
    ///
    /// # Errors
    /// Those of the budget, and `NotApplicable` if the method does not cover this kind of map.
    pub fn reparam_with(&self, options: &Options) -> Result<Reparam<K>> {
        precompiled!(K, Parametrization::<K>::find_reparam as fn(&_, &_) -> _)(self, options)
    }

    fn find_reparam(&self, options: &Options) -> Result<Reparam<K>> {
        let (budget, total) = (&options.budget, self.total()?);
        let Lowered { composition, mut degree, mut is_proved } = self.lowered(options)?;
        let dimension = composition.inner.len();
        let outer = total.with_functions(renamed(&composition.outer, &total.new_parameters(dimension)?)?)?;

        // Where parameters were fixed, the substitution is the inverse of the outer map after this one.
        let was_dependent = dimension < total.parameter_count();
        let mut inner = Some(composition.inner).filter(|_| !was_dependent);
        let needs_proof = !is_proved && (degree == 1 || options.prove || self.is_family());
        if needs_proof && !was_dependent {
            (degree, is_proved) = (outer.proved_degree(options)?, true);
        } else if needs_proof || was_dependent && degree == 1 {
            let inverse = outer.inversion_map_with(options)?;
            (degree, is_proved) = (inverse.map_degree(), true);
            if let Some(formulas) = inverse.formulas() {
                inner = Some(formulas.iter().map(|f| f.substitute(total.functions(), budget)).try_vec()?);
            }
        }
        if let Some(inner) = &inner
            && !is_composition(&total, outer.functions(), inner, budget)?
        {
            return Err(Error::new(ErrorKind::Internal, "a reparametrization does not compose to the map"));
        }
        debug_assert!(degree > 1 || is_proved && inner.is_some());
        let count = dimension - self.constants().len();
        let (original, outer) =
            (self.clone(), self.with_total(&outer, self.new_parameters(count)?.variables())?);
        let inner = inner.map(|inner| renamed(&inner[..count], self.parameter_ring())).transpose()?;
        Ok(match inner {
            Some(inner) if degree == 1 => Reparam::Proper(ProperReparam { original, outer, inner }),
            inner => {
                Reparam::Improper(ImproperReparam { original, outer, inner, map_degree: degree, is_proved })
            }
        })
    }

    /// The total map, with any spare parameters fixed, as a composition that leaves the constants alone.
    fn lowered(&self, options: &Options) -> Result<Lowered<K>> {
        let budget = &options.budget;
        match options.method {
            Method::Auto => lowering::keeping(
                &*self.independent_parameters_with(options)?.total()?,
                self.constants().len(),
                budget,
            ),
            _ if self.is_family() => {
                Err(Error::new(ErrorKind::NotApplicable, "the named methods reparametrize no family"))
            }
            Method::Groebner => Elimination::Groebner.lowered(self, budget),
            Method::CharacteristicSet => Elimination::CharacteristicSet.lowered(self, budget),
            Method::MuBasis => mu_basis::lowered(self, budget),
        }
    }

    fn new_parameters(&self, count: usize) -> Result<Ring<K>> {
        let taken = self.graph_ring()?;
        let names = |stem: &str| {
            (1..=count)
                .map(|i| if count == 1 { stem.to_owned() } else { format!("{stem}{i}") })
                .collect::<Vec<_>>()
        };
        let is_free = |names: &Vec<String>| names.iter().all(|name| taken.fresh_name(name, &[]) == *name);
        let fallback = || names("s").iter().map(|name| taken.fresh_name(name, &[])).collect();
        taken.with_variables(["s", "r", "q"].map(names).into_iter().find(is_free).unwrap_or_else(fallback))
    }
}

impl<K: CharZero> ProperReparam<K> {
    /// The result with these parts, if they make one.
    pub(crate) fn if_true(
        original: Parametrization<K>,
        outer: Parametrization<K>,
        inner: Vec<RationalFunction<K>>,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let total = original.total()?;
        let constants = &total.functions()[original.functions().len()..];
        let whole = [&renamed(&inner, total.parameter_ring())?, constants].concat();
        let is_true = original.coordinate_ring() == outer.coordinate_ring()
            && original.constants() == outer.constants()
            && inner.len() == outer.parameter_count()
            && is_composition(&total, outer.total()?.functions(), &whole, budget)?
            && (whole.is_empty() || Jacobian::new(&whole, budget)?.rank() == whole.len())
            && outer.analyze_with(&Options::default().budget(budget.clone()).prove(true))?.is_proper();
        Ok(is_true.then_some(Self { original, outer, inner }))
    }

    /// P.
    pub fn original(&self) -> &Parametrization<K> {
        &self.original
    }

    /// Q.
    pub fn parametrization(&self) -> &Parametrization<K> {
        &self.outer
    }

    /// R: each new parameter as a function of the old ones.
    pub fn substitution(&self) -> &[RationalFunction<K>] {
        &self.inner
    }
}

impl<K: CharZero> ImproperReparam<K> {
    /// Q, which has the same variety and independent parameters.
    pub fn parametrization(&self) -> &Parametrization<K> {
        &self.outer
    }

    /// R with P = Q∘R; `None` where dependent parameters were fixed.
    pub fn substitution(&self) -> Option<&[RationalFunction<K>]> {
        self.inner.as_deref()
    }

    /// The degree that Q is left with.
    pub fn map_degree(&self) -> u64 {
        self.map_degree
    }

    /// Whether that degree is proved, and not just very probable. [`Options::prove`] proves it.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }
}

impl<K: CharZero> Reparam<K> {
    /// Q, proper or not.
    pub fn parametrization(&self) -> &Parametrization<K> {
        match self {
            Self::Proper(proper) => proper.parametrization(),
            Self::Improper(improper) => improper.parametrization(),
        }
    }

    /// R, where there is one.
    pub fn substitution(&self) -> Option<&[RationalFunction<K>]> {
        match self {
            Self::Proper(proper) => Some(proper.substitution()),
            Self::Improper(improper) => improper.substitution(),
        }
    }
}

fn write_both<K: CharZero>(
    f: &mut fmt::Formatter<'_>,
    [original, outer]: [&Parametrization<K>; 2],
    inner: &[RationalFunction<K>],
) -> fmt::Result {
    write!(f, "{outer}")?;
    outer
        .parameter_ring()
        .variables()
        .iter()
        .zip(inner)
        .try_for_each(|(name, value)| write!(f, "\n# {name} = {}", original.with_angles_written(value)))
}

impl<K: CharZero> fmt::Display for ProperReparam<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_both(f, [&self.original, &self.outer], &self.inner)
    }
}

impl<K: CharZero> fmt::Display for ImproperReparam<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_both(f, [&self.original, &self.outer], self.substitution().unwrap_or_default())?;
        write!(f, "\n# still improper, of degree {}", self.map_degree)
    }
}

impl<K: CharZero> fmt::Display for Reparam<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Proper(proper) => proper.fmt(f),
            Self::Improper(improper) => improper.fmt(f),
        }
    }
}
