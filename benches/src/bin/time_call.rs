//! Prints the median seconds of one library call, for `compare.py`: `time-call implicitize|factor < TEXT`.

use std::error::Error;
use std::io::Write;
use std::time::{Duration, Instant};

use luroth::{Budget, Parametrization, Ring};

fn median(call: &dyn Fn() -> luroth::Result<()>) -> luroth::Result<Duration> {
    let (mut times, first) = (Vec::new(), Instant::now());
    while times.len() < 5 || first.elapsed() < Duration::from_millis(500) {
        let start = Instant::now();
        call()?;
        times.push(start.elapsed());
    }
    times.sort();
    Ok(times[times.len() / 2])
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let time = if std::env::args().any(|argument| argument == "factor") {
        let polynomial = Ring::rational(["x", "y", "z"])?.parse(&text)?;
        median(&|| polynomial.factor(&Budget::default()).map(drop))?
    } else {
        let map: Parametrization = text.parse()?;
        median(&|| map.implicit_ideal().map(drop))?
    };
    Ok(writeln!(std::io::stdout(), "{}", time.as_secs_f64())?)
}
