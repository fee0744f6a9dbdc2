//! `luroth decompose`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use luroth::charset::{IrreducibleChain, QuasiVariety};
use luroth::{Budget, CharZero, System};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::output::{items, listed, polynomials};
use crate::session::SystemCommand;

#[derive(Args)]
pub(crate) struct Decompose {
    /// A system (.system), or - for standard input
    file: PathBuf,
    /// The algorithm to run
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// The cheapest one that applies
    Auto,
    /// Ritt–Wu characteristic sets
    Charset,
}

impl SystemCommand for Decompose {
    fn file(&self) -> &Path {
        &self.file
    }

    fn answer<K: CharZero>(&self, system: &System<K>, budget: &Budget) -> Result<Value, Failure> {
        let zeros = QuasiVariety::from(system);
        let component = |chain: &IrreducibleChain<K>| {
            let basis = polynomials(chain.basis(budget)?.polynomials());
            Ok(
                json!({ "dimension": chain.dimension(), "chain": polynomials(chain.polynomials()), "basis": basis }),
            )
        };
        let decomposition = match self.method {
            Method::Auto => zeros.decompose(budget)?,
            Method::Charset => zeros.decompose_by_ritt_wu(budget)?,
        };
        let components =
            decomposition.components().iter().map(component).collect::<luroth::Result<Value>>()?;
        Ok(json!({ "variables": system.ring().variables(), "components": components }))
    }

    fn text(answer: &Value) -> String {
        let component = |c: &Value| {
            format!(
                "# dimension {}\nchain: [{}]\nbasis: [{}]\n",
                c["dimension"],
                listed(&c["chain"]),
                listed(&c["basis"])
            )
        };
        let text: String = items(&answer["components"]).map(component).collect();
        if text.is_empty() { "# there are no solutions\n".to_owned() } else { text }
    }
}
