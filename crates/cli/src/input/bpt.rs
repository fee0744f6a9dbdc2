//! Files of Bézier patches, in two layouts.
//!
//! The plain one has a count, then for each patch its two degrees and its control points. Newell's has a count,
//! the numbers of 16 vertices for each bicubic patch, another count and the vertices.

use clap::ValueEnum;
use luroth::{Budget, Limits, Rational, Rationals, Result};
use luroth_cad::{BezierPatch, ControlPoints};
use luroth_poly::internal::methods::*;
use luroth_poly::internal::read_number;

use super::entry::{Entry, Geometry};
use super::{Contents, Selection, syntax};

const BICUBIC_POINTS: usize = 16;

/// Both orders are in use, and a file does not say which it has.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum PointOrder {
    /// Rows of n + 1 points, for the degrees m and n
    VFastest,
    /// Rows of m + 1 points
    UFastest,
}

struct Patch {
    degrees: [usize; 2],
    /// In the order of the file, each with the weight 1.
    points: Vec<Vec<Rational>>,
}

#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    line: usize,
    column: usize,
}

struct Reader<'a> {
    words: Box<dyn Iterator<Item = Word<'a>> + 'a>,
    last_line: usize,
    limits: &'a Limits,
    budget: &'a Budget,
}

fn is_indexed_separator(c: char) -> bool {
    c.is_whitespace() || c == ','
}

fn words(text: &str, is_separator: fn(char) -> bool) -> impl Iterator<Item = Word<'_>> {
    text.lines().flat_map(|line| line.split('\r')).zip(1..).flat_map(move |(content, line)| {
        let mut next_column = 1;
        content.split('#').next().unwrap_or_default().split(is_separator).filter_map(move |text| {
            let column = next_column;
            next_column += text.chars().count() + 1;
            (!text.is_empty()).then_some(Word { text, line, column })
        })
    })
}

/// Whether the line after the count has just 16 whole numbers.
fn seems_indexed(text: &str) -> bool {
    let after_count: Vec<_> = words(text, is_indexed_separator).skip(1).take(BICUBIC_POINTS + 1).collect();
    let on_first_line = || after_count.iter().take_while(|word| word.line == after_count[0].line);
    on_first_line().count() == BICUBIC_POINTS && on_first_line().all(|word| word.text.parse::<u32>().is_ok())
}

pub(super) fn read(
    text: &str,
    chosen: &Selection,
    order: Option<PointOrder>,
    limits: &Limits,
    budget: &Budget,
) -> Result<Contents<Entry>> {
    let reader = |is_separator| Reader {
        words: Box::new(words(text, is_separator)),
        last_line: text.lines().count().max(1),
        limits,
        budget,
    };
    let patches = match reader(char::is_whitespace).plain() {
        Err(_) if seems_indexed(text) => reader(is_indexed_separator).indexed()?,
        patches => patches?,
    };
    let patches = chosen.pick(patches, "shape")?;
    let is_ambiguous =
        |(_, Patch { degrees: [m, n], .. }): &&(usize, Patch)| order.is_none() && m != n && m * n > 0;
    let note = patches.iter().find(is_ambiguous).map(|(index, Patch { degrees: [m, n], .. })| {
        format!(
            "shape {index} has the degrees {m} and {n}, and its points are taken in rows of {} (v-fastest); \
             --point-order u-fastest takes rows of {}",
            n + 1,
            m + 1
        )
    });
    let entry = |(index, patch): (usize, Patch)| Entry::new(index, patch.into_geometry(order));
    Ok(Contents { items: patches.into_iter().map(entry).collect(), notes: note.into_iter().collect() })
}

impl<'a> Reader<'a> {
    fn plain(mut self) -> Result<Vec<Patch>> {
        let mut patches = Vec::new();
        for _ in 0..self.count("the number of patches")? {
            let degrees @ [m, n] = [self.count("a degree")?, self.count("a degree")?];
            let points =
                (0..(m as u128 + 1) * (n as u128 + 1)).map(|_| self.point()).collect::<Result<_>>()?;
            patches.push(Patch { degrees, points });
        }
        self.require_end(&format!("{} patches", patches.len())).map(|()| patches)
    }

    fn indexed(mut self) -> Result<Vec<Patch>> {
        let count = self.count("the number of patches")?.saturating_mul(BICUBIC_POINTS);
        let numbers = (0..count).map(|_| self.word("the number of a vertex")).collect::<Result<Vec<_>>>()?;
        let vertices =
            (0..self.count("the number of vertices")?).map(|_| self.point()).collect::<Result<Vec<_>>>()?;
        self.require_end(&format!("{} vertices", vertices.len()))?;

        // A short file can repeat a long vertex many times.
        let mut memory = self.budget.reserve::<u8>(0)?;
        let mut vertex = |&Word { text, line, column }: &Word<'_>| {
            let Some(vertex) =
                text.parse::<usize>().ok().and_then(|number| vertices.get(number.checked_sub(1)?))
            else {
                let message = format!(
                    "expected the number of a vertex, from 1 to {}, found `{text:.40}`",
                    vertices.len()
                );
                return Err(syntax(message).at(line, column));
            };
            memory.grow::<u64>(vertex.iter().map(|value| 8 + Rationals.weight(value)).sum())?;
            Ok(vertex.clone())
        };
        let patch = |numbers: &[Word<'_>]| {
            Ok(Patch { degrees: [3, 3], points: numbers.iter().map(&mut vertex).collect::<Result<_>>()? })
        };
        numbers.chunks(BICUBIC_POINTS).map(patch).collect()
    }

    fn word(&mut self, what: &str) -> Result<Word<'a>> {
        self.words
            .next()
            .ok_or_else(|| syntax(format!("the file ends where {what} should be")).at(self.last_line, 1))
    }

    fn count(&mut self, what: &str) -> Result<usize> {
        let Word { text, line, column } = self.word(what)?;
        let count = text
            .parse::<u32>()
            .map_err(|_| syntax(format!("expected {what}, found `{text:.40}`")).at(line, column))?;
        Ok(count as usize)
    }

    fn point(&mut self) -> Result<Vec<Rational>> {
        self.budget.spend(1 << 10)?;
        let mut coordinate = || {
            let Word { text, line, column } = self.word("a coordinate")?;
            read_number(text, self.limits).map_err(|error| error.at(line, column))
        };
        Ok(vec![coordinate()?, coordinate()?, coordinate()?, Rational::from(1)])
    }

    fn require_end(&mut self, content: &str) -> Result<()> {
        let Some(Word { line, column, .. }) = self.words.next() else { return Ok(()) };
        Err(syntax(format!("the file goes on after its {content}")).at(line, column))
    }
}

impl Patch {
    fn into_geometry(self, order: Option<PointOrder>) -> Result<Geometry> {
        let Self { degrees: degrees @ [m, n], mut points } = self;
        if order == Some(PointOrder::UFastest) {
            points = (0..points.len())
                .map(|k| std::mem::take(&mut points[k % (n + 1) * (m + 1) + k / (n + 1)]))
                .collect();
        }
        BezierPatch::tensor(degrees, ControlPoints::from_rationals(points)?)
            .map(Box::new)
            .map(Geometry::Patch)
    }
}
