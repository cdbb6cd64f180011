//! Arithmetic modulo m: as much as Rader's algorithm needs.

/// The prime factors of `n` up to `limit`, rising and with repeats, and what is left of `n`.
pub(crate) fn small_factors(mut n: usize, limit: usize) -> (Vec<usize>, usize) {
    let (mut factors, mut p) = (Vec::new(), 2);
    while p <= limit && p * p <= n {
        if n.is_multiple_of(p) {
            factors.push(p);
            n /= p;
        } else {
            p += 1 + p % 2;
        }
    }
    if n > 1 && n <= limit {
        factors.push(std::mem::replace(&mut n, 1));
    }
    (factors, n)
}

pub(crate) fn is_prime(n: u32) -> bool {
    small_factors(n as usize, n as usize).0.len() == 1
}

pub(crate) fn multiply(a: u32, b: u32, modulus: u32) -> u32 {
    (u64::from(a) * u64::from(b) % u64::from(modulus)) as u32
}

fn power(base: u32, exponent: u32, modulus: u32) -> u32 {
    (0..u32::BITS - exponent.leading_zeros()).rev().fold(1, |result, bit| {
        let square = multiply(result, result, modulus);
        if exponent >> bit & 1 == 1 { multiply(square, base, modulus) } else { square }
    })
}

/// The least g whose powers are all the residues from 1 to `prime - 1`.
pub(crate) fn primitive_root(prime: u32) -> u32 {
    let order = prime - 1;
    let (factors, _) = small_factors(order as usize, order as usize);
    let generates = |g: &u32| factors.iter().all(|&q| power(*g, order / q as u32, prime) != 1);
    (1..prime).find(generates).expect("every prime has a primitive root")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_primes_and_roots() {
        assert_eq!(small_factors(360 * 1009, 13), (vec![2, 2, 2, 3, 3, 5], 1009));
        assert_eq!((0..30).filter(|&n| is_prime(n)).count(), 10);
        assert_eq!(primitive_root(15 * (1 << 27) + 1), 31);
        assert_eq!(primitive_root(13 * (1 << 28) + 1), 3);
    }
}
