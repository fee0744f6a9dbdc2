//! The command as a script meets it: output, exit status and messages.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The exit status, the output and the messages.
fn run(arguments: &str, input: &[u8]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_luroth"));
    command.args(arguments.split(' ')).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let done = child.wait_with_output().unwrap();
    (
        done.status.code().unwrap(),
        String::from_utf8(done.stdout).unwrap(),
        String::from_utf8(done.stderr).unwrap(),
    )
}

fn answers(arguments: &str, input: &str) -> Vec<Value> {
    let (status, output, messages) = run(&format!("{arguments} --json"), input.as_bytes());
    assert_eq!((status, messages.as_str()), (0, ""));
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_subcommand_has_its_fields() {
    let circle = "x = (1-t^2)/(1+t^2), y = 2t/(1+t^2)";
    for (arguments, input, pointer, expected) in [
        ("implicitize -", circle, "/ideal", json!(["x^2 + y^2 - 1"])),
        ("implicitize - --method charset --threads 1", circle, "/dimension", json!(1)),
        ("implicitize -", "field: a^2 - 3\nx = a*t, y = t", "/field", json!("a^2 - 3")),
        ("analyze samples/folded.param", "", "/map_degree", json!(2)),
        ("analyze -", "x = u + v", "/support_index", json!(null)),
        ("invert -", "x = t^2, y = t^3", "/inverse", json!({ "t": "y/x" })),
        ("invert -", "x = t^2", "/relations", json!([{ "parameter": "t", "polynomial": "t^2 - x" }])),
        ("reparam samples/folded.param", "", "/substitution", json!({ "s": "t^2 + t" })),
        ("mu-basis -", circle, "/degrees", json!([1, 1])),
        ("image -", circle, "/missing", json!([{ "zero": ["y", "x + 1"], "nonzero": [] }])),
        ("groebner samples/circles.system", "", "/basis", json!(["x - 3", "y^2 - 16"])),
        ("groebner samples/circles.system --eliminate x", "", "/basis", json!(["y^2 - 16"])),
        (
            "groebner - --order lex --prove",
            "vars: x, y\nx^2*y - x\nx != 0\ny^3 = 2",
            "/basis",
            json!(["y^3 - 2", "2*x - y^2"]),
        ),
        ("decompose samples/circles.system", "", "/components/0/dimension", json!(0)),
    ] {
        assert_eq!(answers(arguments, input)[0].pointer(pointer), Some(&expected), "{arguments}");
    }
}

#[test]
fn verbose_tells_the_routes_and_changes_no_answer() {
    let (status, output, messages) = run("implicitize samples/vase.bpt --verbose", b"");
    assert_eq!((status, output), (0, run("implicitize samples/vase.bpt", b"").1));
    let line = messages
        .lines()
        .find(|line| line.starts_with("shape 0: determinants: answered, work "))
        .expect(&messages);
    assert!(line.contains(" primes from "), "{line}");
}

#[test]
fn a_method_that_does_not_apply_says_so_in_every_subcommand() {
    for subcommand in ["implicitize", "analyze", "invert", "reparam"] {
        let (status, _, messages) =
            run(&format!("{subcommand} - --method mu-basis"), b"x = a, y = b, z = c, w = a*b*c");
        assert!(status == 2 && messages.contains("one or two parameters"), "{subcommand}: {messages}");
    }
}

/// Long equations have their own ways to digits and to JSON.
#[test]
fn a_long_equation_is_printed_as_it_was_given() {
    let term = |k: usize| format!("{}7*x^{k}", format!("{k}09").repeat(200));
    let polynomial = (2..300).rev().map(term).collect::<Vec<_>>().join(" + ") + " + 1";
    let answer = &answers("groebner -", &format!("vars: x, y\n{polynomial}\ny"))[0];
    assert_eq!((&answer["basis"], &answer["variables"]), (&json!(["y", polynomial]), &json!(["x", "y"])));
}

#[test]
fn patches_are_answered_in_order() {
    let found = answers("implicitize samples/vase.bpt", "");
    assert_eq!(
        found.iter().map(|answer| (answer["shape"].as_u64(), answer["degree"].as_u64())).collect::<Vec<_>>(),
        [(Some(0), Some(9)), (Some(1), Some(2))]
    );
    assert_eq!(found[1]["ideal"], json!(["x*y - 2*z"]));
}

#[test]
fn text_output_reads_back() {
    let (_, proper, _) = run("reparam samples/folded.param", b"");
    assert_eq!(run("implicitize -", proper.as_bytes()).1, "# dimension 1, degree 3\nx^3 + x^2 - y^2 = 0\n");
}

#[test]
fn encodings_read_alike() {
    let text = "# Bézier\r\nx = t²\r\ny = t\r\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let latin = text.chars().map(|c| c as u8).collect();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        latin,
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, ""),
        utf16(u16::to_le_bytes, ""),
    ] {
        assert!(run("implicitize -", &bytes).1.ends_with("y^2 - x = 0\n"));
    }
}

#[test]
fn failures_have_their_status_and_name_the_cause() {
    for (arguments, input, status, cause) in [
        ("implicitize -", "x = t\ny = (t", 2, "line 2, column 5"),
        ("implicitize missing.param", "", 2, "cannot read"),
        ("implicitize - --max-degree 4", "x = t^5", 2, "--max-"),
        ("implicitize -", "field: a^2 - 4\nx = a", 2, "reducible"),
        ("invert -", "x = u + v", 2, "dependent"),
        ("mu-basis -", "x = u + v + w", 2, "one or two parameters"),
        ("groebner samples/circles.system --eliminate q", "", 2, "`q`"),
        ("implicitize samples/torus.param --timeout 0", "", 3, "time limit"),
        ("implicitize samples/torus.param --memory 0", "", 3, "--memory"),
    ] {
        let (found, output, messages) = run(arguments, input.as_bytes());
        assert!(
            found == status && output.is_empty() && messages.contains(cause),
            "{arguments}: {found} {messages}"
        );
    }
}

#[test]
fn constants_and_angles_are_told_and_set() {
    let ellipse = "r(t) = (a cos t, b sin t)";
    let expected = json!({
        "map_degree": 1, "inverse": {"cos(t)": "x/a", "sin(t)": "y/b"}, "condition": ["b", "a"], "constants": ["a", "b"], "angles": {"t_tan": "tan(t/2)"},
    });
    assert_eq!(answers("invert - --condition", ellipse), [expected]);
    assert_eq!(answers("implicitize - --set b=1/2,a=-3", ellipse)[0]["ideal"], json!(["x^2 + 36*y^2 - 9"]));
    assert_eq!(
        answers("decompose samples/circles.system --method charset", ""),
        answers("decompose samples/circles.system", "")
    );
    let reparam = run("reparam -", b"r(t) = (a*t^2, t^4)").1;
    assert_eq!(answers("analyze -", &reparam)[0]["constants"], json!(["a"]));
    for (arguments, words) in [
        ("image -", "specialize"),
        ("image - --set a=1", "each of the constants [a, b]"),
        ("image - --set a=1,b=2,c=3", "each of"),
        ("image - --set a=1,b=x", "--set b"),
    ] {
        let (status, _, messages) = run(arguments, ellipse.as_bytes());
        assert!(status == 2 && messages.contains(words), "{arguments}: {messages}");
    }
    let undeclared = run("implicitize -", b"x = r cos t, y = r sin t").1;
    assert!(
        undeclared.starts_with("# taken for parameters: r, t\n") && undeclared.contains("`constants:"),
        "{undeclared}"
    );
}

#[test]
fn latex_is_for_a_paper() {
    let rows = |arguments: &str, input: &str| {
        let (status, output, _) = run(&format!("{arguments} - --latex"), input.as_bytes());
        assert_eq!(status, 0);
        let (_, body) = output.split_once("\\begin{align*}\n").unwrap();
        body.strip_suffix("\n\\end{align*}\n").unwrap().replace(" \\\\\n&", "; ")
    };
    assert_eq!(
        rows("implicitize", "x1(t) = alpha*t, y_max(t) = t^12/2"),
        r"&2 y_{\mathrm{max}} \alpha^{12} - x_{1}^{12} = 0; \text{where } \alpha \neq 0"
    );
    assert_eq!(rows("invert", "x = 2/(θ + 1) + 3"), r"&\theta = \frac{-x + 5}{x - 3}");
    assert_eq!(
        rows("invert", "x = -2*cos(t/2), y = sqrt(2)*sin(t/2)"),
        r"&\cos\left(\frac{t}{2}\right) = -\frac{1}{2} x; \sin\left(\frac{t}{2}\right) = \frac{1}{2} \sqrt{2} y"
    );
    assert_eq!(rows("image", "x = 1/t"), r"&\text{image: }; x \neq 0; \text{missing: }; x = 0");
    assert_eq!(run("recognize samples/vase.bpt --tolerance 1 --latex", b"").0, 2);
}
