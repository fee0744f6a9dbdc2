//! What an answer says about the names in a parametrization: assumed parameters, angles, constants and their condition.

use luroth::{Budget, CharZero, Condition, Options, Parametrization};
use luroth_arith::internal::Route;
use luroth_poly::internal::hides_a_function;
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::input::Input;
use crate::output::{assignments, items, listed, plain, polynomials};

/// The work that a condition gets unless it is asked for: a second or two.
const CONDITION_WORK: u64 = 1_000_000_000;

pub(crate) fn with_symbols<K: CharZero>(
    mut answer: Value,
    map: &Parametrization<K>,
    assumed: &[String],
) -> Value {
    if !assumed.is_empty() {
        answer["assumed_parameters"] = json!(assumed);
    }
    if !map.constants().is_empty() {
        answer["constants"] = json!(map.constants());
    }
    if !map.angles().is_empty() {
        let names = map.parameter_ring().variables();
        answer["angles"] =
            map.angles().iter().map(|angle| (names[angle.variable()].clone(), angle.to_string())).collect();
    }
    answer
}

/// For a family, the answer with its `condition`, which is null if that takes too long.
pub(crate) fn with_condition<K: CharZero>(
    mut answer: Value,
    map: &Parametrization<K>,
    input: &Input,
    budget: &Budget,
    find: impl FnOnce(&Options) -> luroth::Result<Condition<K>>,
) -> Result<Value, Failure> {
    if map.constants().is_empty() {
        return Ok(answer);
    }
    let (route, options) =
        (Route::new("condition on the constants", budget), Options::default().budget(budget.clone()));
    let found = if input.condition {
        Some(route.run(|| find(&options))?)
    } else {
        route.turn(CONDITION_WORK, || find(&options).map(Some))?.answer()
    };
    answer["condition"] = found.map_or(Value::Null, |condition| polynomials(condition.nonzero()));
    Ok(answer)
}

/// The text of an answer with comments on all these.
pub(crate) fn annotated(answer: &Value, text: String) -> String {
    let assumed =
        answer.get("assumed_parameters").map(|names| format!("# taken for parameters: {}\n", listed(names)));
    let glued = items(&answer["assumed_parameters"]).map(plain).find(|name| hides_a_function(name));
    let advice =
        glued.map(|name| format!("# `{name}` is taken for one name; a function is written as in `cos(t)`\n"));
    let nonzero =
        |list: &Value| items(list).map(|f| format!("{} != 0", plain(f))).collect::<Vec<_>>().join(", ");
    let condition = answer.get("condition").map(|condition| match nonzero(condition) {
        _ if condition.is_null() => {
            "# proved for general values of the constants; --condition finds for which\n".to_owned()
        }
        all if all.is_empty() => "# proved for all values of the constants\n".to_owned(),
        all => format!("# proved where {all}\n"),
    });
    let mut angles = answer["angles"].clone();
    angles.as_object_mut().into_iter().for_each(|angles| angles.retain(|name, _| text.contains(name)));
    assumed.unwrap_or_default()
        + &advice.unwrap_or_default()
        + &text
        + &assignments(&angles, "# ")
        + &condition.unwrap_or_default()
}
