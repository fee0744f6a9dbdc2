//! The B-spline curves and surfaces of a STEP file, without placements or trimming.

mod family;
mod lexer;
mod parameters;
mod spline;
mod statements;

use std::collections::HashMap;

use luroth::{Budget, Error, ErrorKind, Result};
use luroth_cad::Conversion;
use luroth_poly::internal::methods::*;
use rayon::prelude::*;

use self::family::Family;
pub(super) use self::family::{CURVES, SURFACES};
pub(super) use self::lexer::is_step;
use self::statements::{Instance, Statements};
use super::{Contents, Entry, Selection};

/// No file wraps a shape more often, unless it does so in a circle.
const DEEPEST_WRAPPING: usize = 8;

/// The chosen B-splines of a family, each with its own error if it is bad.
pub(super) fn read(
    text: &str,
    family: &Family,
    chosen: &Selection,
    conversion: Conversion,
    budget: &Budget,
) -> Result<Contents<Entry>> {
    let statements = Statements::new(text, budget)?;
    let splines = statements.with_keyword(|word| family.is_spline(word));
    let skipped = skipped_kinds(&statements, family);
    if splines.is_empty() {
        let message = format!("the file holds no B-spline {}", family.noun);
        return Err(Error::new(
            ErrorKind::NotApplicable,
            skipped.iter().fold(message, |all, note| format!("{all}; {note}")),
        ));
    }
    let offsets = offsets_by_basis(&statements, family);
    let read_one = |(index, instance): (usize, &Instance)| {
        let geometry = spline::read(&statements, instance, family, conversion, budget);
        let mut entry = Entry::new(index, geometry.map_err(|error| error.at(instance.line, 1)));
        entry.tag = entry.tag.with(&format!(" (#{})", instance.id), "entity", instance.id);
        if let Some(&offset) = offsets.get(&instance.id) {
            entry.tag =
                entry.tag.with(&format!(", the basis of the offset #{offset}"), "basis_of_offset", offset);
        }
        entry
    };
    let items: Vec<_> = chosen.pick(splines, "shape")?.into_par_iter().map(read_one).collect();
    let bases = items.iter().filter(|entry| entry.tag.field("basis_of_offset").is_some()).count();
    let marked = (bases > 0)
        .then(|| format!("shapes that are marked as the basis of an offset, which lies elsewhere: {bases}"));
    budget.check().map(|()| Contents { items, notes: skipped.into_iter().chain(marked).collect() })
}

/// A note that counts what is no B-spline, unless there is none.
fn skipped_kinds(statements: &Statements, family: &Family) -> Option<String> {
    let mut counts = vec![0usize; family.others.len()];
    for instance in statements.instances() {
        let kind = statements
            .keywords(instance)
            .find_map(|word| family.others.iter().position(|&other| other == word));
        kind.into_iter().for_each(|kind| counts[kind] += 1);
    }
    let found = family.others.iter().zip(counts).filter(|&(_, count)| count > 0);
    let found: Vec<_> = found.map(|(kind, count)| format!("{count} {kind}")).collect();
    (!found.is_empty())
        .then(|| format!("skipped {}s that are no B-splines: {}", family.noun, found.join(", ")))
}

/// For each instance that an offset is based on, the number of that offset.
fn offsets_by_basis(statements: &Statements, family: &Family) -> HashMap<u64, u64> {
    let wrappers = statements.with_keyword(|word| family.trimmings.contains(&word));
    let wrapped: HashMap<_, _> = wrappers
        .into_iter()
        .filter_map(|wrapper| Some((wrapper.id, statements.first_reference(wrapper)?)))
        .collect();
    let mut offsets = HashMap::new();
    for offset in statements.with_keyword(|word| family.offsets.contains(&word)) {
        let bases = std::iter::successors(statements.first_reference(offset), |id| wrapped.get(id).copied());
        offsets.extend(bases.take(DEEPEST_WRAPPING).map(|basis| (basis, offset.id)));
    }
    offsets
}
