//! Chapter 4: number-theoretic transforms.

use radixon::modular::*;
use radixon::{Mode, Norm, Planner, Result, convolve_exact, convolve_modular};

#[test]
fn primitive_roots() -> Result<()> {
    for (k, twos, root) in [(15, 27, 31), (13, 28, 3), (87, 56, 5), (27, 59, 5)] {
        let p = (k << twos) + 1;
        assert!(ntt_primes(1 << twos, 64 - u64::leading_zeros(p))?.any(|prime| prime == p));
        assert_eq!(primitive_root(p)?, root);
        assert_eq!(root_of_unity(1 << twos, p)?, pow_mod(root, k, p)?);
        assert_eq!(order(root_of_unity(1 << twos, p)?, p)?, 1 << twos);
    }
    Ok(())
}

#[test]
fn composite_moduli() -> Result<()> {
    assert_eq!(factorize(360)?, [(2, 3), (3, 2), (5, 1)]);
    assert_eq!((totient(360)?, max_order(360)?, max_order_element(360)?), (96, 12, 7));
    assert_eq!((order(2, 17)?, order(2, 360)?), (8, 0));
    for (m, cyclic) in [(2, true), (4, true), (8, false), (27, true), (54, true), (15, false)] {
        assert_eq!(has_primitive_root(m)?, cyclic);
    }
    // The order alone is not enough.
    assert_eq!(order(2, 15)?, 4);
    assert!(Planner::new().ntt_with_root::<u32>(4, 15, 2).is_err());
    Ok(())
}

#[test]
fn transform() -> Result<()> {
    assert_eq!((inverse_mod(13, 17)?, pow_mod(13, totient(17)? - 1, 17)?), (4, 4));
    let (mut ntt, mut data) = (Planner::new().ntt_with_root::<u32>(4, 17, 13)?, [1, 2, 3, 4]);
    ntt.forward(&mut data)?;
    assert_eq!(data, [10, 6, 15, 7]);
    ntt.inverse(&mut data)?;
    assert_eq!(data, [1, 2, 3, 4]);
    Ok(())
}

#[test]
fn exact_convolution_and_remainders() -> Result<()> {
    assert_eq!(chinese_remainder(&[(2, 3), (3, 5), (2, 7)])?, (23, 105));
    // A cyclic convolution of n digits below R reaches n·(R - 1)², so the modulus must exceed that.
    let (n, digit) = (256, 99_999_999);
    let most = n as u64 * digit * digit;
    let digits = vec![digit; n];
    assert_eq!(convolve_modular(&digits, &digits, Mode::Cyclic, most + 1)?, vec![most; n]);
    assert_eq!(convolve_modular(&digits, &digits, Mode::Cyclic, most)?, vec![0; n]);
    let digits = vec![digit as i64; n];
    assert_eq!(convolve_exact(&digits, &digits, Mode::Cyclic)?, vec![most as i64; n]);
    Ok(())
}

#[test]
fn modular_product() -> Result<()> {
    assert_eq!(mul_mod(1 << 32, 1 << 32, (1 << 61) - 1)?, 8);
    assert_eq!(Modulus::new(u64::MAX)?.mul(u64::MAX - 1, u64::MAX - 2), 2);
    Ok(())
}

#[test]
fn hartley() -> Result<()> {
    let mut hartley = Planner::new().modular_hartley::<u32>(8, 17)?.with_norm(Norm::Unscaled)?;
    let mut data = [0, 1, 0, 0, 0, 0, 0, 0];
    hartley.forward(&mut data)?;
    assert_eq!((hartley.root(), data), (9, [1, 11, 1, 0, 16, 6, 16, 0]));
    hartley.forward(&mut data)?;
    assert_eq!(data, [0, 8, 0, 0, 0, 0, 0, 0]);
    Ok(())
}
