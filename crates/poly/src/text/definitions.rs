//! The text of a parametrization, and which of its names are parameters and which constants.

use std::collections::BTreeSet;

use luroth_arith::{Budget, CharZero, ErrorKind, Result, precompiled};

use super::angles;
use super::document::{Header, Names, bare_names, require_few};
use super::functions::{hides_a_function, is_pi};
use super::lexer::Place;
use super::limits::{Limits, within};
use super::parser::{Expression, Parser};
use super::statements::{Coordinate, expected_coordinate, read_statement};
use crate::internal::methods::*;
use crate::name::is_greek;
use crate::{Angle, RationalFunction, Ring};

/// Named rational functions of common parameters: the text of a parametrization.
#[derive(Debug)]
pub struct Definitions<K: CharZero> {
    /// The ring of the parameters and then the constants.
    pub ring: Ring<K>,
    /// The names on the left, in the text's order.
    pub names: Vec<String>,
    /// The functions on the right.
    pub values: Vec<RationalFunction<K>>,
    /// How many of the ring's variables are constants.
    pub constants: usize,
    /// Those of its variables that stand for functions of angles, in order.
    pub angles: Vec<Angle>,
    /// The names that were taken for parameters, if the text does not say which are.
    pub assumed: Vec<String>,
}

impl<K: CharZero> Definitions<K> {
    /// Reads at least one definition.
    ///
    /// # Errors
    /// As for [`Ring::parse_with`].
    pub fn read(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        precompiled!(K, Definitions::<K>::from_text as fn(&_, &_, &_) -> _)(text, limits, budget)
    }

    fn from_text(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        let mut text = Text::read(text, limits, budget)?;
        let Variables { names: mut variables, constants, assumed } = text.variables(limits)?;
        let Text { header, coordinates, values } = &mut text;
        let is_taken =
            |name: &str| header.generator() == Some(name) || coordinates.iter().any(|own| own.name == name);
        let angles = angles::resolve(values, &mut variables, is_taken, limits, budget)?;
        header.expand(&variables, limits, budget, |ring, expander| {
            Ok(Self {
                ring: ring.clone(),
                names: coordinates.iter().map(|coordinate| coordinate.name.clone()).collect(),
                values: values.iter().map(|value| expander.expand(value)).try_vec()?,
                constants,
                angles: angles.clone(),
                assumed: assumed.clone(),
            })
        })
    }
}

/// Definitions that are parsed, and not yet expanded.
struct Text {
    header: Header,
    coordinates: Vec<Coordinate>,
    values: Vec<Expression>,
}

/// The parameters and then the constants, as they are written.
struct Variables {
    names: Names,
    constants: usize,
    assumed: Vec<String>,
}

fn has(names: &[(String, Place)], name: &str) -> bool {
    names.iter().any(|(own, _)| own == name)
}

/// Refuses a name that would silently be taken for a variable, and likely is a product with a declared one.
fn require_no_products(assumed: &Names, declared: &Names) -> Result<()> {
    for (name, place) in assumed {
        let is_word = name.chars().all(char::is_alphabetic) && !is_greek(name);
        let is_factor =
            |(factor, _): &(String, _)| name.ends_with(factor) || name.len() <= 3 && name.contains(factor);
        if is_word && declared.iter().any(is_factor) {
            let message = format!(
                "`{name}` looks like a product: write `*`, or list it after `constants:` or `params:`"
            );
            return Err(place.error(ErrorKind::BadName, message));
        }
    }
    Ok(())
}

fn require_no_functions(assumed: &Names) -> Result<()> {
    let Some((name, place)) = assumed.iter().find(|(name, _)| hides_a_function(name)) else { return Ok(()) };
    let message = format!(
        "`{name}` looks like a function: write it as in `r*cos(2*t)`, or declare the name. Inverse functions are not read"
    );
    Err(place.error(ErrorKind::BadName, message))
}

impl Text {
    fn read(text: &str, limits: &Limits, budget: &Budget) -> Result<Self> {
        let mut parser = Parser::for_definitions(text, limits, budget)?;
        let (mut coordinates, mut values) = (Vec::<Coordinate>::new(), Vec::new());
        let header = Header::read(&mut parser, |parser| {
            for (coordinate, value) in read_statement(parser)? {
                let Coordinate { name, place, .. } = &coordinate;
                within("variables", values.len() as f64 + 1.0, limits.variables)
                    .map_err(|error| place.mark(error))?;
                if coordinates.iter().any(|earlier| earlier.name == *name) {
                    return Err(place.error(ErrorKind::BadName, format!("`{name}` is defined twice")));
                }
                coordinates.push(coordinate);
                values.push(value);
            }
            Ok(())
        })?;
        if values.is_empty() {
            return Err(expected_coordinate(&parser));
        }
        Ok(Self { header, coordinates, values })
    }

    fn variables(&self, limits: &Limits) -> Result<Variables> {
        self.require_no_coordinate_on_the_right()?;
        let Header { variables: declared, constants, .. } = &self.header;
        let undeclared = |known: &Names| {
            require_few(known, limits)?;
            bare_names(self.values.iter(), |name| has(known, name) || self.header.generator() == Some(name))
        };
        let has_arguments = self.coordinates.iter().all(|coordinate| !coordinate.arguments.is_empty());
        let (mut listed, mut assumed) = (constants.clone().unwrap_or_default(), Vec::new());
        let mut names = match declared {
            Some(declared) => declared.clone(),
            None if has_arguments => {
                let mut arguments = self.distinct_arguments(limits)?;
                arguments.retain(|(name, _)| !has(&listed, name));
                if constants.is_none() {
                    listed = undeclared(&arguments)?;
                    require_no_functions(&listed)?;
                    require_no_products(&listed, &arguments)?;
                    self.require_no_unit_vectors(&listed)?;
                }
                arguments
            }
            None => {
                let names = undeclared(&listed)?;
                if constants.is_some() || self.values.iter().any(|value| value.calls().next().is_some()) {
                    require_no_functions(&names)?;
                }
                require_no_products(&names, &listed)?;
                assumed = names.iter().map(|(name, _)| name.clone()).collect();
                names
            }
        };
        let constants = listed.len();
        names.extend(listed);
        require_few(&names, limits)?;
        self.require_declared(&names)?;
        Ok(Variables { names, constants, assumed })
    }

    /// The names in the parentheses on the left sides, in the order in which they first stand there.
    fn distinct_arguments(&self, limits: &Limits) -> Result<Names> {
        let mut arguments = Names::new();
        for (name, place) in self.coordinates.iter().flat_map(|coordinate| &coordinate.arguments) {
            if !has(&arguments, name) {
                arguments.push((name.clone(), *place));
                require_few(&arguments, limits)?;
            }
        }
        Ok(arguments)
    }

    fn names_on_the_right(&self) -> impl Iterator<Item = (&str, bool, Place)> {
        let inner = self.values.iter().flat_map(Expression::inner_names).filter(|(name, ..)| !is_pi(name));
        self.values.iter().flat_map(Expression::outer_names).chain(inner)
    }

    fn require_no_coordinate_on_the_right(&self) -> Result<()> {
        for (name, _, place) in self.names_on_the_right() {
            if let Some(coordinate) = self.coordinates.iter().find(|coordinate| coordinate.name == name) {
                let hint = if coordinate.is_unnamed {
                    ": name the coordinates, as in `(X, Y) = (x, x^2)`"
                } else {
                    ""
                };
                let message = format!("`{name}` is a coordinate, and cannot be a parameter too{hint}");
                return Err(place.error(ErrorKind::BadName, message));
            }
        }
        Ok(())
    }

    fn require_no_unit_vectors(&self, constants: &Names) -> Result<()> {
        match Vec::from_iter(constants.iter().filter(|(name, _)| matches!(name.as_str(), "i" | "j" | "k")))[..]
        {
            [(first, place), (second, _), ..] if self.values.len() == 1 => {
                let message = format!(
                    "`{first}` and `{second}` look like unit vectors: write a tuple, or list them after `constants:`"
                );
                Err(place.error(ErrorKind::BadName, message))
            }
            _ => Ok(()),
        }
    }

    fn require_declared(&self, variables: &Names) -> Result<()> {
        let known: BTreeSet<_> =
            variables.iter().map(|(name, _)| name.as_str()).chain(self.header.generator()).collect();
        if let Some(Coordinate { name, place, .. }) =
            self.coordinates.iter().find(|own| known.contains(&*own.name))
        {
            let message = format!("`{name}` is declared above, and cannot be a coordinate too");
            return Err(place.error(ErrorKind::BadName, message));
        }
        let Some((name, _, place)) =
            self.names_on_the_right().find(|(name, called, _)| !called && !known.contains(name))
        else {
            return Ok(());
        };
        let is_product = name.chars().all(|c| known.contains(&*c.encode_utf8(&mut [0; 4])));
        let hint = if is_product {
            "a product of names needs `*`"
        } else {
            "list it after `constants:` or `params:`"
        };
        let names: Vec<_> = variables.iter().map(|(name, _)| name.as_str()).collect();
        Err(place.error(
            ErrorKind::BadName,
            format!("`{name}` is not among the variables [{}]; {hint}", names.join(", ")),
        ))
    }
}
