//! Maps written as compositions, which is what every reparametrization looks for.

pub(crate) mod candidates;
pub(crate) mod mobius;
mod pencil;

use luroth_arith::{Budget, CharZero, Result};
use luroth_poly::RationalFunction;
use luroth_poly::internal::methods::*;

pub(crate) use self::pencil::{PartialComposition, Pencil, degree_in};
use crate::Parametrization;

/// P = `outer` ∘ `inner`, where both are functions of P's parameters.
pub(crate) struct Composition<K: CharZero> {
    pub(crate) outer: Vec<RationalFunction<K>>,
    pub(crate) inner: Vec<RationalFunction<K>>,
}

/// What a method makes of a map with independent parameters.
pub(crate) enum Lowering<K: CharZero> {
    /// The outer map has a lower degree.
    Step(Composition<K>),
    /// The method can do no better than the map's own degree.
    End { degree: u64, is_proved: bool },
}

/// A composition whose outer map has the least degree that a method finds.
pub(crate) struct Lowered<K: CharZero> {
    pub(crate) composition: Composition<K>,
    pub(crate) degree: u64,
    /// Whether that degree is proved.
    pub(crate) is_proved: bool,
}

impl<K: CharZero> Composition<K> {
    /// The first split of `map` along one parameter that `decompose` finds. A curve's is made tidy.
    pub(crate) fn along_a_parameter(
        map: &Parametrization<K>,
        decompose: impl Fn(usize) -> Result<Option<PartialComposition<K>>>,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        for parameter in 0..map.parameter_count() {
            if let Some(found) = decompose(parameter)? {
                let found = if map.parameter_count() == 1 { mobius::tidied(found, budget)? } else { found };
                let mut inner = map.parameters()?;
                inner[parameter] = found.inner;
                return Ok(Some(Self { outer: found.outer, inner }));
            }
        }
        Ok(None)
    }
}

impl<K: CharZero> Lowered<K> {
    /// Applies `lower` to the map, and to each outer map that it gives.
    pub(crate) fn by_steps(
        map: &Parametrization<K>,
        mut lower: impl FnMut(&Parametrization<K>) -> Result<Lowering<K>>,
        budget: &Budget,
    ) -> Result<Self> {
        let (mut outer, mut inner) = (map.clone(), map.parameters()?);
        loop {
            match lower(&outer)? {
                Lowering::Step(step) => {
                    inner = step.inner.iter().map(|f| f.substitute(&inner, budget)).try_vec()?;
                    outer = outer.with_functions(step.outer)?;
                }
                Lowering::End { degree, is_proved } => {
                    let composition = Composition { outer: outer.functions().to_vec(), inner };
                    return Ok(Self { composition, degree, is_proved });
                }
            }
        }
    }
}
