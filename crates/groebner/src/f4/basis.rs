//! The monomials of a growing basis. Its coefficients are kept elsewhere, by slot.

use luroth_arith::internal::Reservation;
use luroth_arith::{Budget, Result};
use luroth_poly::MonomialOrder;
use luroth_poly::internal::methods::*;

use super::monomials::Monomials;
use crate::exponents::{degree, divides, mask};

/// The number of a list of coefficients.
pub(crate) type Slot = usize;

/// The slot before the generators', which holds 1 and −1.
pub(super) const ONE_MINUS_ONE: Slot = 0;

/// A polynomial without its coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) slot: Slot,
    /// One exponent for each variable, term after term.
    pub(crate) exponents: Vec<u32>,
}

/// A polynomial whose terms are numbers in the table of monomials.
pub(crate) struct Member {
    pub(crate) slot: Slot,
    /// Falling, if the member is ever a divisor.
    pub(crate) terms: Vec<u32>,
    pub(crate) degree: u64,
}

/// The leading monomial of a member that divides others.
#[derive(Clone, Copy)]
pub(crate) struct Lead {
    pub(crate) mask: u64,
    pub(crate) monomial: u32,
    pub(crate) member: u32,
}

pub(crate) struct Basis<'a> {
    pub(crate) order: &'a MonomialOrder,
    pub(crate) budget: &'a Budget,
    pub(crate) monomials: Monomials,
    pub(crate) members: Vec<Member>,
    /// No one of these divides another.
    pub(crate) leads: Vec<Lead>,
    memory: Reservation,
}

impl<'a> Basis<'a> {
    pub(crate) fn new(width: usize, order: &'a MonomialOrder, budget: &'a Budget) -> Result<Self> {
        let (monomials, memory) = (Monomials::new(width), budget.reserve::<u8>(0)?);
        Ok(Self { order, budget, monomials, members: Vec::new(), leads: Vec::new(), memory })
    }

    pub(crate) fn width(&self) -> usize {
        self.monomials.width()
    }

    /// Stores a polynomial, which is no divisor until it is [activated](Self::activate).
    pub(crate) fn add<'m>(&mut self, slot: Slot, monomials: impl Iterator<Item = &'m [u32]>) -> Result<u32> {
        let (mut member, known) = (Member { slot, terms: Vec::new(), degree: 0 }, self.monomials.len());
        for monomial in monomials {
            self.budget.spend(8 + monomial.len())?;
            member.terms.push(self.monomials.intern(monomial));
            member.degree = member.degree.max(degree(monomial));
        }
        let new_bytes = (self.monomials.len() - known) * self.monomials.bytes_each();
        self.memory.grow::<u8>(new_bytes + 4 * member.terms.len() + size_of::<Member>())?;
        self.members.push(member);
        Ok(self.members.len() as u32 - 1)
    }

    pub(crate) fn add_shape(&mut self, shape: &Shape) -> Result<u32> {
        self.add(shape.slot, shape.exponents.chunks(self.width()))
    }

    pub(crate) fn first_term(&self, member: u32) -> &[u32] {
        self.monomials.get(self.members[member as usize].terms[0])
    }

    /// Makes a member a divisor, in place of those whose leading monomials its own divides. No
    /// divisor may divide its own.
    pub(crate) fn activate(&mut self, member: u32) -> Result<()> {
        self.budget.spend(self.leads.len())?;
        let monomial = self.members[member as usize].terms[0];
        let (table, lead) = (&self.monomials, self.monomials.get(monomial));
        let mask = mask(lead);
        debug_assert!(self.divisor_of(lead).is_none(), "the leading monomials stay minimal");
        self.leads.retain(|other| mask & !other.mask != 0 || !divides(lead, table.get(other.monomial)));
        self.leads.push(Lead { mask, monomial, member });
        Ok(())
    }

    /// Whether a divisor is constant.
    pub(crate) fn is_unit(&self) -> bool {
        self.divisor_of(&vec![0; self.width()]).is_some()
    }

    /// The oldest divisor whose leading monomial divides `monomial`.
    pub(crate) fn divisor_of(&self, monomial: &[u32]) -> Option<u32> {
        let lacking = !mask(monomial);
        let fits =
            |lead: &&Lead| lead.mask & lacking == 0 && divides(self.monomials.get(lead.monomial), monomial);
        self.leads.iter().find(fits).map(|lead| lead.member)
    }
}
