//! Files of Bézier patches: a count, then for each patch its two degrees and its control points.

use luroth::{Error, ErrorKind, Limits, Rational, Result};
use luroth_cad::{BezierPatch, ControlPoints};
use luroth_poly::internal::methods::*;
use luroth_poly::internal::read_number;

pub(crate) struct Patch {
    degrees: [u32; 2],
    /// Row after row, x, y and z of each point.
    coordinates: Vec<Rational>,
}

/// A word, with its line and column.
type Word<'a> = (&'a str, usize, usize);

fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    text.lines().flat_map(|line| line.split('\r')).zip(1..).flat_map(|(line, number)| {
        let mut column = 1;
        line.split('#').next().unwrap_or_default().split(char::is_whitespace).filter_map(move |word| {
            let start = column;
            column += word.chars().count() + 1;
            (!word.is_empty()).then_some((word, number, start))
        })
    })
}

pub(crate) fn read(text: &str, limits: &Limits) -> Result<Vec<Patch>> {
    let mut words = words(text);
    let mut next = |what: &str| {
        let end = || {
            Error::new(ErrorKind::Syntax, format!("the file ends where {what} should be"))
                .at(text.lines().count().max(1), 1)
        };
        words.next().ok_or_else(end)
    };
    let count = |(word, line, column): Word<'_>, what: &str| {
        word.parse::<u32>().map_err(|_| {
            Error::new(ErrorKind::Syntax, format!("expected {what}, found `{word:.40}`")).at(line, column)
        })
    };
    let mut patches = Vec::new();
    for _ in 0..count(next("the number of patches")?, "the number of patches")? {
        let degrees = [count(next("a degree")?, "a degree")?, count(next("a degree")?, "a degree")?];
        let mut coordinate = |_| {
            next("a coordinate").and_then(|(word, line, column)| {
                read_number(word, limits).map_err(|error| error.at(line, column))
            })
        };
        let coordinates = (0..3 * (u128::from(degrees[0]) + 1) * (u128::from(degrees[1]) + 1))
            .map(&mut coordinate)
            .collect::<Result<_>>()?;
        patches.push(Patch { degrees, coordinates });
    }
    match next("") {
        Ok((_, line, column)) => Err(Error::new(
            ErrorKind::Syntax,
            format!("the file goes on after its {} patches", patches.len()),
        )
        .at(line, column)),
        Err(_) => Ok(patches),
    }
}

impl Patch {
    pub(super) fn into_bezier(self) -> Result<BezierPatch> {
        let weighted = |point: &[Rational]| point.iter().cloned().chain([Rational::from(1)]).collect();
        let points = ControlPoints::from_rationals(self.coordinates.chunks(3).map(weighted).collect())?;
        BezierPatch::tensor(self.degrees.map(|degree| degree as usize), points)
    }
}
