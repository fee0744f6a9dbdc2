//! Odd input, and budgets that run out.

use std::time::Duration;

use luroth_arith::{Budget, CancelToken, ErrorKind};
use luroth_groebner::{GroebnerBasis, Options};
use luroth_poly::internal::methods::*;
use luroth_poly::{MonomialOrder, Ring, System};

use crate::{cyclic, grevlex};

#[test]
fn trivial_systems_are_ordinary() {
    let ring = Ring::rational(["x", "y"]).unwrap();
    let (x, budget) = (ring.parse("3*x").unwrap(), Budget::default());
    let zero = GroebnerBasis::new(&ring, &[]).unwrap();
    assert_eq!(zero, grevlex("vars: x, y; 0; 0"));
    assert_eq!(
        (zero.dimension(), zero.degree(), zero.normal_form(&x, &budget)),
        (Some(2), Ok(1), Ok(x.clone()))
    );
    assert_eq!(grevlex("vars: x, y; 2*x; 0; x; 2*x").to_string(), "x");
    let unit = grevlex("vars: x, y; x*y - 1; x^2");
    assert_eq!((unit.to_string().as_str(), unit.dimension(), unit.degree()), ("1", None, Ok(0)));
    assert!(unit.contains(&x, &budget).unwrap());

    let constants = Ring::rational([""; 0]).unwrap();
    assert!(GroebnerBasis::new(&constants, &[constants.one()]).unwrap().is_unit());
    let point = GroebnerBasis::new(&constants, &[]).unwrap();
    assert_eq!((point.degree(), point.contains(&constants.one(), &budget)), (Ok(1), Ok(false)));
    assert_eq!(point.saturate(&constants.one(), &Options::default()).unwrap(), point);
}

#[test]
fn rings_must_match() {
    let (basis, other, options) = (grevlex("vars: x, y; x"), grevlex("vars: y, x; x"), Options::default());
    let stranger = &other.polynomials()[0];
    for error in [
        GroebnerBasis::new(basis.ring(), &[other.ring().zero()]).unwrap_err(),
        GroebnerBasis::eliminating(basis.ring(), other.polynomials(), &[0], &options).unwrap_err(),
        basis.normal_form(stranger, &Budget::default()).unwrap_err(),
        basis.saturate(stranger, &options).unwrap_err(),
        basis.intersect(&other, &options).unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::RingMismatch);
    }
}

#[test]
fn degrees_past_their_types_are_errors() {
    let ring = Ring::rational(["x", "y", "z"]).unwrap().with_order(MonomialOrder::Lex).unwrap();
    let binomial = |a, b| ring.polynomial([(a, 1.into()), (b, 1.into())]).unwrap();
    let tower = [binomial([1, 0, 0], [0, 3, 0]), binomial([0, 1, 0], [0, 0, 2_000_000_000])];
    assert_eq!(GroebnerBasis::new(&ring, &tower).unwrap_err().kind(), ErrorKind::ExponentOverflow);
    let cube = grevlex("vars: x, y, z; x^2000000000; y^2000000000; z^2000000000");
    assert_eq!(cube.degree().unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn budgets_end_the_work_and_leave_the_input_usable() {
    let system: System = cyclic(6).parse().unwrap();
    let token = CancelToken::new();
    let cancelling = Budget::default().cancelled_by(&token).on_progress(move |_| token.cancel());
    let small = Budget::default().memory(100_000);
    for (budget, kind) in [
        (cancelling, ErrorKind::Cancelled),
        (Budget::default().timeout(Duration::ZERO), ErrorKind::TimedOut),
        (small.clone(), ErrorKind::OutOfMemory),
    ] {
        let outcome =
            GroebnerBasis::new_with(system.ring(), system.equations(), &Options::default().budget(budget));
        assert_eq!(outcome.unwrap_err().kind(), kind);
    }
    assert!(small.reserve::<u8>(100_000).is_ok(), "all memory was given back");
    assert_eq!(GroebnerBasis::new(system.ring(), system.equations()).unwrap().degree(), Ok(156));
}

#[test]
fn an_endless_division_runs_out_of_memory() {
    let basis = grevlex("vars: x; x^2 - 3");
    let power = basis.ring().polynomial([([2_000_000_000], 1.into())]).unwrap();
    let outcome = basis.normal_form(&power, &Budget::default().memory(1 << 20));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::OutOfMemory);
}
