//! The stored form of parametrizations and results. Each result is stored with its map, and is proved
//! again when it is loaded.

mod map;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result, precompiled};
use luroth_poly::internal::methods::*;
use luroth_poly::internal::{Storable, StoredFraction, StoredTerms, Version};
use luroth_poly::serde_through_storable;
use serde::{Deserialize, Serialize};

use self::map::StoredMap;
use crate::{ImplicitIdeal, InversionMap, Parametrization, ProperReparam, Relation};

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(unreachable_pub, reason = "it is a public trait's associated type")]
pub struct StoredIdeal {
    version: Version,
    map: StoredMap,
    generators: Vec<StoredTerms>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(unreachable_pub, reason = "it is a public trait's associated type")]
pub struct StoredInverse {
    version: Version,
    map: StoredMap,
    relations: Vec<(usize, StoredTerms)>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[allow(unreachable_pub, reason = "it is a public trait's associated type")]
pub struct StoredReparam {
    version: Version,
    map: StoredMap,
    proper: StoredMap,
    substitution: Vec<StoredFraction>,
}

fn proved<T>(result: Option<T>) -> Result<T> {
    result.ok_or_else(|| {
        Error::new(ErrorKind::InvalidArgument, "the stored result is not true of its parametrization")
    })
}

impl<K: CharZero> Storable for ImplicitIdeal<K> {
    type Stored = StoredIdeal;

    fn store(&self) -> StoredIdeal {
        StoredIdeal {
            version: Version,
            map: self.parametrization().store(),
            generators: self.generators().iter().map(StoredTerms::new).collect(),
        }
    }

    fn load(stored: StoredIdeal, budget: &Budget) -> Result<Self> {
        let map = Parametrization::load(stored.map, budget)?;
        let generators: Vec<_> =
            stored.generators.iter().map(|f| f.load(map.coordinate_ring(), budget)).try_vec()?;
        proved(precompiled!(K, ImplicitIdeal::<K>::if_true as fn(&_, _, &_) -> _)(&map, generators, budget)?)
    }
}

impl<K: CharZero> Storable for InversionMap<K> {
    type Stored = StoredInverse;

    fn store(&self) -> StoredInverse {
        let relations = self
            .relations()
            .iter()
            .map(|relation| (relation.parameter(), StoredTerms::new(relation.polynomial())));
        StoredInverse {
            version: Version,
            map: self.parametrization().store(),
            relations: relations.collect(),
        }
    }

    fn load(stored: StoredInverse, budget: &Budget) -> Result<Self> {
        let map = Parametrization::load(stored.map, budget)?;
        let ring = map.graph_ring()?;
        let relations: Vec<_> = stored
            .relations
            .iter()
            .map(|(parameter, f)| Ok(Relation::new(*parameter, f.load(&ring, budget)?)))
            .try_vec()?;
        proved(precompiled!(K, InversionMap::<K>::if_true as fn(&_, &[_], &_) -> _)(
            &map, &relations, budget,
        )?)
    }
}

impl<K: CharZero> Storable for ProperReparam<K> {
    type Stored = StoredReparam;

    fn store(&self) -> StoredReparam {
        let substitution = self.substitution().iter().map(StoredFraction::new).collect();
        StoredReparam {
            version: Version,
            map: self.original().store(),
            proper: self.parametrization().store(),
            substitution,
        }
    }

    fn load(stored: StoredReparam, budget: &Budget) -> Result<Self> {
        let (map, outer) =
            (Parametrization::load(stored.map, budget)?, Parametrization::load(stored.proper, budget)?);
        let inner: Vec<_> =
            stored.substitution.iter().map(|f| f.load(map.parameter_ring(), budget)).try_vec()?;
        proved(precompiled!(K, ProperReparam::<K>::if_true as fn(_, _, _, &_) -> _)(
            map, outer, inner, budget,
        )?)
    }
}

serde_through_storable!(Parametrization: CharZero);
serde_through_storable!(ImplicitIdeal: CharZero);
serde_through_storable!(InversionMap: CharZero);
serde_through_storable!(ProperReparam: CharZero);
