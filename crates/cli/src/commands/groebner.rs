//! `luroth groebner`.

use std::path::{Path, PathBuf};

use clap::Args;
use luroth::groebner::Options;
use luroth::groebner::internal::basis_of_system;
use luroth::{Budget, CharZero, MonomialOrder, System};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::output::{caveat, lines, listed, polynomials};
use crate::session::SystemCommand;

#[derive(Args)]
pub(crate) struct Groebner {
    /// A system (.system), or - for standard input. An inequation `p != 0` saturates by p
    file: PathBuf,
    /// The order of the result: grevlex, lex, weighted:W1,W2,… or block:N1,N2,… (lengths of grevlex blocks)
    #[arg(long, default_value = "grevlex", value_parser = order)]
    order: MonomialOrder,
    /// Keep only the consequences that are free of these variables
    #[arg(long, value_delimiter = ',', value_name = "VARIABLES")]
    eliminate: Vec<String>,
    /// Prove the result, which is otherwise only very probable
    #[arg(long)]
    prove: bool,
}

fn order(text: &str) -> Result<MonomialOrder, String> {
    let numbers = |list: &str| {
        list.split(',')
            .map(|word| word.trim().parse::<u32>().map_err(|error| format!("`{word}`: {error}")))
            .collect::<Result<Vec<_>, _>>()
    };
    match text.split_once(':') {
        None if text == "grevlex" => Ok(MonomialOrder::Grevlex),
        None if text == "lex" => Ok(MonomialOrder::Lex),
        Some(("weighted", list)) => Ok(MonomialOrder::Weighted(numbers(list)?)),
        Some(("block", list)) => Ok(MonomialOrder::Block(
            numbers(list)?.into_iter().map(|length| (length as usize, MonomialOrder::Grevlex)).collect(),
        )),
        _ => Err("expected grevlex, lex, weighted:W1,W2,… or block:N1,N2,…".to_owned()),
    }
}

impl SystemCommand for Groebner {
    fn file(&self) -> &Path {
        &self.file
    }

    fn answer<K: CharZero>(&self, system: &System<K>, budget: &Budget) -> Result<Value, Failure> {
        let (ring, options) = (system.ring(), Options::default().budget(budget.clone()).prove(self.prove));
        let index = |name: &String| {
            ring.index_of(name.trim()).ok_or_else(|| {
                Failure::refusal(format!("--eliminate: `{name}` is no variable of the system"))
            })
        };
        let eliminated = self.eliminate.iter().map(index).collect::<Result<Vec<_>, _>>()?;

        let basis = basis_of_system(system, &eliminated, self.order.clone(), &options)?;
        let mut answer = json!({ "variables": basis.ring().variables(), "proved": basis.is_proved() });
        answer["basis"] = polynomials(basis.polynomials());
        Ok(answer)
    }

    fn text(answer: &Value) -> String {
        let (caveat, variables) = (caveat(answer), listed(&answer["variables"]));
        format!("{caveat}vars: {variables}\n{}", lines(&answer["basis"], ""))
    }
}
