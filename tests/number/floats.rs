//! Floats against `f64`, which rounds in the same way, and against mpmath.

use proptest::prelude::*;
use radixon::number::{
    BigFloat, BigInt, PiMethod, Real, agm, continued_fraction, elliptic_e, elliptic_k,
    sum_alternating,
};
use radixon::{Error, Result};

use crate::support::{exact, integer, pi_digits, references, ulps};

fn evaluate<T: Real>(name: &str, precision: u64, arguments: &[T]) -> Result<T> {
    let whole = |x: &T| x.to_f64() as i64;
    match (name, arguments) {
        ("pi", []) => T::pi(precision),
        ("div", [a, b]) => a / b,
        ("root", [x, degree]) => x.root(whole(degree) as u32),
        ("powi", [x, power]) => x.pow(whole(power)),
        ("ln", [x]) => x.ln(),
        ("exp", [x]) => x.exp(),
        ("sin", [x]) => x.sin(),
        ("cos", [x]) => x.cos(),
        ("tan", [x]) => x.tan(),
        ("asin", [x]) => x.asin(),
        ("acos", [x]) => x.acos(),
        ("atan", [x]) => x.atan(),
        ("atan2", [y, x]) => y.atan2(x),
        ("agm", [a, b]) => agm(a, b)?,
        ("k", [k]) => elliptic_k(k)?,
        ("e", [k]) => elliptic_e(k)?,
        ("zeta", [s]) => {
            let term = |k: u64| T::new(k as f64, precision + 32).pow(-whole(s));
            let signed = |k| if k % 2 == 1 { term(k) } else { -term(k) };
            sum_alternating(&(1..precision / 2 + 9).map(signed).collect::<Vec<_>>())?
        }
        _ => panic!("no function {name}"),
    }
    .with_precision(precision)
    .checked()
}

#[test]
fn functions_agree_with_mpmath() -> Result<()> {
    for words in references().filter(|words| words[0] != "digits") {
        let [name, precision, arguments @ .., value] = &words[..] else { panic!("{words:?}") };
        let precision = precision.parse().unwrap();
        let arguments: Vec<_> = arguments.iter().map(|x| exact(x, precision)).collect();
        let expected = exact(value, precision + 32);
        let error = ulps(&evaluate(name, precision, &arguments)?, &expected, precision);
        assert!(error <= 0.501, "{words:?}: {error} ulps");

        if precision == 53 {
            // An f64 has no guard bits, and E/K is a difference that is small as k nears 1.
            let arguments: Vec<_> = arguments.iter().map(BigFloat::to_f64).collect();
            let found = BigFloat::new(evaluate(name, precision, &arguments)?, precision);
            let (error, bound) =
                (ulps(&found, &expected, 53), if *name == "e" { 32.0 } else { 4.0 });
            assert!(error <= bound, "{words:?} in f64: {error} ulps");
        }
    }
    Ok(())
}

proptest! {
    #[test]
    fn at_53_bits_it_is_an_f64(a: i64, b: i64, cut in 0..64_u32, apart in -130..130_i32) {
        let (a, b) = (a as f64, (b >> cut | 1) as f64 * 2_f64.powi(apart));
        let [x, y] = [a, b].map(|value| BigFloat::new(value, 53));
        let results = [&x + &y, &x - b, a * &y, &x / &y, x.abs().sqrt(), (&x + &y) - &x];
        assert_eq!(results, [a + b, a - b, a * b, a / b, a.abs().sqrt(), (a + b) - a]);
        assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
        assert!(y.with_precision(200) + y.abs().scale(-100) > y);
        assert_eq!(BigFloat::from_integer(&y.floor().unwrap(), 53), b.floor());
        assert_eq!(BigFloat::from_integer(&y.round().unwrap(), 53), b.round_ties_even());
        assert_eq!(x.with_precision(24), f64::from(a as f32));
        assert_eq!(format!("{y:.7}"), format!("{b:.7}"));
    }

    #[test]
    fn every_f64_survives_the_trip(bits: u64, tiny: bool, power in -60..60_i32) {
        let value = f64::from_bits(if tiny { bits >> 8 } else { bits });
        prop_assume!(value.is_finite());
        let x = BigFloat::new(value, 53);
        assert_eq!(x.to_string().parse::<f64>().unwrap(), value);
        assert_eq!(BigFloat::parse(&format!("{value:e}"), 80).unwrap().to_f64(), value);
        assert_eq!(x.scale(power.into()).to_f64(), value * 2_f64.powi(power));
    }
}

#[test]
fn ties_go_to_even_unless_anything_lies_beyond() {
    let at_3_bits = |value| BigFloat::new(value, 3);
    assert_eq!([9.0, 11.0, 15.0, -9.0].map(at_3_bits), [8.0, 12.0, 16.0, -8.0]);
    let speck = at_3_bits(1.0).scale(-1 << 50);
    assert_eq!([9.0 + &speck, 11.0 - &speck, 8.0 - speck], [10.0, 10.0, 8.0]);
}

#[test]
fn long_quotients_and_roots_are_within_half_a_place() {
    for (seed, len) in (0..).zip([3, 199, 200, 450, 3000]) {
        let precision = 64 * len as u64 - seed;
        let [a, b] = [seed, 2].map(|seed| BigFloat::from_integer(&integer(len, seed), precision));
        // The products are exact, and a residual over the slope is the error.
        let wide = |x: &BigFloat| x.with_precision(8 * precision);
        let within = |x: &BigFloat, error: BigFloat| ulps(&(wide(x) + error), x, precision) < 0.501;
        let quotient = &a / -&b;
        assert!(within(
            &quotient,
            (wide(&quotient) * &b + &a).with_precision(53) / b.with_precision(53)
        ));
        for degree in [2, 3, 5] {
            let (root, n) = (a.root(degree), i64::from(degree));
            let slope = root.with_precision(53).pow(n - 1) * f64::from(degree);
            assert!(within(&root, (wide(&root).pow(n) - &a).with_precision(53) / slope));
        }
        let square = b.with_precision(2 * precision).square();
        assert!(square.sqrt() == b && square / &b == b);
    }
}

#[test]
fn long_functions_undo_each_other() {
    let x = BigFloat::new(2.0, 20_000).sqrt();
    for back in [x.exp().ln(), x.tan().atan(), x.cos().acos()] {
        assert!(ulps(&back, &x, 20_000) <= 1.0);
    }
}

#[test]
fn every_method_gives_every_bit_of_pi() -> Result<()> {
    let (position, digits) = pi_digits().next().unwrap();
    let pi = BigFloat::pi(8000);
    assert_eq!(&pi.to_decimal(position + 9)?[position - 38..][..40], digits);
    for method in PiMethod::all() {
        // Steps of 1.3 come near to whichever precision a method's last step barely reaches.
        for precision in (0..35).map(|k| 1.3_f64.powi(k) as u64) {
            let error = ulps(&method.compute(precision)?, &pi, precision);
            assert!(error <= 0.501, "{method} at {precision} bits: {error} ulps");
        }
        let nearest = method.iterates::<f64>(53).take(5).flatten().map(|x| (x - pi.to_f64()).abs());
        assert!(nearest.fold(1.0, f64::min) < 1e-12, "{method} in f64");
    }
    Ok(())
}

#[test]
fn text_reads_back_at_any_precision_and_size() -> Result<()> {
    for (precision, power) in [(1, 0), (7, -30), (300, 1), (300, 1 << 40), (64, -1 << 59)] {
        let x = -BigFloat::pi(precision).scale(power);
        assert!(BigFloat::parse(&x.to_string(), precision)? == x, "{x:?}");
    }
    let show = |text| BigFloat::parse(text, 64).unwrap().to_string();
    assert_eq!(["+.5", "1000.", "-0", "125E-3"].map(show), ["5e-1", "1e3", "0", "1.25e-1"]);
    assert_eq!(format!("{:>8.2}", BigFloat::new(-0.125, 9)), "   -0.12");
    Ok(())
}

#[test]
fn continued_fractions_end_where_the_precision_does() -> Result<()> {
    let small = |terms: Vec<BigInt>| terms.iter().map(|b| b.to_i128().unwrap()).collect::<Vec<_>>();
    let cases: [(f64, &[i128]); 5] = [
        (0.0, &[0]),
        (0.1, &[0, 10]),
        (-2.25, &[-3, 1, 3]),
        (1e20, &[10_i128.pow(20)]),
        (-0.5, &[-1, 2]),
    ];
    for (x, expected) in cases {
        assert_eq!(small(continued_fraction(&x)?), expected);
    }
    // Each term of √2 is worth 2·log2(1 + √2) = 2.54 bits.
    let terms = small(continued_fraction(&BigFloat::new(2.0, 1000).sqrt())?);
    assert!(terms[1..390].iter().all(|&b| b == 2) && terms.len() < 397);
    Ok(())
}

#[test]
fn a_failure_spreads_and_keeps_its_cause() {
    let x = BigFloat::new(2.0, 64);
    let failures = [
        (&x / 0.0, "division by zero"),
        ((-&x).ln(), "positive"),
        (x.asin(), "-1 to 1"),
        (x.root(0), "at least 1"),
        (&x + f64::NAN, "not a finite"),
        (x.with_precision(0), "precision"),
        (BigFloat::pi(u64::MAX), "precision"),
        (BigFloat::pi(1 << 55), "cannot allocate"),
        (x.with_precision(1 << 55) / 3.0, "cannot allocate"),
        (x.with_precision(1 << 55).sqrt(), "cannot allocate"),
        (x.with_precision(1 << 55).exp(), "cannot allocate"),
        (x.scale(i64::MAX), "out of range"),
        (x.pow(i64::MIN), "out of range"),
        (x.scale(70).exp(), "out of range"),
    ];
    for (failed, cause) in failures {
        let spread = (1.0 - (&x * &failed).sqrt().sin()).atan2(&x);
        assert!(spread.to_f64().is_nan() && spread.partial_cmp(&x).is_none());
        assert_eq!(spread.to_string(), "NaN");
        let error = spread.checked().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(matches!(x.scale(1 << 59).floor(), Err(Error::Allocation { .. })));
    assert!(x.to_decimal(usize::MAX).is_err() && x.to_decimal(1 << 50).is_err());
    for text in ["", ".", "1e", "e5", "1.-5", ".-5", "1.2.3", "nan", "1e9223372036854775807"] {
        assert!(BigFloat::parse(text, 64).is_err(), "{text}");
    }
    assert!(agm(&-1.0, &1.0).is_err() && agm(&f64::NAN, &1.0).is_err());
    assert!(elliptic_k(&1.0).is_err() && elliptic_e(&x).is_err());
    assert!(sum_alternating::<f64>(&[]).is_err());
}
