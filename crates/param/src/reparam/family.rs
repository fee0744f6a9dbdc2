//! The reparametrization of a family, for its members.

use luroth_arith::{CharZero, ErrorKind, Result, precompiled};

use super::{ProperReparam, Reparam};
use crate::family::specialized_functions;
use crate::proof::specialization::of_rank;
use crate::{Condition, Options, Parametrization};

impl<K: CharZero> Reparam<K> {
    /// The members of a family for which Q and R, with their numbers put in, are a reparametrization of this degree.
    ///
    /// # Errors
    /// Those of the budget.
    pub fn condition(&self, options: &Options) -> Result<Condition<K>> {
        precompiled!(K, Reparam::<K>::find_condition as fn(&_, &_) -> _)(self, options)
    }

    /// An R that keeps its rank leaves Q∘R defined. Without an R, both maps lie in the variety that the family's ideal gives
    /// the member, and have its dimension.
    fn find_condition(&self, options: &Options) -> Result<Condition<K>> {
        let (original, outer, budget) = (self.original(), self.parametrization(), &options.budget);
        let dimension = outer.parameter_count();
        let mut condition =
            outer.analysis_condition(options)?.and(&of_rank(original, dimension, budget)?, budget)?;
        if let Some(inner @ [_, ..]) = self.substitution() {
            let inner = Parametrization::with_constants(
                outer.parameter_names(),
                inner.to_vec(),
                outer.constants().len(),
            )?;
            condition = condition.and(&of_rank(&inner, dimension, budget)?, budget)?;
        } else {
            condition = condition.and(&original.implicit_ideal_with(options)?.condition(options)?, budget)?;
        }
        Ok(condition)
    }

    /// The reparametrization of [one member](Parametrization::specialize) of a family. It is found anew where the family's is
    /// not proper for it.
    ///
    /// # Errors
    /// As for [`Parametrization::specialize`] and [`Parametrization::reparam_with`].
    pub fn specialize(&self, values: &[K::Element], options: &Options) -> Result<Self> {
        precompiled!(K, Reparam::<K>::of_member as fn(&_, &_, &_) -> _)(self, values, options)
    }

    fn of_member(&self, values: &[K::Element], options: &Options) -> Result<Self> {
        let (member, budget) = (self.original().specialize(values, &options.budget)?, &options.budget);
        let same = |proper: &ProperReparam<K>| {
            let inner = specialized_functions(&proper.inner, member.parameter_ring(), values, budget)?;
            ProperReparam::if_true(member.clone(), proper.outer.specialize(values, budget)?, inner, budget)
        };
        match if let Self::Proper(proper) = self { same(proper) } else { Ok(None) } {
            Ok(Some(proper)) => Ok(Self::Proper(proper)),
            Err(error) if error.kind() != ErrorKind::DivisionByZero => Err(error),
            _ => member.reparam_with(options),
        }
    }

    fn original(&self) -> &Parametrization<K> {
        match self {
            Self::Proper(proper) => &proper.original,
            Self::Improper(improper) => &improper.original,
        }
    }
}
