//! The variables that stand in the arguments of functions, and each argument in terms of their angles.

use std::collections::BTreeMap;

use luroth_arith::{Budget, Error, ErrorKind, Integer, Rational, Rationals, Result};
use malachite::base::num::arithmetic::traits::{Gcd, Lcm, Mod};

use super::document::Names;
use super::expand::{Expander, require_polynomial};
use super::functions::{Function, is_pi};
use super::lexer::Place;
use super::limits::{Limits, within};
use super::parser::{Call, Expression, Step};
use crate::internal::methods::*;
use crate::{Angle, Ring};

/// A power of a function of Σ kφ plus a phase. A function that has half the period is given twice its argument.
#[derive(Clone, Debug)]
pub(super) struct Harmonic {
    pub(super) function: Function,
    pub(super) power: u32,
    /// The variable of each φ, with its k.
    pub(super) multiples: Vec<(usize, i64)>,
    /// The phase in twelfths of π, below 24.
    pub(super) twelfths: usize,
}

/// An argument, doubled as for a [`Harmonic`].
struct LinearForm {
    /// For each variable its coefficient, and whether that is one of π.
    terms: Vec<(usize, Rational, bool)>,
    /// Over π.
    phase: Rational,
}

pub(super) fn not_linear(function: Function, place: Place) -> Error {
    let phase = if function.is_circular() { ", and a rational multiple of `pi`" } else { "" };
    let message =
        format!("the argument of `{function}` must be a sum of rational multiples of parameters{phase}");
    place.error(ErrorKind::NotRational, message)
}

/// Turns each call into a [`Harmonic`], and renames the variables that thereby stand for a function of an angle.
/// `is_taken` tells the names that they must not get.
pub(super) fn resolve(
    expressions: &mut [Expression],
    variables: &mut Names,
    is_taken: impl Fn(&str) -> bool,
    limits: &Limits,
    budget: &Budget,
) -> Result<Vec<Angle>> {
    let calls: Vec<_> = expressions.iter().flat_map(Expression::calls).collect();
    let Some(&(_, first_place)) = calls.first() else { return Ok(Vec::new()) };
    let pi = (0..)
        .map(|length| format!("π{}", "_".repeat(length)))
        .find(|pi| variables.iter().all(|(name, _)| name != pi));
    let ring = Ring::rational(variables.iter().map(|(name, _)| name.clone()).chain(pi));
    let ring = ring.map_err(|error| first_place.mark(error))?;
    let (mut expander, mut angles, mut forms) =
        (Expander::new(&ring, limits, budget), BTreeMap::new(), Vec::new());
    for (call, place) in calls {
        let form = linear_form(call, &ring, &mut expander)?;
        for (variable, multiple, has_pi) in &form.terms {
            let (name, is_hyperbolic) = (variables[*variable].0.clone(), !call.function.is_circular());
            let own = Angle {
                variable: *variable,
                name,
                multiple: multiple.clone(),
                has_pi: *has_pi,
                is_hyperbolic,
            };
            let angle = angles.entry(*variable).or_insert_with(|| own.clone());
            *angle = common_divisor(angle, &own).map_err(|error| place.mark(error))?;
        }
        forms.push(form);
    }
    require_only_in_angles(expressions, &ring)?;

    let steps = expressions.iter_mut().flat_map(|expression| &mut expression.steps);
    for ((step, place), form) in steps.filter(|(step, _)| matches!(step, Step::Call(_))).zip(forms) {
        if let Step::Call(call) = step {
            let found = harmonic(call, &form, &angles, limits).map_err(|error| place.mark(error))?;
            *step = Step::Harmonic(Box::new(found));
        }
    }
    for angle in angles.values() {
        let mut needed =
            [if angle.is_hyperbolic { "exp" } else { "tan" }].into_iter().chain(angle.has_pi.then_some("pi"));
        if let Some(name) = needed.find(|&name| is_taken(name) || ring.index_of(name).is_some()) {
            let message = format!(
                "`{name}` is needed to write the angle `{}`, and cannot be a variable too",
                angle.name
            );
            return Err(first_place.error(ErrorKind::BadName, message));
        }
        let mut name = format!("{}_{}", angle.name, if angle.is_hyperbolic { "exp" } else { "tan" });
        while is_taken(&name) || variables.iter().any(|(other, _)| *other == name) {
            name.push('_');
        }
        variables[angle.variable].0 = name;
    }
    Ok(angles.into_values().collect())
}

/// In a ring whose last variable is π.
fn linear_form(call: &Call, ring: &Ring, expander: &mut Expander<'_, Rationals>) -> Result<LinearForm> {
    let (pi, mut argument) = (ring.variables().len() - 1, call.argument.clone());
    for (step, _) in &mut argument.steps {
        if let Step::Name { name, .. } = step
            && is_pi(name)
            && ring.index_of(name).is_none()
        {
            *name = ring.variables()[pi].as_str().into();
        }
    }
    let refusal = || not_linear(call.function, argument.start);
    let polynomial = expander.expand(&argument).and_then(require_polynomial).map_err(|error| {
        if matches!(error.kind(), ErrorKind::NotRational | ErrorKind::NotInField) { refusal() } else { error }
    })?;
    let mut form = LinearForm { terms: Vec::new(), phase: Rational::from(0) };
    for (monomial, coefficient) in polynomial.terms() {
        let coefficient = coefficient * Rational::from(1 + u8::from(call.function.has_half_period()));
        let variable = monomial[..pi].iter().position(|&exponent| exponent > 0);
        match (variable, monomial[..pi].iter().sum(), monomial[pi]) {
            (Some(variable), 1, power @ (0 | 1)) => form.terms.push((variable, coefficient, power == 1)),
            (None, _, 1) if call.function.is_circular() => form.phase = coefficient,
            _ => return Err(refusal()),
        }
    }
    Ok(form)
}

/// The largest angle of which both are whole multiples.
fn common_divisor(a: &Angle, b: &Angle) -> Result<Angle> {
    if a.is_hyperbolic != b.is_hyperbolic {
        return Err(not_algebraic(&a.name, "in both circular and hyperbolic functions"));
    } else if a.has_pi != b.has_pi {
        return Err(not_algebraic(&a.name, "in angles both with and without the factor `pi`"));
    }
    let top = a.multiple.numerator_ref().gcd(b.multiple.numerator_ref());
    let bottom = a.multiple.denominator_ref().lcm(b.multiple.denominator_ref());
    Ok(Angle { multiple: Rational::from_naturals(top, bottom), ..a.clone() })
}

fn not_algebraic(name: &str, position: &str) -> Error {
    Error::new(ErrorKind::NotRational, format!("this is not algebraic: `{name}` stands {position}"))
}

fn require_only_in_angles(expressions: &[Expression], ring: &Ring) -> Result<()> {
    let mut is_angle = vec![false; ring.variables().len()];
    let indices =
        expressions.iter().flat_map(Expression::inner_names).filter_map(|(name, ..)| ring.index_of(name));
    indices.for_each(|index| is_angle[index] = true);
    for (name, _, place) in expressions.iter().flat_map(Expression::outer_names) {
        if ring.index_of(name).is_some_and(|index| is_angle[index]) {
            return Err(place.mark(not_algebraic(
                name,
                "both in a function and outside one, as in a helix or a cycloid",
            )));
        }
    }
    Ok(())
}

fn harmonic(
    call: &Call,
    form: &LinearForm,
    angles: &BTreeMap<usize, Angle>,
    limits: &Limits,
) -> Result<Harmonic> {
    let multiple = |(variable, coefficient, _): &(usize, Rational, bool)| {
        let multiple = i32::try_from(&(coefficient / &angles[variable].multiple)).map_or(i64::MAX, i64::from);
        within("degree", multiple.abs() as f64, limits.degree as usize).map(|()| (*variable, multiple))
    };
    let twelfths = Integer::try_from(&form.phase * Rational::from(12)).map_err(|_| {
        let message = format!(
            "the phase in `{}` needs more than square roots: only multiples of pi/12 are read",
            call.function
        );
        Error::new(ErrorKind::NotRational, message)
    })?;
    let twelfths = usize::try_from(&twelfths.mod_op(Integer::from(24))).unwrap_or(0);
    let multiples = form.terms.iter().map(multiple).try_vec()?;
    Ok(Harmonic { function: call.function, power: call.power, multiples, twelfths })
}
