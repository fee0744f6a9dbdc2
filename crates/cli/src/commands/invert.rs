//! `luroth invert`.

use clap::Args;
use luroth::{Budget, CharZero, Parametrization, Relation};
use luroth_param::internal::solved_lines;
use serde_json::{Value, json};

use super::Method;
use crate::failure::Failure;
use crate::input::Input;
use crate::output::{assignments, items, named, plain, polynomial};
use crate::session::ShapeCommand;
use crate::symbols::with_condition;

#[derive(Args)]
pub(crate) struct Invert {
    #[command(flatten)]
    input: Input,
    /// The algorithm to run
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
}

impl ShapeCommand for Invert {
    fn input(&self) -> &Input {
        &self.input
    }

    fn answer<K: CharZero>(&self, map: &Parametrization<K>, budget: &Budget) -> Result<Value, Failure> {
        let (inverse, names) =
            (map.inversion_map_with(&self.method.options(budget))?, map.parameter_ring().variables());
        let mut answer = json!({ "map_degree": inverse.map_degree() });
        let relation = |relation: &Relation<K>| json!({ "parameter": names[relation.parameter()], "polynomial": polynomial(relation.polynomial()) });
        match inverse.formulas() {
            Some(_) => {
                let (names, formulas): (Vec<_>, Vec<_>) = solved_lines(&inverse).into_iter().unzip();
                answer["inverse"] = named(&names, &formulas);
            }
            None => answer["relations"] = inverse.relations().iter().map(relation).collect(),
        }
        with_condition(answer, map, &self.input, budget, |options| inverse.condition(options))
    }

    fn text(answer: &Value) -> String {
        if answer["map_degree"] == 1 {
            return assignments(&answer["inverse"], "");
        }
        let relation = |relation: &Value| {
            format!("{}: {} = 0\n", plain(&relation["parameter"]), plain(&relation["polynomial"]))
        };
        format!("# improper, of degree {}: solve in this order\n", answer["map_degree"])
            + &items(&answer["relations"]).map(relation).collect::<String>()
    }
}
