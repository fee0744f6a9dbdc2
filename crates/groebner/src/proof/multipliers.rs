//! That rows reduce to zero, from the multipliers of their pivots.
//!
//! The multipliers are found modulo primes and lifted. That they cancel a row is a linear condition for each column, whose
//! coefficients are entries of the rows. It holds once the primes outweigh those and the multipliers.

use luroth_arith::internal::{Guarantee, Image, Lanes, Lift, Packed, common_denominator, height_bits};
use luroth_arith::{Arithmetic, Budget, Error, ErrorKind, Field, Result};
use luroth_poly::internal::methods::*;

use crate::f4::Row;

/// Rows, some of which are to be reduced by others.
#[derive(Clone, Copy)]
pub(super) struct Reduction<'a> {
    pub(super) rows: &'a [Row],
    /// For each column the row that starts there and clears it, or no index of a row.
    pub(super) pivots: &'a [u32],
    pub(super) targets: &'a [u32],
}

/// For each target, the pivots that cancel it, with multipliers that are right up to one factor.
pub(super) type Multipliers<E> = Vec<Vec<(u32, E)>>;

impl Reduction<'_> {
    /// `None` if a target is left over, or if a row has fractions, for which the bound does not hold.
    pub(super) fn multipliers<F: Field>(
        &self,
        field: &F,
        slots: &[Vec<F::Element>],
        budget: &Budget,
    ) -> Result<Option<Multipliers<F::Element>>> {
        let mut is_read = vec![false; slots.len()];
        let rows = self.pivots.iter().chain(self.targets).filter_map(|&row| self.rows.get(row as usize));
        rows.for_each(|row| is_read[row.slot] = true);
        let read: Vec<&[F::Element]> =
            slots.iter().zip(is_read).map(|(list, is_read)| if is_read { &list[..] } else { &[] }).collect();
        if read.iter().any(|&list| common_denominator(field, list) != 1u32) {
            return Ok(None);
        }
        let height = read.iter().map(|list| height_bits(field, list)).max().unwrap_or(0);

        let image = |lanes: &Lanes| {
            let _memory = budget
                .reserve::<Packed>(self.pivots.len() + read.iter().map(|list| list.len()).sum::<usize>())?;
            let reduce = |list: &&[F::Element]| {
                budget.spend(list.iter().map(|c| 16 + 8 * field.weight(c)).sum())?;
                Ok(lanes.reduce_all(field, list))
            };
            self.modulo(lanes, &read.iter().map(reduce).try_vec()?, budget)
        };
        let lifted =
            Lift::new(field, height, budget)?.run(Guarantee::LinearForms { height }, image, |mut found| {
                // The first is the multiplier of the targets themselves: the common denominator.
                let mut values = found.lists.swap_remove(0).numerators.into_iter().skip(1);
                Ok(Some(
                    found
                        .shape
                        .iter()
                        .map(|uses| uses.iter().copied().zip(values.by_ref()).collect())
                        .collect(),
                ))
            });
        match lifted {
            Err(error) if error.kind() == ErrorKind::Internal => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The pivots that each target uses, and their multipliers. It is an internal error if a target is left over.
    fn modulo(
        &self,
        lanes: &Lanes,
        slots: &[Vec<Packed>],
        budget: &Budget,
    ) -> Result<Option<Image<Vec<Vec<u32>>>>> {
        let mut scales = vec![Packed::ONE; slots.len()];
        for row in self.pivots.iter().filter_map(|&row| self.rows.get(row as usize)) {
            scales[row.slot] = lanes.neg(&slots[row.slot][0]);
        }
        if lanes.invert_all(&mut scales).is_none() {
            return Ok(None);
        }
        let (mut dense, mut memory) = (vec![Packed::ZERO; self.pivots.len()], budget.reserve::<u8>(0)?);
        let (mut shape, mut multipliers) = (Vec::new(), vec![Packed::ONE]);
        for Row { slot, columns } in self.targets.iter().map(|&row| &self.rows[row as usize]) {
            columns.iter().zip(&slots[*slot]).for_each(|(&at, value)| dense[at as usize] = *value);
            let mut uses = Vec::new();
            for column in columns.iter().min().map_or(0, |&first| first as usize)..dense.len() {
                if lanes.is_zero(&dense[column]) {
                    continue;
                }
                let Some(Row { slot, columns }) = self.rows.get(self.pivots[column] as usize) else {
                    return Err(Error::new(ErrorKind::Internal, "a row does not reduce to zero"));
                };
                budget.spend(4 * columns.len())?;
                let multiplier =
                    lanes.mul(&std::mem::replace(&mut dense[column], Packed::ZERO), &scales[*slot]);
                lanes.add_scaled_at(&mut dense, &columns[1..], &multiplier, &slots[*slot][1..]);
                uses.push(self.pivots[column]);
                multipliers.push(multiplier);
            }
            budget.spend(dense.len())?;
            memory.grow::<Packed>(2 * uses.len())?;
            shape.push(uses);
        }
        Ok(Some(Image { shape, lists: vec![multipliers] }))
    }
}

#[cfg(test)]
mod tests {
    use luroth_arith::{Rational, Rationals};

    use super::*;

    /// The multipliers with which (3, 5) cancels `target`.
    fn cancelling(target: [Rational; 2]) -> Option<Multipliers<Rational>> {
        let rows = [0, 1].map(|slot| Row { slot, columns: vec![0, 1] });
        let reduction = Reduction { rows: &rows, pivots: &[0, u32::MAX], targets: &[1] };
        reduction
            .multipliers(&Rationals, &[vec![3.into(), 5.into()], target.into()], &Budget::default())
            .unwrap()
    }

    #[test]
    fn a_remainder_or_a_fraction_is_refused() {
        assert_eq!(cancelling([6.into(), 10.into()]), Some(vec![vec![(0, Rational::from(-2))]]));
        assert_eq!(cancelling([6.into(), 11.into()]), None);
        assert_eq!(cancelling([1.into(), Rational::from_signeds(5, 3)]), None);
    }

    #[test]
    fn a_remainder_that_the_first_primes_divide_is_refused() {
        let budget = Budget::default();
        // The primes depend on the height, so the remainder is padded to one that is known.
        let mut primes = Lift::<_, ()>::new(&Rationals, 2000, &budget).unwrap();
        let batches = [(); 3].map(|()| primes.next_lanes().unwrap());
        let all =
            batches.iter().flat_map(|lanes| lanes.live().map(|lane| lanes.field(lane).characteristic()));
        let hidden: Rational = all.map(Rational::from).product();
        let padding = 2000 - height_bits(&Rationals, std::slice::from_ref(&hidden));
        let target = [6.into(), Rational::from(10) + (hidden << padding)];
        assert_eq!(height_bits(&Rationals, &target), 2000);
        assert_eq!(cancelling(target), None);
    }
}
