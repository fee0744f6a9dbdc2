//! From the bytes of a file to its text.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use luroth::Budget;
use luroth_poly::internal::methods::*;

use crate::failure::Failure;

const CHUNK: u64 = 1 << 20;

/// The text of a file, or for `-` of standard input.
pub(crate) fn read_text(path: &Path, budget: &Budget) -> Result<String, Failure> {
    let unreadable = |error| Failure::refusal(format!("cannot read {}: {error}", path.display()));
    let size = std::fs::metadata(path).map_or(0, |file| file.len().min(CHUNK));
    let mut source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(unreadable)?)
    };
    let (mut bytes, mut memory) = (Vec::with_capacity(size as usize + 1), budget.reserve::<u8>(0)?);
    while let read @ 1.. = source.by_ref().take(CHUNK).read_to_end(&mut bytes).map_err(unreadable)? {
        budget.check()?;
        memory.grow::<u16>(read)?;
    }
    Ok(decode(bytes))
}

/// UTF-8, or UTF-16 with or without its mark. Anything else is taken for Windows-1252, which
/// agrees with other code pages on all that matters outside comments.
fn decode(bytes: Vec<u8>) -> String {
    let opening = &bytes[..bytes.len().min(1 << 12)];
    let zeros_from = |start| opening.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let unmarked =
        [(UTF_16BE, 0), (UTF_16LE, 1)].into_iter().find(|&(_, start)| 4 * zeros_from(start) > opening.len());
    match Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(unmarked.map(|(encoding, _)| encoding)) {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    }
}
