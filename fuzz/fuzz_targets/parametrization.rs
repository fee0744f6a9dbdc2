//! The reader of parametrizations. What it accepts must print as text that means the same.
#![no_main]

use luroth::{Limits, NumberField, Parametrization};
use luroth_fuzz::{budget, limits, unless_refused};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let read = Parametrization::<NumberField>::parse_with(text, &limits(), &budget());
    assert!(
        read.as_ref().err().is_none_or(|error| error.is_budget() || error.position().is_some()),
        "{read:?}"
    );
    let Some(map) = unless_refused(read) else { return };
    match Parametrization::<NumberField>::parse_with(&map.to_string(), &Limits::default(), &budget()) {
        // An angle that cancelled is gone from the text, and one that partly did may be larger.
        Ok(again) if again.angles() != map.angles() => {
            assert_eq!(again.constants().len(), map.constants().len())
        }
        // Roots that cancelled are gone from the text, and so from the field.
        Ok(again) => {
            assert!(again == map || again.coordinate_ring().field() != map.coordinate_ring().field(), "{map}")
        }
        Err(error) => {
            assert!(error.is_budget() || error.kind() == luroth::ErrorKind::TooLarge, "{map}: {error}")
        }
    }
});
