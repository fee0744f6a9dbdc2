//! Parametrizations as people write them.

use luroth_arith::{ErrorKind, NumberField};
use luroth_param::Parametrization;

use crate::planting::map;

#[test]
fn many_spellings_are_one_map() {
    let spellings: [(&str, &[&str]); 5] = [
        (
            "x = t^2, y = 3*t^3",
            &[
                "(t^2, 3t^3)",
                "[t^2,3*t^3]",
                "{t^2, 3 t^3}",
                "<t², 3t³>",
                "⟨t^2, 3t^3⟩",
                "(\n t^2,\n 3t^3\n)",
                "(x, y) = (t^2, 3t^3).",
                "r(t) = (t^2, 3t^3)",
                "r[t_] := {t^2, 3 t^3}",
                "r := t -> [t^2, 3*t^3];",
                "t ↦ (t^2, 3t^3)",
                "r(t) = (x(t), y(t)) = (t^2, 3t^3)",
                "e1 := x(t) = t^2:\ne2 := y(t) = 3*t^3:",
                "eqs := {x = t^2, y = 3*t^3};",
                "{x == t^2, y == 3 t^3}",
                "x[t_] := t^2; y[t_] := 3 t^3",
                r"x &= t^{2} \\ y &= \frac{6 t^3}2",
                r"$$\vec{r}(t) = \left\langle tt, 3 \cdot t^3 \right\rangle.$$",
                r"x = t^2 \quad\text{and}\quad y = 3t^3",
                r"x &= t^2 \tag{1} \\[2pt] y &= t^3 \\ &+ 2~t^3",
                r"(t^2, \quad 4t^3 \quad - t^3)",
                "x = t.^2; y = 3*t.*t.^2",
                "\\left\\{\\begin{array}{l}\n x = t^2 \\\\\n y = \\frac93 t^3\n\\end{array}\\right.",
                r"\begin{pmatrix} x \\ y \end{pmatrix} = \begin{pmatrix} t^2 \\ 3\left[t^3\right] \end{pmatrix}",
            ],
        ),
        (
            "x1 = u, x2 = v, x3 = u*v, x4 = 1/(u + 1/v)",
            &["(u, v, u v, v/(u v + 1))", r"(u, v, uv, \frac{1}{u + \frac1{v}})"],
        ),
        (
            "x = cos(t)^3, y = sin(2*t)*cos(t)",
            &[
                "x = cos^3 t, y = sin 2t cos t",
                "{Cos[t]^3, Sin[2 t] Cos[t]}",
                "(cos³(t), 2 sin t cos²t)",
                r"(\cos^{3}{\left(t \right)}, \sin\frac{4t}{2}\cos t)",
                "(cos t*cos t(1 - sin t sin t)/cos t, sin 2t*cos t)",
                r"(\cos^{3} t, \sin{2t}\,cost)",
                "(sin(t + pi/2)^3, sin(2t - 4π)/sec(-t))",
            ],
        ),
        (
            "constants: a_1, b\nx = a_1*theta_12, y = b*theta_12^2",
            &[r"x(\theta_{12}) = a_1\theta_{12}, y(\theta_{12}) = b\theta_12^2"],
        ),
        (
            "params: t\nconstants: a2, a10\nx = a10*t, y = a2",
            &["r(t) = (a10*t, a2)", "x(t) = a10*t\ny(t) = a2\nconstants: a2, a10"],
        ),
    ];
    for (plain, others) in spellings {
        let expected = map(plain);
        assert_eq!(map(&expected.to_string()), expected);
        others.iter().for_each(|text| assert_eq!(text.parse().as_ref(), Ok(&expected), "{text}"));
    }
}

#[test]
fn a_name_of_a_function_can_be_a_variable() {
    for text in ["params: sin t\nx = sin(t + 1)", "x = sin(t + 1)\nparams: sin, t", "x(sin, t) = sin t + sin"]
    {
        assert_eq!(map(text).functions()[0].to_string(), "sin*t + sin");
    }
    assert_eq!(map("x = sec(t), y = sec").functions()[0].to_string(), "sec*t");
    assert_eq!(map("params: πt, u\nx = πt*cos u").parameter_ring().variables(), ["πt", "u_tan"]);
    assert_eq!(
        map(r"x(t) = r_\alpha\cos\frac{\pi}{2}t + r_\text{a}"),
        map("x(t) = r_alpha*cos(pi*t/2) + r_a")
    );
    assert_eq!(map("exp(t) = t^2").coordinate_ring().variables(), ["exp"]);
    assert_eq!(map("x = cos(t), t_tan = sin(t)").parameter_ring().variables(), ["t_tan_"]);
}

#[test]
fn what_is_ambiguous_or_not_algebraic_is_refused_with_its_cause() {
    use ErrorKind::{BadName, DivisionByZero, NotRational, Syntax, TooLarge};
    for (text, kind, words) in [
        ("(cos t, sin t, t)", NotRational, "`t` stands both in a function and outside"),
        ("(cos t, cosh t)", NotRational, "circular and hyperbolic"),
        ("(cos t, sin(pi*t))", NotRational, "with and without"),
        ("x = cos(t^2)", NotRational, "argument of `cos`"),
        ("x = cos(t + 1)", NotRational, "multiple of `pi`"),
        ("x = cosh(t + pi)", NotRational, "argument of `cosh`"),
        ("x = sin(sqrt(2)*t)", NotRational, "argument of `sin`"),
        ("x(t) = sin(a*t)", NotRational, "argument of `sin`"),
        ("x = sin(cos(t))", NotRational, "argument of `sin`"),
        ("x = cos(t + pi/5)", NotRational, "pi/12"),
        ("x = e^t", NotRational, "`exp(t)`"),
        ("x = t*tan(pi/2)", DivisionByZero, "zero"),
        ("x = t*cot(pi)", DivisionByZero, "zero"),
        ("(cos t, cos(10^30*t))", TooLarge, "degree"),
        ("(cos t, cos(99999t))", TooLarge, "too large"),
        ("x = cos t/2", Syntax, "parentheses"),
        ("x = cos w t", Syntax, "parentheses"),
        ("x = sin 2*t", Syntax, "parentheses"),
        ("x = sin^-1(t)", Syntax, "inverse functions"),
        ("x = 2*(t, t^2)", Syntax, "a comma inside"),
        ("(t, t^2)/2", Syntax, "no arithmetic"),
        ("(t + 1,2*t)", Syntax, "a space behind"),
        ("(x, y) = (t, t^2, t^3)", Syntax, "2 names for 3 values"),
        ("r(t) = (t, t^2", Syntax, "never closed"),
        ("x = y = t", Syntax, "`=`"),
        (r"x = \sqrt[3]{2} t", Syntax, "only square roots"),
        (r"x = t, 0 \le t", Syntax, "ranges"),
        (r"x = \bar{t}", Syntax, r"`\bar`"),
        (r"x = \frac", Syntax, "braces"),
        (r"x = \sin^22t", Syntax, "braces"),
        (r"x = \sqrt23 t", Syntax, "braces"),
        ("x = cos 2pi*t", Syntax, "parentheses"),
        ("x(t) = cos w*t", Syntax, "parentheses"),
        (r"x(t) = \cos\omega(t + 1)", Syntax, "parentheses"),
        (r"x = \cos\frac{\pi}{6} \cdot t", Syntax, "parentheses"),
        (r"x = \cos{\sin t}", NotRational, "argument of `cos`"),
        ("x = cos(t)   (2)", Syntax, "number"),
        (r"x = t \text{ m}", Syntax, "words"),
        ("$x = r_{i+1} t$", Syntax, "index"),
        ("x = t, 0 < t < 1", Syntax, "ranges"),
        ("x = t, t = 0..1", Syntax, "ranges"),
        ("x(t) = cos3t", BadName, "looks like a function"),
        ("x = rcos t, y = sin t", BadName, "looks like a function"),
        ("$x(t) = arctan t$", BadName, "looks like a function"),
        ("$x = log t$", NotRational, "`log`"),
        ("x(t) = a(1 + t)", NotRational, "`a*(`"),
        ("(x, x^2)", BadName, "name the coordinates"),
        ("params: t\nx = a*t", BadName, "`constants:`"),
        ("r(t) = (at^2, 2at)", BadName, "product"),
        ("constants: a\nx = at", BadName, "product"),
        ("r(t) = t*i + t^2*j", BadName, "unit vectors"),
        ("params: t, tan\nx = tan*cos(t)", BadName, "`tan` is needed"),
        ("params: t, a\nconstants: a\nx = a*t", BadName, "`a`"),
    ] {
        let error = text.parse::<Parametrization<NumberField>>().unwrap_err();
        assert!(
            error.kind() == kind && error.message().contains(words) && error.position().is_some(),
            "{text}: {error:?}"
        );
    }
}
