//! Requests on parametrizations and systems.

use std::time::Duration;

use luroth::charset::QuasiVariety;
use luroth::groebner::{self, GroebnerBasis};
use luroth::{
    Budget, CancelToken, CharZero, ImplicitIdeal, Method, MonomialOrder, Options, Parametrization, Result,
    System,
};

use crate::host;

pub(crate) fn answer<K: CharZero>(verb: &str, text: &str, budget: Budget) -> Result<String> {
    let (options, system) = (Options::default().budget(budget.clone()), || text.parse::<System<K>>());
    let map = || text.parse::<Parametrization<K>>();
    let ideal = |options: Options| Ok(map()?.implicit_ideal_with(&options)?.to_string());
    let within = |budget: Budget| ideal(Options::default().budget(budget));
    let proving = groebner::Options::default().prove(true).budget(budget.clone());
    let basis =
        || system().and_then(|system| GroebnerBasis::new_with(system.ring(), system.equations(), &proving));
    match verb {
        "implicitize" => ideal(options),
        "by-groebner" => ideal(options.method(Method::Groebner)),
        "by-charset" => ideal(options.method(Method::CharacteristicSet)),
        "by-mu-basis" => ideal(options.method(Method::MuBasis)),
        "analyze" => Ok(map()?.analyze_with(&options.prove(true))?.to_string()),
        "invert" => Ok(map()?.inversion_map_with(&options)?.to_string()),
        "reparam" => Ok(map()?.reparam_with(&options)?.to_string()),
        "mu-basis" => Ok(map()?.mu_basis_with(&options)?.to_string()),
        "image" => Ok(map()?.image_with(&options)?.to_string()),
        "condition" => Ok(map()?.implicit_ideal()?.condition(&options)?.to_string()),
        "store" => {
            let json = serde_json::to_string(&map()?.implicit_ideal()?).expect("an ideal can be stored");
            Ok(format!(
                "{json}\n{}",
                serde_json::from_str::<ImplicitIdeal<K>>(&json).expect("it loads again")
            ))
        }
        "groebner" => Ok(basis()?.to_string()),
        "lex" => Ok(basis()?.to_order(MonomialOrder::Lex, &proving)?.to_string()),
        "decompose" => Ok(QuasiVariety::from(&system()?).decompose(&budget)?.to_string()),
        "factor" => Ok(system()?.equations()[0].factor(&budget)?.to_string()),
        "timeout" => within(budget.timeout(Duration::from_millis(300))),
        "host-clock" => {
            let end = host::milliseconds() + 300.0;
            within(budget.expires_when(move || host::milliseconds() > end))
        }
        "memory" => within(budget.memory(1 << 16)),
        "cancel" => {
            let token = CancelToken::new();
            within(budget.cancelled_by(&token).on_progress(move |_| token.cancel()))
        }
        _ => panic!("`{verb}` is no request"),
    }
}
