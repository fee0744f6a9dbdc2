//! Shorthands for the unit tests.

use std::sync::{Arc, Mutex};

use luroth_arith::{Budget, RouteOutcome};
use luroth_poly::{Polynomial, RationalFunction};

use crate::{Parametrization, Relation};

pub(crate) fn map(text: &str) -> Parametrization {
    text.parse().unwrap()
}

/// A polynomial in the coordinates of `map`.
pub(crate) fn equation(map: &Parametrization, text: &str) -> Polynomial {
    map.coordinate_ring().parse(text).unwrap()
}

/// A function of the parameters of `map`.
pub(crate) fn function(map: &Parametrization, text: &str) -> RationalFunction {
    map.parameter_ring().parse_fraction(text).unwrap()
}

/// A relation for the parameter of this name.
pub(crate) fn relation(map: &Parametrization, parameter: &str, text: &str) -> Relation {
    let ring = map.graph_ring().unwrap();
    Relation::new(ring.index_of(parameter).unwrap(), ring.parse(text).unwrap())
}

/// The routes that `task` runs, in the order in which they end.
pub(crate) fn routes_of(budget: Budget, task: impl FnOnce(&Budget)) -> Vec<(&'static str, RouteOutcome)> {
    let routes = Arc::new(Mutex::new(Vec::new()));
    let seen = routes.clone();
    task(&budget.on_route(move |route| seen.lock().unwrap().push((route.name, route.outcome))));
    routes.lock().unwrap().clone()
}
