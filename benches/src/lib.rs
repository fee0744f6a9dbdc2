//! The benchmarks' inputs, as text. They are random, and the same on every run.

use luroth_arith::internal::{Random, seed_of};

/// Random polynomials with coefficients of this many bits.
struct Source {
    random: Random,
    bits: u32,
}

impl Source {
    fn new(name: &str, bits: u32) -> Self {
        Self { random: Random::new(seed_of(name)), bits }
    }

    fn polynomial(&mut self, monomials: &[String]) -> String {
        let mut term =
            |monomial| format!("{}*{monomial}", (self.random.word() as i64 >> (63 - self.bits)) | 1);
        format!("({})", monomials.iter().map(&mut term).collect::<Vec<_>>().join(" + "))
    }

    fn map(&mut self, parameters: &str, coordinates: usize, monomials: &[String]) -> String {
        let denominator = self.polynomial(monomials);
        let lines = ["x", "y", "z", "w"][..coordinates]
            .iter()
            .map(|name| format!("{name} = {}/{denominator}\n", self.polynomial(monomials)));
        format!("params: {parameters}\n{}", lines.collect::<String>())
    }
}

fn powers(base: &str, degree: u32) -> Vec<String> {
    (0..=degree).map(|i| format!("{base}^{i}")).collect()
}

fn grid([u, v]: [&str; 2], degree: u32, is_kept: impl Fn(u32, u32) -> bool) -> Vec<String> {
    let exponents = (0..=degree).flat_map(|i| (0..=degree).map(move |j| (i, j)));
    exponents.filter(|&(i, j)| is_kept(i, j)).map(|(i, j)| format!("{u}^{i}*{v}^{j}")).collect()
}

/// Forms in five variables, which map onto a cone of degree 16.
fn six_quadrics() -> String {
    let monomials: Vec<String> = (0..5).flat_map(|i| (0..=i).map(move |j| format!("t{i}*t{j}"))).collect();
    let mut source = Source::new("six-quadrics", 3);
    let lines = (0..6).map(|i| format!("x{i} = {}/(1)\n", source.polynomial(&monomials)));
    format!("params: t0, t1, t2, t3, t4\n{}", joined(lines, ""))
}

/// Parametrizations, by name.
pub fn parametrizations() -> Vec<(&'static str, String)> {
    let curve =
        |name, coordinates, degree| (name, Source::new(name, 8).map("t", coordinates, &powers("t", degree)));
    let surface =
        |name, bits, monomials: Vec<String>| (name, Source::new(name, bits).map("u, v", 3, &monomials));
    let mut inner = Source::new("inner", 3);
    let inner = format!("({}/{})", inner.polynomial(&powers("t", 6)), inner.polynomial(&powers("t", 6)));
    vec![
        curve("plane-curve-3", 2, 3),
        curve("plane-curve-30", 2, 30),
        curve("space-curve-12", 3, 12),
        ("improper-curve-60", Source::new("outer", 4).map("t", 2, &powers(&inner, 10))),
        surface("biquadratic", 8, grid(["u", "v"], 2, |_, _| true)),
        surface("bicubic", 8, grid(["u", "v"], 3, |_, _| true)),
        surface("bicubic-53-bit", 53, grid(["u", "v"], 3, |_, _| true)),
        surface("biquartic", 8, grid(["u", "v"], 4, |_, _| true)),
        surface("triangle-4", 8, grid(["u", "v"], 4, |i, j| i + j <= 4)),
        surface("fat-base-point", 4, grid(["(u - 2)", "(v + 3)"], 5, |i, j| (3..=5).contains(&(i + j)))),
        (
            "four-space-bicubic",
            Source::new("four-space", 3).map("u, v", 4, &grid(["u", "v"], 3, |_, _| true)),
        ),
        ("six-quadrics", six_quadrics()),
    ]
}

fn system(variables: usize, equations: impl Iterator<Item = String>) -> String {
    let names: Vec<String> = (0..variables).map(|i| format!("x{i}")).collect();
    format!("vars: {}\n{}\n", names.join(", "), equations.collect::<Vec<_>>().join("\n"))
}

fn joined(items: impl Iterator<Item = String>, operator: &str) -> String {
    items.collect::<Vec<_>>().join(operator)
}

fn cyclic(n: usize) -> String {
    let run =
        |start: usize, length: usize| joined((start..start + length).map(|i| format!("x{}", i % n)), "*");
    system(
        n,
        (1..n).map(|length| joined((0..n).map(|start| run(start, length)), "+")).chain([run(0, n) + "-1"]),
    )
}

fn katsura(n: i32) -> String {
    let convolution = |m: i32| {
        joined((m - n..=n).map(|i| format!("x{}*x{}", i.abs(), (m - i).abs())), "+") + &format!("-x{m}")
    };
    system(
        n as usize + 1,
        (0..n).map(convolution).chain([joined((-n..=n).map(|i| format!("x{}", i.abs())), "+") + "-1"]),
    )
}

fn eco(n: usize) -> String {
    let last = n - 1;
    let equation = |k: usize| {
        format!(
            "(x{k}{})*x{last}-{}",
            joined((k + 1..last).map(|i| format!("+x{}*x{i}", i - k - 1)), ""),
            k + 1
        )
    };
    system(n, (0..last).map(equation).chain([joined((0..last).map(|i| format!("x{i}")), "+") + "+1"]))
}

/// Systems of equations, by name.
pub fn systems() -> Vec<(&'static str, String)> {
    vec![("cyclic-7", cyclic(7)), ("katsura-8", katsura(8)), ("katsura-9", katsura(9)), ("eco-10", eco(10))]
}
