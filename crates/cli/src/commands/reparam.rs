//! `luroth reparam`.

use clap::Args;
use luroth::{Budget, CharZero, Parametrization};
use serde_json::{Value, json};

use super::Method;
use crate::failure::Failure;
use crate::input::Input;
use crate::output::{assignments, listed, named};
use crate::session::ShapeCommand;
use crate::symbols::with_condition;

#[derive(Args)]
pub(crate) struct Reparam {
    #[command(flatten)]
    input: Input,
    /// The algorithm to run
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// Prove what is otherwise only very probable
    #[arg(long)]
    prove: bool,
}

impl ShapeCommand for Reparam {
    fn input(&self) -> &Input {
        &self.input
    }

    fn answer<K: CharZero>(&self, map: &Parametrization<K>, budget: &Budget) -> Result<Value, Failure> {
        let found = map.reparam_with(&self.method.options(budget).prove(self.prove))?;
        let (new, variables) =
            (found.parametrization(), found.parametrization().parameter_ring().variables());
        let names = &variables[..variables.len() - new.constants().len()];
        let (map_degree, proved) = match &found {
            luroth::Reparam::Proper(_) => (1, true),
            luroth::Reparam::Improper(best) => (best.map_degree(), best.is_proved()),
        };
        let answer = json!({
            "parameters": names,
            "coordinates": named(new.coordinate_ring().variables(), new.functions()),
            "substitution": found.substitution().map(|functions| named(names, functions)),
            "proper": map_degree == 1,
            "map_degree": map_degree,
            "proved": proved,
        });
        with_condition(answer, map, &self.input, budget, |options| found.condition(options))
    }

    fn text(answer: &Value) -> String {
        let parameters = listed(&answer["parameters"]);
        let constants =
            answer.get("constants").map_or(String::new(), |names| format!("constants: {}\n", listed(names)));
        let verdict = match (answer["proper"] == true, answer["proved"] == true) {
            (true, _) => "proper".to_owned(),
            (false, true) => format!("still improper, of degree {}", answer["map_degree"]),
            (false, false) => format!("still improper, very probably of degree {}", answer["map_degree"]),
        };
        format!(
            "# {verdict}\nparams: {parameters}\n{constants}{}{}",
            assignments(&answer["coordinates"], ""),
            assignments(&answer["substitution"], "# ")
        )
    }
}
