//! Integers against `i128`, a schoolbook twin, and the equations that define their operations.

use proptest::prelude::*;
use radixon::number::{BigInt, binary_split, with_planner};
use radixon::{Backend, Error, Planner, Result};

use crate::support::{integer, limbs};

/// On both sides of every change of method.
const LENGTHS: [usize; 14] = [1, 2, 5, 27, 28, 29, 57, 64, 113, 127, 200, 401, 777, 1600];

fn schoolbook(a: &[u64], b: &[u64]) -> BigInt {
    let mut out = vec![0; a.len() + b.len()];
    for (i, &x) in a.iter().enumerate() {
        let mut carry = 0;
        for (j, &y) in b.iter().enumerate() {
            let sum = u128::from(x) * u128::from(y) + u128::from(out[i + j]) + carry;
            (out[i + j], carry) = (sum as u64, sum >> 64);
        }
        out[i + b.len()] = carry as u64;
    }
    BigInt::from_limbs(&out).unwrap()
}

/// By repeated division.
fn decimal(limbs: &[u64]) -> String {
    let (mut limbs, mut text) = (limbs.to_vec(), String::new());
    while limbs.iter().any(|&limb| limb > 0) {
        let rest = limbs.iter_mut().rev().fold(0, |rest, limb| {
            let value = rest << 64 | u128::from(*limb);
            *limb = (value / 1_000_000_000_000) as u64;
            value % 1_000_000_000_000
        });
        text.insert_str(0, &format!("{rest:012}"));
    }
    text.trim_start_matches('0').into()
}

proptest! {
    #[test]
    fn small_ones_agree_with_i128(a: i64, b: i64, cut in 0..64_u32, shift in 0..64_u64) {
        let (a, b) = (i128::from(a), i128::from(b >> cut));
        let (x, y) = (BigInt::from(a), BigInt::from(b));
        let results = [&x + &y, &x - &y, &x * &y, &x << shift, &x >> shift, Ok(-&x), Ok(x.abs())];
        let expected = [a + b, a - b, a * b, a << shift, a >> shift, -a, a.abs()];
        assert_eq!(results.map(|result| result.unwrap().to_i128().unwrap()), expected);
        assert_eq!(x.div_rem(&y).ok(), a.checked_div(b).map(|q| (q.into(), (a % b).into())));
        assert_eq!((x.cmp(&y), format!("{y:+025}")), (a.cmp(&b), format!("{b:+025}")));
        assert_eq!(b.to_string().parse::<BigInt>().unwrap(), y);
        assert_eq!(x.abs().root(2).unwrap(), a.abs().isqrt().into());
    }
}

#[test]
fn products_agree_with_the_schoolbook_on_every_back_end() -> Result<()> {
    let planners: Vec<_> =
        Backend::available().into_iter().map(|b| Planner::new().with_backend(b)).collect();
    for (k, m) in LENGTHS.into_iter().enumerate() {
        for (seed, n) in (k as u64..).zip(&LENGTHS[..=k]) {
            let (a, b) = (integer(m, seed), integer(*n, seed / 2));
            let expected = schoolbook(a.limbs(), b.limbs());
            let square = schoolbook(b.limbs(), b.limbs());
            for planner in &planners {
                assert!(with_planner(planner, || &b * &a)? == expected, "{m} × {n}, {planner:?}");
                assert!(with_planner(planner, || &b * &b)? == square, "{n}², {planner:?}");
            }
        }
    }
    Ok(())
}

#[test]
fn a_long_square_of_ones_carries_all_the_way() -> Result<()> {
    let (one, bits) = (BigInt::from(1), 64 * 70_001);
    let ones = ((&one << bits)? - &one)?;
    let expected = (((&one << (2 * bits))? - (&one << (bits + 1))?)? + &one)?;
    assert!(with_planner(&Planner::new().with_threads(2), || &ones * &ones)? == expected);
    Ok(())
}

#[test]
fn division_undoes_a_product_and_a_remainder() -> Result<()> {
    let one = BigInt::from(1);
    for (m, n) in
        [1, 2, 3, 40, 199, 201, 900].into_iter().flat_map(|m| [1, 2, 3, 210, 700].map(|n| (m, n)))
    {
        for seed in 0..6 {
            let (q, d) = (integer(m, seed / 2), (integer(n, seed) >> (11 * seed))?);
            for r in [BigInt::default(), (&d >> 1)?, (&d - &one)?] {
                let a = ((&q * &d)? + &r)?;
                assert!(a.div_rem(&d)? == (q.clone(), r.clone()), "{m} and {n} limbs");
                assert!((-a).div_rem(&d)? == (-&q, -r));
            }
        }
    }
    Ok(())
}

#[test]
fn roots_step_exactly_at_the_powers() -> Result<()> {
    let one = BigInt::from(1);
    for (len, degree) in [(1, 2), (1, 40), (3, 3), (300, 2), (150, 7)] {
        for root in (0..3).map(|seed| integer(len, seed)) {
            let power = root.pow(degree.into())?;
            assert!(power.root(degree)? == root && (&power + &one)?.root(degree)? == root);
            assert!((power - &one)?.root(degree)? == (root - &one)?);
        }
    }
    assert_eq!(BigInt::from(-28).root(3)?, (-3).into());
    assert_eq!(BigInt::from(u128::MAX).root(u32::MAX)?, one);
    assert_eq!(BigInt::default().root(5)?, BigInt::default());
    Ok(())
}

#[test]
fn decimal_text_goes_both_ways() -> Result<()> {
    let shared = Planner::new().with_threads(2);
    for (seed, len) in (0..).zip([1, 31, 32, 33, 65, 129, 500, 2500]) {
        let (number, text) = (integer(len, seed), decimal(&limbs(len, seed)));
        assert!(number.to_decimal()? == text && text.parse::<BigInt>()? == number, "{len} limbs");
    }
    for digits in [18, 19, 20, 608, 609, 5000, 150_000] {
        let power = BigInt::from(10).pow(digits as u64)?;
        let (nines, text) = ((&power - BigInt::from(1))?, "9".repeat(digits));
        assert!(power.to_string() == format!("1{}", "0".repeat(digits)));
        assert!(with_planner(&shared, || nines.to_decimal())? == text);
        assert!(with_planner(&shared, || text.parse::<BigInt>())? == nines);
    }
    assert_eq!("-000".parse::<BigInt>()?.to_string(), "0");
    Ok(())
}

#[test]
fn splitting_keeps_the_order_on_any_number_of_threads() -> Result<()> {
    for threads in 1..4 {
        let join = || binary_split(5..1000, |k| Ok(vec![k]), |a, b| Ok([a, b].concat()));
        assert!(with_planner(&Planner::new().with_threads(threads), join)?.into_iter().eq(5..1000));
    }
    Ok(())
}

#[test]
fn what_cannot_be_done_is_an_error() {
    let (three, zero) = (BigInt::from(3), BigInt::default());
    for huge in [three.pow(u64::MAX), &three << u64::MAX] {
        assert!(matches!(huge, Err(Error::Allocation { .. })));
    }
    assert_eq!(BigInt::from(-1).pow(u64::MAX).unwrap(), (-1).into());
    assert_eq!((-&three >> u64::MAX).unwrap(), (-1).into());
    let texts = ["", "-", "1 2", "--1", "1.0", "١"].map(str::parse::<BigInt>);
    let empty = binary_split(3..3, |k| Ok(k.into()), |a: BigInt, b| a * b);
    let others = [three.div_rem(&zero).map(|x| x.0), three.root(0), (-three).root(2), empty];
    for outcome in texts.into_iter().chain(others) {
        assert!(matches!(outcome, Err(Error::Invalid(_))), "{outcome:?}");
    }
}
