use oorandom::Rand64;
use stagger_formula::{Formula, Variable};

use crate::common::{at, parse, random_point, random_text, slot};

/// The formula with inputs for the parts that do not depend on t, and those parts.
fn hoist(formula: &Formula) -> (Formula, Vec<Formula>) {
    let mut parts = Vec::new();
    let rest = formula.hoist(
        |v| v != Variable::T,
        |part| {
            parts.push(part.clone());
            Some(Variable::Input(parts.len() - 1).into())
        },
    );
    (rest, parts)
}

#[test]
fn the_largest_steady_parts_are_offered_once() {
    for (text, expected) in [
        (
            "1e-3*cos(t)*exp(-x^2)*sin(z)",
            &["1e-3*exp(-x^2)*sin(z)"][..],
        ),
        ("-(x*t)/(cos(t)*z)", &["-x/z"]),
        ("sin(2*x - t) + cos(2*x + t) + z", &["2*x", "z"]),
        ("x + z", &["x + z"]),
        ("2*cos(t)*3", &[]),
        ("4", &[]),
    ] {
        assert_eq!(
            hoist(&parse(text)).1,
            expected.iter().map(|text| parse(text)).collect::<Vec<_>>(),
            "{text}"
        );
    }
    assert_eq!(
        hoist(&parse("2*cos(t)*x")).0,
        Formula::from(Variable::Input(0)) * parse("cos(t)")
    );
    let formula = parse("sin(x + t) + z");
    assert_eq!(formula.hoist(|v| v != Variable::T, |_| None), formula);
}

#[test]
fn a_product_is_parted_into_its_steady_factors_and_the_others() {
    for (text, expected) in [
        (
            "1e-3*cos(t)*exp(-x^2)*sin(z)",
            ["1e-3*exp(-x^2)*sin(z)", "cos(t)"],
        ),
        ("-(x*t)/(cos(t)*z)", ["-x/z", "t/cos(t)"]),
        ("z*(t > 1)*sin(x - t)", ["z", "(t > 1)*sin(x - t)"]),
        ("x*t + z", ["1", "x*t + z"]),
        ("x + z", ["x + z", "1"]),
        ("1e200*t*1e200", ["1", "1e200*t*1e200"]),
    ] {
        assert_eq!(
            parse(text).factors(|v| v != Variable::T),
            expected.map(parse),
            "{text}"
        );
    }
}

#[test]
fn hoisting_keeps_the_value() {
    // Regrouping changes a product's last bits, which the three operations above it may magnify.
    const TOLERANCE: f64 = 1e-9;
    let (mut random, mut compared) = (Rand64::new(3), 0);
    for _ in 0..3000 {
        let text = format!(
            "({}) * ({})",
            random_text(&mut random, 3),
            random_text(&mut random, 3)
        );
        let (formula, point) = (parse(&text), random_point(&mut random));
        let (rest, parts) = hoist(&formula);
        assert!(!rest.depends_on(Variable::X) && !rest.depends_on(Variable::Z));
        assert!(parts.iter().all(|part| !part.depends_on(Variable::T)));
        let expected = at(&formula, point);
        let value = rest.value(|v| match v {
            Variable::Input(part) => at(&parts[part], point),
            _ => point[slot(v)],
        });
        if expected.is_finite() {
            assert!(
                (value - expected).abs() <= TOLERANCE * (1.0 + expected.abs()),
                "{text}: {value}, {expected}"
            );
            compared += 1;
        }
    }
    assert!(compared > 1500, "{compared}");
}
