//! Parametrizations, and those of their results that are plain data.

mod results;

use luroth::charset::ConstructibleSet;
use luroth::{Budget, CharZero, Limits, Method, Options, Parametrization, RationalFunction, Reparam, Result};
use luroth_poly::internal::Over;
use pyo3::prelude::*;

pub(crate) use self::results::{Ideal, Inverse};
use crate::call::{Timeout, call, invalid};
use crate::function::Function;
use crate::handle::{Stored, handle, loaded, over_its_field, stored};
use crate::number::{Argument, Value, elements, named_field, values};
use crate::system::Basis;

handle!(Map, Parametrization);

/// The dimension, whether the parameters are independent, the degree, the support's index, and whether all that is proved.
type Analysis = (usize, bool, Option<u64>, Option<u64>, bool);
/// The new map, the substitution, the degree that is left, and whether that is proved.
type Reparametrized = (Map, Option<Vec<Function>>, u64, bool);
/// The dimension, the count, the points in the field, and the equations.
type Fibre = (Option<usize>, Option<u64>, Vec<Vec<Value>>, Basis);
/// The equations and the inequations of each piece.
type Pieces = Vec<(Vec<Function>, Vec<Function>)>;
/// The points, their index, and the corners of their polygon.
type Support = (Vec<Vec<u32>>, Option<u64>, Option<Vec<[u32; 2]>>);

fn within(budget: &Budget) -> Options {
    Options::default().budget(budget.clone())
}

fn options(method: &str, budget: &Budget) -> Result<Options> {
    Ok(within(budget).method(match method {
        "auto" => Method::Auto,
        "groebner" => Method::Groebner,
        "charset" => Method::CharacteristicSet,
        "mu-basis" => Method::MuBasis,
        _ => {
            return Err(invalid(format!(
                "`{method}` is no method; there are auto, groebner, charset and mu-basis"
            )));
        }
    }))
}

fn functions<K: CharZero>(all: &[RationalFunction<K>]) -> Vec<Function>
where
    Function: From<RationalFunction<K>>,
{
    all.iter().cloned().map(Function::from).collect()
}

fn pieces<K: CharZero>(set: &ConstructibleSet<K>) -> Pieces
where
    Function: From<RationalFunction<K>>,
{
    set.pieces()
        .iter()
        .map(|piece| (Function::of_all(piece.equations()), Function::of_all(piece.inequations())))
        .collect()
}

#[pymethods]
impl Map {
    fn __eq__(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    #[staticmethod]
    fn parse(py: Python<'_>, text: &str, timeout: Timeout) -> PyResult<Self> {
        let limits = Limits::default();
        call(py, timeout, |budget| {
            let over_rationals = Parametrization::parse_with(text, &limits, budget);
            Over::least_field(over_rationals, || Parametrization::parse_with(text, &limits, budget)).map(Self)
        })
    }

    #[staticmethod]
    fn load(py: Python<'_>, stored: Stored) -> PyResult<Self> {
        loaded!(py, stored)
    }

    fn store(&self, py: Python<'_>) -> PyResult<Stored> {
        stored!(py, self)
    }

    fn text(&self, py: Python<'_>) -> String {
        py.detach(|| over_its_field!(&self.0, map => map.to_string()))
    }

    /// Those of the parameters, the coordinates and the constants.
    fn names(&self) -> (Vec<String>, Vec<String>, Vec<String>) {
        over_its_field!(&self.0, map => {
            let before_constants = |all: &[String]| all[..all.len() - map.constants().len()].to_vec();
            let (parameters, coordinates) = (map.parameter_ring().variables(), map.coordinate_ring().variables());
            (before_constants(parameters), before_constants(coordinates), map.constants().to_vec())
        })
    }

    /// Each angle's variable, and what that stands for.
    fn angles(&self) -> Vec<(String, String)> {
        let (angles, names) =
            over_its_field!(&self.0, map => (map.angles(), map.parameter_ring().variables()));
        angles.iter().map(|angle| (names[angle.variable()].clone(), angle.to_string())).collect()
    }

    fn field(&self) -> Option<String> {
        over_its_field!(&self.0, map => named_field(map.parameter_ring()))
    }

    fn functions(&self) -> Vec<Function> {
        over_its_field!(&self.0, map => functions(map.functions()))
    }

    fn specialize(&self, py: Python<'_>, numbers: Vec<Argument>, timeout: Timeout) -> PyResult<Self> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, map => {
                map.specialize(&elements(map.parameter_ring(), &numbers, budget)?, budget).map(Self::from)
            })
        })
    }

    fn implicit_ideal(&self, py: Python<'_>, method: &str, timeout: Timeout) -> PyResult<Ideal> {
        call(
            py,
            timeout,
            |budget| over_its_field!(&self.0, map => map.implicit_ideal_with(&options(method, budget)?).map(Ideal::from)),
        )
    }

    fn inversion_map(&self, py: Python<'_>, method: &str, timeout: Timeout) -> PyResult<Inverse> {
        call(
            py,
            timeout,
            |budget| over_its_field!(&self.0, map => map.inversion_map_with(&options(method, budget)?).map(Inverse::from)),
        )
    }

    fn analyze(&self, py: Python<'_>, method: &str, prove: bool, timeout: Timeout) -> PyResult<Analysis> {
        call(py, timeout, |budget| {
            let found =
                over_its_field!(&self.0, map => map.analyze_with(&options(method, budget)?.prove(prove)))?;
            Ok((
                found.dimension(),
                found.is_independent(),
                found.map_degree(),
                found.support_index(),
                found.is_proved(),
            ))
        })
    }

    fn analysis_condition(&self, py: Python<'_>, timeout: Timeout) -> PyResult<Vec<Function>> {
        call(
            py,
            timeout,
            |budget| over_its_field!(&self.0, map => Ok(Function::of_all(map.analysis_condition(&within(budget))?.nonzero()))),
        )
    }

    fn independent_parameters(&self, py: Python<'_>, method: &str, timeout: Timeout) -> PyResult<Self> {
        call(
            py,
            timeout,
            |budget| over_its_field!(&self.0, map => map.independent_parameters_with(&options(method, budget)?).map(Self::from)),
        )
    }

    fn reparam(
        &self,
        py: Python<'_>,
        method: &str,
        prove: bool,
        timeout: Timeout,
    ) -> PyResult<Reparametrized> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, map => {
                let found = map.reparam_with(&options(method, budget)?.prove(prove))?;
                let (degree, is_proved) = match &found {
                    Reparam::Proper(_) => (1, true),
                    Reparam::Improper(best) => (best.map_degree(), best.is_proved()),
                };
                Ok((found.parametrization().clone().into(), found.substitution().map(functions), degree, is_proved))
            })
        })
    }

    /// The same method always finds the same reparametrization.
    fn reparam_condition(&self, py: Python<'_>, method: &str, timeout: Timeout) -> PyResult<Vec<Function>> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, map => {
                Ok(Function::of_all(map.reparam_with(&options(method, budget)?)?.condition(&within(budget))?.nonzero()))
            })
        })
    }

    fn mu_basis(&self, py: Python<'_>, timeout: Timeout) -> PyResult<(Vec<Vec<Function>>, Vec<u32>)> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, map => {
                let basis = map.mu_basis_with(&within(budget))?;
                Ok((basis.elements().iter().map(|element| Function::of_all(element)).collect(), basis.degrees()))
            })
        })
    }

    /// What it reaches, and what it misses.
    fn image(&self, py: Python<'_>, method: &str, timeout: Timeout) -> PyResult<(Pieces, Pieces)> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, map => {
                let image = map.image_with(&options(method, budget)?)?;
                Ok((pieces(image.reached()), pieces(image.missing())))
            })
        })
    }

    fn fibre(&self, py: Python<'_>, point: Vec<Argument>, timeout: Timeout) -> PyResult<Fibre> {
        call(py, timeout, |budget| {
            over_its_field!(&self.0, map => {
                let ring = map.coordinate_ring();
                let fibre = map.fibre_with(&elements(ring, &point, budget)?, &within(budget))?;
                let points = fibre.points().iter().map(|point| values(ring, point)).collect::<Result<_>>()?;
                Ok((fibre.dimension(), fibre.count(), points, fibre.basis().clone().into()))
            })
        })
    }

    fn support(&self, py: Python<'_>, timeout: Timeout) -> PyResult<Support> {
        call(py, timeout, |budget| {
            let support = over_its_field!(&self.0, map => map.support_with(&within(budget)))?;
            Ok((support.points().to_vec(), support.improper_index(), support.newton_polygon()))
        })
    }
}
