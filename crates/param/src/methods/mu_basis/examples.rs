//! The paper's examples, with the bases that it prints.

use luroth_arith::internal::Packed;
use luroth_arith::{Budget, Rationals};
use luroth_poly::Ring;

use crate::Parametrization;
use crate::modular::bivariate::Bivariates;
use crate::proof::outer_product::{Row, is_mu_basis};
use crate::testing::map;

pub(super) struct Example {
    pub(super) map: Parametrization,
    pub(super) rows: Vec<Row<Rationals>>,
}

fn example<const N: usize>(map: Parametrization, rows: &[[&str; N]]) -> Example {
    let row = |row: &[&str; N]| row.iter().map(|entry| map.parameter_ring().parse(entry).unwrap()).collect();
    let (rows, budget): (Vec<_>, _) = (rows.iter().map(row).collect(), Budget::default());
    assert!(is_mu_basis(&rows, &map.homogeneous(&budget).unwrap(), &budget).unwrap());
    Example { map, rows }
}

pub(super) fn first() -> Example {
    example(
        map("x = u*v/(u^2 + v^2 + 2), y = (v + u)/(u^2 + v^2 + 2), z = (v - u)/(u^2 + v^2 + 2)"),
        &[
            ["-2", "u", "u", "0"],
            ["-2*u", "u^2 + 1 + u*v", "-1", "-u"],
            ["2*u - 2*v", "v^2 - u^2", "2", "u - v"],
        ],
    )
}

pub(super) fn third() -> Example {
    let w = "(2*t^4 + 3*t^3 + 5*t^2 + 4*t + 2)";
    example(
        map(&format!("x = (-t^4 + t^3 + 2*t^2 + 2*t + 1)/{w}, y = (t + 1)*(3*t^2 + 2*t + 2)/{w}")),
        &[
            ["40*t^2 + 40*t + 40", "-30*t^2 - 35*t - 35", "20*t^2 + 15*t + 15"],
            ["30*t^2 + 20*t + 20", "-25*t^2 - 20*t - 20", "15*t^2 + 10*t + 10"],
        ],
    )
}

/// Example 5, with these powers of the parameters. (2, 1) is example 2, and (2, 2) is example 4.
pub(super) fn quintic(u: u32, v: u32) -> Example {
    let powers = |text: &str| text.replace('u', &format!("(u^{u})")).replace('v', &format!("(v^{v})"));
    let w = "(-u + v^2*u + u^2)";
    let text = format!("x = (v^2*u - u^2)/{w}, y = (-v + v^3 + v*u^2)/{w}, z = (-u + v*u + v^2*u - u^2)/{w}");
    let rows = [
        [
            "v*u + 2*u + 4*v^4 + 6*v^3 - 4*v - 4",
            "-2*u",
            "-2*v*u - u - 4*v^4 - 4*v^3 + 4*v + 2",
            "v*u + u + 2*v^3 - 2",
        ],
        ["-2*v*u - 3*u + v + 1", "0", "2*v*u + 2*u - v - 1", "1 - u"],
        ["-2*v^2 - v + 2", "0", "2*v^2 - 1", "1 - v"],
    ];
    let rows = rows.map(|row| row.map(powers));
    example(map(&powers(&text)), &rows.each_ref().map(|row| row.each_ref().map(String::as_str)))
}

/// That `found` is a multiple of a polynomial in t.
pub(super) fn assert_is(ring: &Bivariates<'_>, found: &[Packed], expected: &str) {
    let expected =
        ring.reduce(&Ring::rational(["t"]).unwrap().parse(expected).unwrap()).unwrap().swap_remove(0);
    let [found, expected] = [found.to_vec(), expected].map(|f| ring.univariates.monic(f).unwrap());
    assert_eq!(found.len(), expected.len());
    assert!(ring.univariates.sub(found, &expected).is_empty());
}
