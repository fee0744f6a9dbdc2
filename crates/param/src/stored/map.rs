//! The stored form of a parametrization.
//!
//! Version 2 adds the field `symbols`, and is written only for a map with constants or angles. A format without names reads
//! its fields by position, so the version must tell whether that one follows.

use std::fmt;

use luroth_arith::{Budget, CharZero, Error, ErrorKind, Result};
use luroth_poly::Angle;
use luroth_poly::internal::methods::*;
use luroth_poly::internal::{Storable, StoredAngle, StoredFraction, StoredRing};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::Parametrization;

#[derive(Debug, Serialize)]
#[serde(transparent)]
#[allow(unreachable_pub, reason = "it is a public trait's associated type")]
pub struct StoredMap(Fields);

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "StoredMap", deny_unknown_fields)]
struct Fields {
    version: MapVersion,
    ring: StoredRing,
    coordinates: Vec<(String, StoredFraction)>,
    #[serde(default, skip_serializing_if = "Symbols::is_empty")]
    symbols: Symbols,
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Symbols {
    constants: usize,
    angles: Vec<StoredAngle>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
enum MapVersion {
    Plain = 1,
    WithSymbols = 2,
}

impl From<MapVersion> for u32 {
    fn from(version: MapVersion) -> Self {
        version as Self
    }
}

impl TryFrom<u32> for MapVersion {
    type Error = String;

    fn try_from(found: u32) -> Result<Self, String> {
        let known = [Self::Plain, Self::WithSymbols].into_iter().find(|&version| u32::from(version) == found);
        known.ok_or_else(|| {
            format!("the data has format version {found}, and this Luroth reads versions 1 and 2")
        })
    }
}

impl Symbols {
    fn is_empty(&self) -> bool {
        self.constants == 0 && self.angles.is_empty()
    }

    fn version(&self) -> MapVersion {
        if self.is_empty() { MapVersion::Plain } else { MapVersion::WithSymbols }
    }
}

impl<'de> Deserialize<'de> for StoredMap {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer
            .deserialize_struct("StoredMap", &["version", "ring", "coordinates", "symbols"], FieldsVisitor)
            .map(Self)
    }
}

struct FieldsVisitor;

impl<'de> Visitor<'de> for FieldsVisitor {
    type Value = Fields;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a parametrization")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Fields, A::Error> {
        Fields::deserialize(MapAccessDeserializer::new(fields))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Fields, A::Error> {
        let missing = de::Error::missing_field;
        let version = fields.next_element()?.ok_or_else(|| missing("version"))?;
        let ring = fields.next_element()?.ok_or_else(|| missing("ring"))?;
        let coordinates = fields.next_element()?.ok_or_else(|| missing("coordinates"))?;
        let symbols = match version {
            MapVersion::Plain => Symbols::default(),
            MapVersion::WithSymbols => fields.next_element()?.ok_or_else(|| missing("symbols"))?,
        };
        Ok(Fields { version, ring, coordinates, symbols })
    }
}

impl<K: CharZero> Storable for Parametrization<K> {
    type Stored = StoredMap;

    fn store(&self) -> StoredMap {
        let names = self.coordinate_names().iter().cloned();
        let symbols = Symbols {
            constants: self.constants().len(),
            angles: self.angles().iter().map(StoredAngle::new).collect(),
        };
        StoredMap(Fields {
            version: symbols.version(),
            ring: StoredRing::new(self.parameter_ring()),
            coordinates: names.zip(self.functions().iter().map(StoredFraction::new)).collect(),
            symbols,
        })
    }

    fn load(StoredMap(stored): StoredMap, budget: &Budget) -> Result<Self> {
        let damaged = |fault: &str| {
            Err(Error::new(ErrorKind::InvalidArgument, format!("the stored value is damaged: {fault}")))
        };
        if stored.version != stored.symbols.version() {
            return damaged("a map has version 2 exactly if it has constants or angles");
        }
        let ring = stored.ring.load(budget)?;
        let angles = stored.symbols.angles.into_iter().map(StoredAngle::load).try_vec()?;
        let variables = angles.iter().map(Angle::variable).chain([ring.variables().len()]);
        if !variables.is_sorted_by(|a, b| a < b) {
            return damaged("the angles are not those of rising variables");
        }
        let functions = stored.coordinates.iter().map(|(_, f)| f.load(&ring, budget)).try_vec()?;
        let names = stored.coordinates.into_iter().map(|(name, _)| name);
        Ok(Self::with_constants(names, functions, stored.symbols.constants)?.with_angles(angles))
    }
}
