//! Gröbner bases and decompositions.

use luroth::charset::QuasiVariety;
use luroth::groebner::internal::{basis_of_system, from_reduced};
use luroth::groebner::{GroebnerBasis, Options};
use luroth::{
    Budget, CharZero, Error, ErrorKind, Limits, MonomialOrder, NumberField, Polynomial, RationalFunction,
    Result, Ring, System,
};
use luroth_poly::internal::Over;
use luroth_poly::internal::methods::*;
use pyo3::prelude::*;

use crate::call::{Timeout, call, invalid};
use crate::function::Function;
use crate::handle::{from_json, handle, over_its_field, to_json};
use crate::number::named_field;

handle!(Basis, GroebnerBasis);

/// The name of a monomial order, and its weights or the lengths of its blocks.
type Order = (String, Vec<u32>);

fn monomial_order((name, numbers): &Order) -> Result<MonomialOrder> {
    match name.as_str() {
        "grevlex" => Ok(MonomialOrder::Grevlex),
        "lex" => Ok(MonomialOrder::Lex),
        "weighted" => Ok(MonomialOrder::Weighted(numbers.clone())),
        "block" => Ok(MonomialOrder::Block(
            numbers.iter().map(|&length| (length as usize, MonomialOrder::Grevlex)).collect(),
        )),
        _ => Err(invalid(format!("`{name}` is no order; there are grevlex, lex, weighted and block"))),
    }
}

fn options(prove: bool, budget: &Budget) -> Options {
    Options::default().prove(prove).budget(budget.clone())
}

fn parse(text: &str, budget: &Budget) -> Result<Over<System, System<NumberField>>> {
    let limits = Limits::default();
    Over::least_field(System::parse_with(text, &limits, budget), || System::parse_with(text, &limits, budget))
}

fn indices<K: CharZero>(ring: &Ring<K>, names: &[String]) -> Result<Vec<usize>> {
    let index = |name: &String| {
        ring.index_of(name).ok_or_else(|| Error::new(ErrorKind::BadName, format!("`{name}` is no variable")))
    };
    names.iter().map(index).collect()
}

fn polynomial<K: CharZero>(ring: &Ring<K>, text: &str, budget: &Budget) -> Result<Polynomial<K>> {
    let f = ring.parse_with(text, &Limits::default(), budget)?;
    if f.denominator().is_constant() {
        Ok(f.numerator().clone())
    } else {
        Err(invalid("expected a polynomial, and not a quotient"))
    }
}

/// The first of the polynomials is 0, and brings the ring.
fn load<K: CharZero>(polynomials: &[String], is_proved: bool, budget: &Budget) -> Result<GroebnerBasis<K>> {
    let all = polynomials.iter().map(|json| from_json::<Polynomial<K>>(json, budget)).try_vec()?;
    match all.split_first() {
        Some((zero, basis)) if basis.iter().all(|f| f.ring() == zero.ring() && !f.is_zero()) => {
            Ok(from_reduced(zero.ring(), basis.to_vec(), is_proved))
        }
        _ => Err(invalid("the stored basis is damaged")),
    }
}

#[pymethods]
impl Basis {
    fn __eq__(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    #[staticmethod]
    fn of_system(
        py: Python<'_>,
        text: &str,
        order: Order,
        eliminate: Vec<String>,
        prove: bool,
        timeout: Timeout,
    ) -> PyResult<Self> {
        call(py, timeout, |budget| {
            over_its_field!(parse(text, budget)?, system => {
                let eliminated = indices(system.ring(), &eliminate)?;
                basis_of_system(&system, &eliminated, monomial_order(&order)?, &options(prove, budget)).map(Self::from)
            })
        })
    }

    #[staticmethod]
    fn load(py: Python<'_>, stored: (bool, Vec<String>, bool)) -> PyResult<Self> {
        call(py, None, |budget| match &stored {
            (true, polynomials, is_proved) => {
                load(polynomials, *is_proved, budget).map(Over::Rationals).map(Self)
            }
            (false, polynomials, is_proved) => {
                load(polynomials, *is_proved, budget).map(Over::NumberField).map(Self)
            }
        })
    }

    /// Whether it is over Q, its polynomials, and whether it is proved.
    fn store(&self, py: Python<'_>) -> PyResult<(bool, Vec<String>, bool)> {
        call(py, None, |_| {
            let polynomials = over_its_field!(&self.0, basis => [basis.ring().zero()].iter().chain(basis.polynomials()).map(to_json).try_vec())?;
            Ok((matches!(self.0, Over::Rationals(_)), polynomials, self.is_proved()))
        })
    }

    fn variables(&self) -> Vec<String> {
        over_its_field!(&self.0, basis => basis.ring().variables().to_vec())
    }

    fn field(&self) -> Option<String> {
        over_its_field!(&self.0, basis => named_field(basis.ring()))
    }

    fn polynomials(&self) -> Vec<Function> {
        over_its_field!(&self.0, basis => Function::of_all(basis.polynomials()))
    }

    fn is_proved(&self) -> bool {
        over_its_field!(&self.0, basis => basis.is_proved())
    }

    fn dimension(&self, py: Python<'_>) -> Option<usize> {
        py.detach(|| over_its_field!(&self.0, basis => basis.dimension()))
    }

    fn degree(&self, py: Python<'_>, timeout: Timeout) -> PyResult<u64> {
        call(
            py,
            timeout,
            |budget| over_its_field!(&self.0, basis => basis.degree_with(&options(self.is_proved(), budget))),
        )
    }

    fn normal_form(&self, py: Python<'_>, text: &str, timeout: Timeout) -> PyResult<Function> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, basis => {
                Ok(RationalFunction::from(basis.normal_form(&polynomial(basis.ring(), text, budget)?, budget)?).into())
            })
        })
    }

    fn to_order(&self, py: Python<'_>, order: Order, prove: bool, timeout: Timeout) -> PyResult<Self> {
        call(
            py,
            timeout,
            |budget| over_its_field!(&self.0, basis => basis.to_order(monomial_order(&order)?, &options(prove, budget)).map(Self::from)),
        )
    }

    fn eliminate(&self, py: Python<'_>, names: Vec<String>, prove: bool, timeout: Timeout) -> PyResult<Self> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, basis => {
                basis.eliminate(&indices(basis.ring(), &names)?, &options(prove, budget)).map(Self::from)
            })
        })
    }

    fn saturate(&self, py: Python<'_>, text: &str, prove: bool, timeout: Timeout) -> PyResult<Self> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, basis => {
                basis.saturate(&polynomial(basis.ring(), text, budget)?, &options(prove, budget)).map(Self::from)
            })
        })
    }

    fn intersect(&self, py: Python<'_>, other: &Self, prove: bool, timeout: Timeout) -> PyResult<Self> {
        call(py, timeout, |budget| match (&self.0, &other.0) {
            (Over::Rationals(a), Over::Rationals(b)) => {
                a.intersect(b, &options(prove, budget)).map(Self::from)
            }
            (Over::NumberField(a), Over::NumberField(b)) => {
                a.intersect(b, &options(prove, budget)).map(Self::from)
            }
            _ => Err(Error::new(ErrorKind::RingMismatch, "the two ideals are over different fields")),
        })
    }
}

/// For each component its dimension, its chain and its basis.
#[pyfunction]
pub(crate) fn decompose(
    py: Python<'_>,
    text: &str,
    method: &str,
    timeout: Timeout,
) -> PyResult<Vec<(usize, Vec<Function>, Basis)>> {
    call(py, timeout, |budget| {
        over_its_field!(parse(text, budget)?, system => {
            let zeros = QuasiVariety::from(&system);
            let found = match method {
                "auto" => zeros.decompose(budget)?,
                "charset" => zeros.decompose_by_ritt_wu(budget)?,
                _ => return Err(invalid(format!("`{method}` is no method; there are auto and charset"))),
            };
            found.components().iter().map(|chain| {
                Ok((chain.dimension(), Function::of_all(chain.polynomials()), chain.basis(budget)?.clone().into()))
            }).collect()
        })
    })
}
