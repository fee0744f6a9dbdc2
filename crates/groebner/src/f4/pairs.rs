//! The queue of S-pairs, thinned by the criteria of Gebauer and Möller, "On an installation of
//! Buchberger's algorithm".

use luroth_arith::Result;
use luroth_arith::internal::Reservation;
use luroth_poly::internal::methods::*;

use super::basis::Basis;
use super::matrix::Builder;
use crate::exponents::{divides, mask, weighted_degree};

pub(crate) struct Pair {
    degree: u64,
    mask: u64,
    lcm: u32,
    members: [u32; 2],
}

pub(crate) struct Pairs<'a> {
    weights: &'a [u32],
    waiting: Vec<Pair>,
    memory: Reservation,
}

/// The partner of a new member, and what its leading monomial has beyond the new one's.
struct Partner {
    member: u32,
    excess: Vec<u32>,
    mask: u64,
    /// Whether a pair with this lcm has coprime leading monomials, and so reduces to zero.
    is_coprime: bool,
}

impl<'a> Pairs<'a> {
    pub(crate) fn new(basis: &Basis<'_>, weights: &'a [u32]) -> Result<Self> {
        Ok(Self { weights, waiting: Vec::new(), memory: basis.budget.reserve::<u8>(0)? })
    }

    /// Activates `member` and queues its pairs. Gives the minimal generators of the quotient of
    /// the old leading ideal by the new leading monomial.
    pub(crate) fn insert(&mut self, basis: &mut Basis<'_>, member: u32) -> Result<Vec<Vec<u32>>> {
        let lead = basis.first_term(member).to_vec();
        basis.budget.spend(self.waiting.len())?;
        self.drop_chained(basis, &lead);
        let partners = minimal_partners(basis, &lead)?;
        for partner in partners.iter().filter(|partner| !partner.is_coprime) {
            self.memory.grow::<u8>(size_of::<Pair>() + basis.monomials.bytes_each())?;
            let lcm: Vec<u32> = lead.iter().zip(&partner.excess).map(|(a, b)| a + b).collect();
            self.waiting.push(Pair {
                degree: weighted_degree(&lcm, self.weights),
                mask: mask(&lcm),
                lcm: basis.monomials.intern(&lcm),
                members: [partner.member, member],
            });
        }
        basis.activate(member)?;
        Ok(partners.into_iter().map(|partner| partner.excess).collect())
    }

    /// Drops each pair that follows from the two smaller pairs of its members with `lead`.
    fn drop_chained(&mut self, basis: &Basis<'_>, lead: &[u32]) {
        let lead_mask = mask(lead);
        self.waiting.retain(|pair| {
            lead_mask & !pair.mask != 0 || {
                let lcm = basis.monomials.get(pair.lcm);
                let has_same_lcm =
                    |&member: &u32| basis.first_term(member).iter().zip(lead).map(|(a, b)| a.max(b)).eq(lcm);
                !divides(lead, lcm) || pair.members.iter().any(has_same_lcm)
            }
        });
    }

    pub(crate) fn lowest_degree(&self) -> Option<u64> {
        self.waiting.iter().map(|pair| pair.degree).min()
    }

    pub(crate) fn take_up_to(&mut self, degree: u64) -> Vec<Pair> {
        self.waiting.extract_if(.., |pair| pair.degree <= degree).collect()
    }
}

/// The divisors whose lcm with `lead` is minimal, one for each lcm.
fn minimal_partners(basis: &Basis<'_>, lead: &[u32]) -> Result<Vec<Partner>> {
    let (mut partners, mut excess) = (Vec::<Partner>::new(), vec![0; lead.len()]);
    // Recent members tend to lie nearest, so they rule out most of the others at once.
    for other in basis.leads.iter().rev() {
        basis.budget.spend(2 * lead.len() + partners.len())?;
        let monomial = basis.monomials.get(other.monomial);
        excess.iter_mut().zip(monomial.iter().zip(lead)).for_each(|(e, (a, b))| *e = a.saturating_sub(*b));
        let mask = mask(&excess);
        match partners.iter_mut().find(|known| known.mask & !mask == 0 && divides(&known.excess, &excess)) {
            Some(known) if known.mask == mask && known.excess == excess => {
                known.member = other.member;
                known.is_coprime |= excess == monomial;
            }
            Some(_) => {}
            None => {
                partners.retain(|known| mask & !known.mask != 0 || !divides(&excess, &known.excess));
                let is_coprime = excess == monomial;
                partners.push(Partner { member: other.member, excess: excess.clone(), mask, is_coprime });
            }
        }
    }
    Ok(partners)
}

/// Adds the halves of the S-polynomials: for each lcm one as a pivot, and the others as targets.
pub(crate) fn add_s_polynomials(pairs: &[Pair], basis: &Basis<'_>, builder: &mut Builder<'_>) -> Result<()> {
    let mut halves: Vec<_> =
        pairs.iter().flat_map(|pair| pair.members.map(|member| (pair.lcm, member))).collect();
    halves.sort_unstable();
    halves.dedup();
    let mut last_lcm = None;
    for (lcm, member) in halves {
        if last_lcm.replace(lcm) == Some(lcm) {
            builder.target(member, basis.monomials.get(lcm))?;
        } else {
            builder.pivot(member, basis.monomials.get(lcm))?;
        }
    }
    Ok(())
}
