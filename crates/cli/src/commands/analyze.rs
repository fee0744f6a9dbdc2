//! `luroth analyze`.

use clap::Args;
use luroth::{Budget, CharZero, Parametrization};
use serde_json::{Value, json};

use super::Method;
use crate::failure::Failure;
use crate::input::Input;

use crate::output::caveat;
use crate::session::ShapeCommand;
use crate::symbols::with_condition;

#[derive(Args)]
pub(crate) struct Analyze {
    #[command(flatten)]
    input: Input,
    /// The algorithm to run
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// Prove what is otherwise only very probable
    #[arg(long)]
    prove: bool,
}

impl ShapeCommand for Analyze {
    fn input(&self) -> &Input {
        &self.input
    }

    fn answer<K: CharZero>(&self, map: &Parametrization<K>, budget: &Budget) -> Result<Value, Failure> {
        let analysis = map.analyze_with(&self.method.options(budget).prove(self.prove))?;
        let answer = json!({
            "dimension": analysis.dimension(),
            "independent": analysis.is_independent(),
            "proper": analysis.is_proper(),
            "map_degree": analysis.map_degree(),
            "support_index": analysis.support_index(),
            "proved": analysis.is_proved(),
        });
        with_condition(answer, map, &self.input, budget, |options| map.analysis_condition(options))
    }

    fn text(answer: &Value) -> String {
        let mut text = format!("dimension: {}\n", answer["dimension"]);
        text += &match answer["map_degree"].as_u64() {
            None => "parameters: dependent\n".to_owned(),
            Some(degree) => {
                let whose = if answer.get("constants").is_some() { " (for general constants)" } else { "" };
                let verdict = if degree == 1 { "proper" } else { "improper" };
                format!(
                    "parameters: independent\nmap degree: {degree} ({verdict})\nsupport index: {}{whose}\n",
                    answer["support_index"]
                )
            }
        };
        text + caveat(answer)
    }
}
