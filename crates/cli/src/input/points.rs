//! Files of points, as programs and spreadsheets save them.
//!
//! A row has a number for each coordinate, or more cells under a header that names the columns x, y and z. Rows above the
//! first point that are words are passed over, and `#` starts a comment.

use luroth::{Budget, Error, ErrorKind, Result};
use luroth_poly::internal::methods::*;

const ERROR_CELLS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
const UNITS: [&str; 10] = ["", "-", "m", "cm", "mm", "um", "µm", "in", "inch", "ft"];

/// The points, and the line of each. With a `dimension` of 2 their z is 0.
pub(crate) fn read_points(
    text: &str,
    dimension: usize,
    budget: &Budget,
) -> Result<(Vec<[f64; 3]>, Vec<usize>)> {
    let names = if dimension == 2 { "x and y" } else { "x, y and z" };
    let rows = || {
        let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
        lines
            .zip(1..)
            .map(|(line, number)| (cells(line, dimension), number))
            .filter(|(cells, _)| !cells.iter().all(|cell| cell.is_empty()))
    };
    // The header is above the first row that could be a point.
    let is_point = |cells: &[&str]| cells.iter().filter(|cell| is_numeric(cell)).count() >= dimension;
    let header = rows()
        .take_while(|(cells, _)| !is_point(cells))
        .find_map(|(cells, line)| Some((columns(&cells, dimension)?, cells.len(), line)));

    let (mut points, mut lines, mut marks) = (Vec::new(), Vec::new(), DecimalMarks::default());
    let mut memory = budget.reserve::<u8>(0)?;
    for (cells, line) in rows().skip_while(|(cells, line)| {
        header.as_ref().map_or_else(|| is_title(cells, dimension), |(.., at)| line <= at)
    }) {
        if points.is_empty()
            && cells.iter().all(|cell| UNITS.contains(&cell.trim_matches(['(', ')', '[', ']'])))
        {
            continue;
        }
        budget.spend(1 << 8)?;
        memory.grow::<[f64; 4]>(1)?;
        let refuse = |message: String| Error::new(ErrorKind::Syntax, message).at(line, 1);
        let words: Vec<&str> = match header {
            Some((ref columns, width, _))
                if cells.iter().skip(width).all(|cell| cell.is_empty()) && width > dimension =>
            {
                columns.iter().map(|&column| cells.get(column).copied().unwrap_or_default()).collect()
            }
            _ => {
                let words = cells.iter().flat_map(|cell| cell.split_whitespace());
                let words: Vec<_> =
                    words.map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty()).collect();
                match header {
                    Some((ref columns, width, _)) if width == dimension && words.len() == dimension => {
                        columns.iter().map(|&column| words[column]).collect()
                    }
                    Some((_, width, _)) => {
                        return Err(refuse(format!(
                            "the header has {width} columns, and this row has {}",
                            words.len()
                        )));
                    }
                    None => words,
                }
            }
        };
        if words.len() != dimension {
            let hint = (words.len() > dimension)
                .then(|| format!("; a header row that names the columns {names} picks them"));
            return Err(refuse(format!(
                "expected {names}, found {} values{}",
                words.len(),
                hint.unwrap_or_default()
            )));
        }
        let mut point = [0.0; 3];
        for (coordinate, word) in point.iter_mut().zip(words) {
            *coordinate = marks.number(word).map_err(refuse)?;
        }
        points.push(point);
        lines.push(line);
    }
    if points.is_empty() {
        return Err(Error::new(ErrorKind::Syntax, "the file holds no points"));
    }
    Ok((points, lines))
}

/// The cells of a line, without its comment, quotes and brackets.
fn cells(line: &str, dimension: usize) -> Vec<&str> {
    let line = line.trim_matches([' ', '\u{feff}', '\u{1a}']);
    // A spreadsheet's error is a bad value, which must not turn its row into a comment.
    let is_error = ERROR_CELLS.iter().any(|error| line.starts_with(error));
    let line = if is_error { line } else { split(line, |c| c == '#')[0].trim_end_matches(' ') };
    if line.starts_with("```") {
        return Vec::new();
    }
    let bare = line
        .trim_end_matches(',')
        .strip_prefix(['(', '[', '{'])
        .and_then(|line| line.strip_suffix([')', ']', '}']));
    let line = bare.unwrap_or(line);
    let by = |mark: char| Some(split(line, |c| c == mark)).filter(|cells| cells.len() > 1);
    let mut words = split(line, char::is_whitespace);
    words.retain(|word| !word.is_empty());
    // In `1,5 2,5 3,5` the commas are decimal marks.
    let is_spaced = words.len() >= dimension
        && words.iter().all(|word| {
            word.parse::<f64>().is_ok()
                || word.replacen(',', ".", 1).parse::<f64>().is_ok()
                    && !word.ends_with(',')
                    && !word.starts_with(',')
        });
    let cells = by(';')
        .or_else(|| by('|'))
        .or_else(|| by('\t'))
        .or_else(|| by(',').filter(|_| !is_spaced))
        .unwrap_or(words);
    cells.into_iter().map(|cell| cell.trim().trim_matches(['"', '\'']).trim()).collect()
}

/// Splits at the marks that are not within double quotes.
fn split(line: &str, is_mark: impl Fn(char) -> bool) -> Vec<&str> {
    let mut is_quoted = false;
    line.split(|c| {
        is_quoted ^= c == '"';
        !is_quoted && is_mark(c)
    })
    .collect()
}

/// Whether a cell is meant as a number, be it a good one or not.
fn is_numeric(cell: &str) -> bool {
    cell.trim_start_matches(['+', '-', '−', '.', ',']).starts_with(|c: char| c.is_ascii_digit())
        || cell.parse::<f64>().is_ok()
        || ERROR_CELLS.contains(&cell)
}

/// Whether a row is words, and not a point with a slip in it.
fn is_title(cells: &[&str], dimension: usize) -> bool {
    let filled: Vec<_> = cells.iter().filter(|cell| !cell.is_empty()).collect();
    let numbers = filled.iter().filter(|cell| is_numeric(cell)).count();
    numbers == 0 || (!is_numeric(filled[0]) && filled.len() != dimension && numbers < dimension)
}

/// The columns that a header names x, y and z, as in `X`, `x [mm]` or `Position Z`.
fn columns(cells: &[&str], dimension: usize) -> Option<Vec<usize>> {
    let only = |name: &str| {
        let is_named =
            |cell: &str| cell.split(|c: char| !c.is_alphabetic()).any(|word| word.eq_ignore_ascii_case(name));
        let exact = cells.iter().position(|cell| cell.eq_ignore_ascii_case(name));
        let mut named = (0..cells.len()).filter(|&column| is_named(cells[column]));
        exact.or(named.next().filter(|_| named.next().is_none()))
    };
    let columns = ["x", "y", "z"][..dimension].iter().map(|name| only(name)).collect::<Option<Vec<_>>>()?;
    (1..dimension).all(|axis| !columns[..axis].contains(&columns[axis])).then_some(columns)
}

/// The decimal mark that the file has used. With both, a comma might separate thousands.
#[derive(Default)]
struct DecimalMarks(Option<char>);

impl DecimalMarks {
    fn number(&mut self, word: &str) -> Result<f64, String> {
        for mark in word.chars().filter(|c| matches!(c, '.' | ',')) {
            if *self.0.get_or_insert(mark) != mark {
                return Err(format!(
                    "`{word:.40}` mixes decimal points and commas in one file; use one, without thousands separators"
                ));
            }
        }
        match word.replace(',', ".").replace('−', "-").parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(value),
            _ if word.is_empty() => Err("a coordinate is missing".to_owned()),
            _ => Err(format!("`{word:.40}` is not a finite number")),
        }
    }
}
