//! What people type, and what must be refused.

use luroth_arith::{Budget, ErrorKind, NumberField, PrimeField, Rationals};
use luroth_poly::internal::Definitions;
use luroth_poly::{Limits, MonomialOrder, Ring, System};

fn read(text: &str) -> luroth_arith::Result<String> {
    let read = Definitions::<NumberField>::read(text, &Limits::default(), &Budget::default())?;
    Ok(format!("{} {:?}", read.ring, read.values))
}

#[test]
fn expressions_read_as_people_mean_them() {
    let ring = Ring::rational(["t", "u1"]).unwrap();
    for (text, meaning) in [
        ("-t^2", "-(t*t)"),
        ("2t^3u1", "2*t*t*t*u1"),
        ("t**-1*t^(+3)", "t*t"),
        ("t⁻¹ · u₁² − 1", "u1*u1/t - 1"),
        ("t/2/3*6 - -t", "2*t"),
        ("1/2 t + 1/2(t)", "t"),
        ("1 - t - t + 2*-t", "1 - 4*t"),
        ("(t-1)(t+1)t(2)", "2*t^3 - 2*t"),
        (".5 + 1. + 25E-1 + 1e+1", "14"),
        ("t^{2} + Sqrt[4] + √9 + 16^(1/2)", "t*t + 9"),
        ("(t +\n 1\n) # note\n - \\\n 1", "t"),
        ("(1/t + 1/u1)^-2", "t^2*u1^2/(t + u1)^2"),
    ] {
        assert_eq!(ring.parse_fraction(text).unwrap(), ring.parse_fraction(meaning).unwrap(), "{text}");
    }
}

#[test]
fn files_find_their_parameters_and_field() {
    for (text, expected) in [
        ("x = t10 + t2, y = s", "Q[s, t2, t10] [t2 + t10, s]"),
        ("x(v, u) := u:\ry(v, u) := v;", "Q[v, u] [u, v]"),
        ("\u{feff}Params: v u; x == u\r\ny = 1", "Q[v, u] [u, 1]"),
        ("x = 1, y = 2", "Q[] [1, 2]"),
        ("x = sqrt(8)*t + sqrt(2)*sqrt(3) - sqrt(6)", "Q(sqrt(2), sqrt(3))[t] [2*sqrt(2)*t]"),
        ("x = t/(1 + sqrt(-1))", "Q(sqrt(-1))[t] [(1/2 - 1/2*sqrt(-1))*t]"),
        ("field: a^3 - 2 = 0\nx = t/a", "Q(a)[t] [1/2*a^2*t]"),
    ] {
        assert_eq!(read(text).unwrap(), expected);
    }
}

#[test]
fn faults_have_a_kind_and_a_position() {
    use ErrorKind::*;
    let deep = format!("x = {}t", "(".repeat(1_000_000));
    for (text, kind, line, column) in [
        ("", Syntax, 1, 1),
        ("x = (t+1\ny = t", Syntax, 1, 5),
        ("x = t)", Syntax, 1, 6),
        ("x = t +\ny = t", Syntax, 1, 8),
        ("x = t\r\ny = 0,5*t", Syntax, 2, 6),
        ("x = 1 000*t", Syntax, 1, 7),
        ("x = 1.2.3", Syntax, 1, 5),
        ("x = 1/2t", Syntax, 1, 8),
        ("x = 1/(t+1)(t-1)", Syntax, 1, 12),
        ("x = t^2^3", Syntax, 1, 8),
        ("x = t[1] + t", Syntax, 1, 6),
        ("x = t y = t", Syntax, 1, 9),
        ("x = tⁿ", Syntax, 1, 6),
        ("x = 1/(t-t)", DivisionByZero, 1, 6),
        ("x = log(t)", NotRational, 1, 5),
        ("x = log t", NotRational, 1, 5),
        ("x = Pi*t", NotRational, 1, 5),
        ("x = t^(1/2)", NotRational, 1, 6),
        ("x = 2^t", NotRational, 1, 6),
        ("x = sqrt(t)", NotRational, 1, 5),
        ("x = sqrt(sqrt(2))", NotInField, 1, 5),
        ("x = u, y = v, z = uv", BadName, 1, 19),
        ("params: e\nx = 2e-1", Syntax, 2, 5),
        ("field: a^2 - 4\nx = a", InvalidArgument, 1, 8),
        ("x = sqrt(2e90000)", TooLarge, 1, 5),
        ("x = t\nx = t", BadName, 2, 1),
        ("x = t\ny = x", BadName, 2, 5),
        ("params: u, v\nx = uv", BadName, 2, 5),
        ("params: u, u\nx = u", BadName, 1, 12),
        ("field: a^2\nx = a", InvalidArgument, 1, 8),
        ("x = (t+1)^99999999999", TooLarge, 1, 10),
        ("x = 1e999999999999", TooLarge, 1, 5),
        ("x = 7^99999999", TooLarge, 1, 6),
        ("x = (1/7)^99999999", TooLarge, 1, 10),
        ("x = (a+b+c+d+e)^999", TooLarge, 1, 16),
        (&deep, TooLarge, 1, 10_005),
    ] {
        let error = read(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.position().map(|at| (at.line, at.column))),
            (kind, Some((line, column))),
            "{text:.30}: {error}"
        );
    }
}

#[test]
fn q_refuses_what_needs_a_number_field() {
    for text in ["x = sqrt(2)*t", "field: a^2 + 1\nx = a", "field: a - 2\nx = a"] {
        let error = Definitions::<Rationals>::read(text, &Limits::default(), &Budget::default()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotInField);
    }
}

#[test]
fn exponents_are_not_reduced_modulo_the_characteristic() {
    let ring = Ring::new(PrimeField::new(3).unwrap(), ["x"], MonomialOrder::Lex).unwrap();
    assert_eq!(ring.parse("4*x^4 - 1").unwrap().to_string(), "x^4 + 2");
}

#[test]
fn a_sign_starts_a_new_equation_of_a_system() {
    let system: System = "vars: x, y; x\n-y".parse().unwrap();
    assert_eq!(format!("{:?}", system.equations()), "[x, -y]");
}

#[test]
fn a_long_sum_in_many_variables_counts_against_the_budget() {
    let ring = Ring::rational((0..1000).map(|i| format!("t{i}"))).unwrap();
    let read =
        ring.parse_with(&["t1"; 5000].join("+"), &Limits::default(), &Budget::default().memory(10 << 20));
    assert_eq!(read.unwrap_err().kind(), ErrorKind::OutOfMemory);
}
