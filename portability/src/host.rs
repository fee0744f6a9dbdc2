//! Input, output and the clock: the system's, or in bare WebAssembly those that `run.mjs` supplies.

#[cfg(not(target_family = "wasm"))]
pub(crate) use system::{input, milliseconds, print};
#[cfg(target_family = "wasm")]
pub(crate) use wasm::{input, milliseconds, print};

#[cfg(not(target_family = "wasm"))]
mod system {
    use std::io::{self, Write};
    use std::sync::LazyLock;
    use std::time::Instant;

    pub(crate) fn input() -> String {
        io::read_to_string(io::stdin()).expect("the requests are text")
    }

    pub(crate) fn print(text: &str) {
        io::stdout().write_all(text.as_bytes()).expect("the output is open");
    }

    pub(crate) fn milliseconds() -> f64 {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed().as_secs_f64() * 1e3
    }
}

#[cfg(target_family = "wasm")]
#[allow(unsafe_code, reason = "a foreign interface")]
mod wasm {
    // SAFETY: only numbers cross, and the engine checks the signatures when it links.
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        /// The next byte, or −1 at the end.
        safe fn read() -> i32;
        safe fn write(byte: u32);
        safe fn now() -> f64;
    }

    pub(crate) fn input() -> String {
        std::panic::set_hook(Box::new(|panic| print(&format!("{panic}\n"))));
        String::from_utf8(std::iter::from_fn(|| u8::try_from(read()).ok()).collect())
            .expect("the requests are text")
    }

    pub(crate) fn print(text: &str) {
        text.bytes().for_each(|byte| write(byte.into()));
    }

    pub(crate) fn milliseconds() -> f64 {
        now()
    }
}
