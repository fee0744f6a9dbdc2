//! Gao and Chou, *Independent Parameters, Inversions and Proper Parameterization*: characteristic sets.
//!
//! With the coordinates above the parameters, the polynomials Qᵢxᵢ − Pᵢ are an irreducible chain. Ritt and
//! Wu's elimination gives a chain A₁, …, Aₖ, B₁, …, Bₗ of the same prime ideal with the parameters above
//! the coordinates. The A define the variety, and the B the parameters over it.

use luroth_arith::{Budget, CharZero, Result};
use luroth_charset::internal::{Link, Prime};
use luroth_poly::Polynomial;

use crate::Parametrization;
use crate::relation::Relation;

/// The ideal of the graph, that of the A, and the B before they are made irreducible.
struct Chain<K: CharZero> {
    graph: Prime<K>,
    variety: Prime<K>,
    fibre: Vec<Link<K>>,
}

impl<K: CharZero> Chain<K> {
    fn new(map: &Parametrization<K>, budget: &Budget) -> Result<Self> {
        let parameters: Vec<usize> = (0..map.parameter_count()).collect();
        let ring = map.graph_ring()?;
        let links =
            map.graph_equations(&ring)?.into_iter().zip(parameters.len()..).map(|(f, x)| Link::new(x, f));
        let graph = Prime::from_links(&ring, links.collect());
        let (variety, fibre) = graph.eliminate(&parameters, map.coordinate_ring(), budget)?;
        Ok(Self { graph, variety, fibre })
    }
}

/// Theorem 3.6: the proved, reduced basis of the implicit ideal PD(A₁, …, Aₖ).
pub(super) fn implicit_basis<K: CharZero>(
    map: &Parametrization<K>,
    budget: &Budget,
) -> Result<Vec<Polynomial<K>>> {
    Ok(Chain::new(map, budget)?.variety.basis(budget)?.polynomials().to_vec())
}

/// B₁, …, Bₗ, in the order in which their parameters were cheapest to eliminate.
pub(super) fn relations<K: CharZero>(map: &Parametrization<K>, budget: &Budget) -> Result<Vec<Relation<K>>> {
    let Chain { graph, variety, fibre } = Chain::new(map, budget)?;
    debug_assert_eq!(variety.dimension(), fibre.len(), "lemma 3.5");
    let coordinates: Vec<usize> = (0..map.functions().len()).map(|i| map.parameter_count() + i).collect();
    let links = graph.irreducible_above(&fibre, &variety, &coordinates, budget)?;
    Ok(links.into_iter().map(|link| Relation::new(link.variable, (*link.polynomial).clone())).collect())
}

#[cfg(test)]
mod tests {
    use luroth_arith::{ErrorKind, NumberField, Rationals};
    use luroth_poly::RationalFunction;
    use luroth_poly::internal::methods::*;
    use proptest::prelude::*;

    use super::*;
    use crate::{Method, Options};

    /// The basis, once it is held against the other methods, and the degree of the map if it is finite.
    fn analyzed<K: CharZero>(text: &str) -> (String, Option<u32>) {
        let (map, budget): (Parametrization<K>, _) = (text.parse().unwrap(), Budget::default());
        let options = Options::default().method(Method::CharacteristicSet);
        let basis = map.implicit_ideal_with(&options).unwrap().basis().clone();
        assert!(basis.is_proved());
        for method in [Method::Auto, Method::Groebner] {
            assert_eq!(&basis, map.implicit_ideal_with(&Options::default().method(method)).unwrap().basis());
        }
        let (relations, ring) = (relations(&map, &budget).unwrap(), map.parameter_ring());
        let dimension = relations.len();
        assert_eq!(Some(dimension), basis.dimension());
        if dimension < map.parameter_count() {
            assert_eq!(map.inversion_map_with(&options).unwrap_err().kind(), ErrorKind::NotApplicable);
            return (basis.to_string(), None);
        }
        let function = |f| RationalFunction::new(f, ring.one(), &budget).unwrap();
        let parameters = (0..dimension).map(|i| function(ring.variable(i).unwrap()));
        let graph: Vec<_> = parameters.chain(map.functions().iter().cloned()).collect();
        let vanishes = |f: Polynomial<K>| {
            let f = RationalFunction::new(f.clone(), f.ring().one(), &budget).unwrap();
            f.substitute_unreduced(&graph, &budget).unwrap()[0].is_zero()
        };
        for (i, relation) in relations.iter().enumerate() {
            assert!(vanishes(relation.polynomial().clone()) && !vanishes(relation.initial()));
            assert!(
                relations[i + 1..]
                    .iter()
                    .all(|later| relation.polynomial().degree_in(later.parameter()) == 0)
            );
        }
        (basis.to_string(), Some(relations.iter().map(Relation::degree).product()))
    }

    #[test]
    fn the_twisted_cubic_has_dependent_parameters() {
        let (basis, degree) = analyzed::<Rationals>("x = u+v, y = (u+v)^2 - 1, z = (u+v)^3 + 1");
        assert!(basis.lines().any(|line| line == "x^2 - y - 1"));
        assert_eq!(degree, None);
        let rational = "x = (u+v)/(u-v), y = 2*(v^2+u^2)/(u-v)^2, z = (2*v^3+6*u^2*v)/(u-v)^3";
        assert_eq!(analyzed::<Rationals>(rational).1, None);
    }

    #[test]
    fn the_circle_over_a_number_field_is_traced_twice() {
        let circle = "x = (t^4-4*t^2+1)/(t^4+1), y = 2*sqrt(2)*(t-t^3)/(t^4+1)";
        assert_eq!(analyzed::<NumberField>(circle), ("x^2 + y^2 - 1".to_owned(), Some(2)));
    }

    #[test]
    fn the_cone_and_sederbergs_curve_are_improper() {
        let cone = "x = u^2-v^2, y = 2*u*v, z = u^2+v^2";
        assert_eq!(analyzed::<Rationals>(cone), ("x^2 + y^2 - z^2".to_owned(), Some(2)));
        let w = "(s^6-3*s^5+3*s^4+3*s^2+3*s+1)";
        let curve =
            format!("x = (8*s^6-12*s^5+32*s^3+24*s^2+12*s)/{w}, y = (24*s^5+54*s^4-54*s^3-54*s^2+30*s)/{w}");
        let (basis, degree) = analyzed::<Rationals>(&curve);
        assert!(basis.starts_with("34263*x^3 - 54*x^2*y - 2268*x*y^2 + 224*y^3"));
        assert_eq!(degree, Some(2));
    }

    #[test]
    fn degenerate_maps() {
        assert_eq!(analyzed::<Rationals>("x = u, y = u*v").1, Some(1));
        assert_eq!(analyzed::<Rationals>("x = u^2+u*v, y = v^2-u, z = 5/2"), ("2*z - 5".to_owned(), Some(4)));
        assert_eq!(analyzed::<Rationals>("params: u, v\nx = u^2, y = u^3"), ("x^3 - y^2".to_owned(), None));
        assert_eq!(analyzed::<Rationals>("params: t\nx = 1, y = 2").1, None);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::with_cases(12)
        })]

        #[test]
        fn a_planted_cover_has_its_degree(a in 1..9, b in 1..9, c in 1..9, power in 1..3u32) {
            // The maps are birational in s and v, since the ratio of two coordinates gives back s.
            let s = format!("(u^{power} + {a}*u)");
            let curve = format!("x = ({s}^2 + {b})/({s}^3 - {c}), y = {s}*({s}^2 + {b})/({s}^3 - {c}), z = {s}^2");
            prop_assert_eq!(analyzed::<Rationals>(&curve).1, Some(power));
            let surface = format!("x = (v + {b})/({s} + v), y = {s}*(v + {b})/({s} + v), z = v^2 + {c}*{s}");
            prop_assert_eq!(analyzed::<Rationals>(&surface).1, Some(power));
        }
    }
}
