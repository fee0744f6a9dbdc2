//! `luroth implicitize`.

use std::any::Any;

use clap::Args;
use luroth::{Budget, CharZero, Parametrization, Polynomial};
use luroth_cad::{FloatEquation, PieceLimits};
use serde_json::{Value, json};

use super::Method;
use crate::failure::Failure;
use crate::geometry::equation_json;
use crate::input::{Input, positive_distance};
use crate::output::{items, lines, plain, polynomials};
use crate::session::{Session, ShapeCommand};
use crate::symbols::with_condition;

const CONSTANTS_ADVICE: &str =
    "# if some of those names are constants, list them in a line such as `constants: a, b`\n";

#[derive(Args)]
pub(crate) struct Implicitize {
    #[command(flatten)]
    input: Input,
    /// The algorithm to run
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
    /// Also give the exact equations in floats, scaled so that none overflows
    #[arg(long)]
    floats: bool,
    /// Give equations of low degree that are proved to be within this distance of whole shapes
    #[arg(long, value_name = "DISTANCE", value_parser = positive_distance, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["method", "floats", "span"])]
    tolerance: Option<f64>,
    /// The highest degree of those [default: 4]
    #[arg(long, value_name = "N", requires = "tolerance", value_parser = clap::value_parser!(u8).range(1..=8))]
    degree: Option<u8>,
    /// The most pieces that a shape may be cut into for them [default: 10000]
    #[arg(long, value_name = "N", requires = "tolerance")]
    max_pieces: Option<usize>,
}

impl Implicitize {
    pub(crate) fn run(&self, session: &Session) -> Result<(), Failure> {
        let Some(tolerance) = self.tolerance else { return session.answer_shapes(self) };
        let limits =
            self.degree.into_iter().map(usize::from).fold(PieceLimits::default(), PieceLimits::degree);
        let limits = self.max_pieces.into_iter().fold(limits, PieceLimits::pieces);
        session.answer_entries(&self.input.model, |shape, budget| {
            shape.approximate_implicit(tolerance, limits, budget)
        })
    }
}

fn in_floats<K: CharZero>(equation: &Polynomial<K>) -> Result<Value, Failure> {
    let rational = (equation as &dyn Any)
        .downcast_ref()
        .ok_or_else(|| Failure::refusal("--floats needs rational coefficients"))?;
    let rounded = FloatEquation::rounded(rational)?;
    let mut fields = equation_json(&rounded);
    fields["text"] = rounded.to_string().into();
    Ok(fields)
}

impl ShapeCommand for Implicitize {
    fn input(&self) -> &Input {
        &self.input
    }

    fn answer<K: CharZero>(&self, map: &Parametrization<K>, budget: &Budget) -> Result<Value, Failure> {
        let ideal = map.implicit_ideal_with(&self.method.options(budget))?;
        let mut answer = json!({ "variables": ideal.ring().variables(), "dimension": ideal.dimension(), "degree": ideal.degree() });
        answer["ideal"] = polynomials(ideal.generators());
        if self.floats {
            answer["floats"] = ideal.generators().iter().map(in_floats).collect::<Result<_, _>>()?;
        }
        with_condition(answer, map, &self.input, budget, |options| ideal.condition(options))
    }

    fn text(answer: &Value) -> String {
        let floats =
            items(&answer["floats"]).map(|equation| format!("# in floats: {}\n", plain(&equation["text"])));
        let exact = match items(&answer["ideal"]).count() {
            0 => {
                let advice = if answer.get("assumed_parameters").is_some() { CONSTANTS_ADVICE } else { "" };
                format!(
                    "# dimension {}: the image is dense, so it has no equation\n{advice}",
                    answer["dimension"]
                )
            }
            _ => format!(
                "# dimension {}, degree {}\n{}",
                answer["dimension"],
                answer["degree"],
                lines(&answer["ideal"], " = 0")
            ),
        };
        floats.fold(exact, |all, line| all + &line)
    }
}
