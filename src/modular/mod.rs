//! Arithmetic modulo any m below 2^64: products, primes, orders, roots and remainders.
//!
//! ```
//! use radixon::modular::{Modulus, ntt_primes, primitive_root, root_of_unity};
//!
//! // The largest prime of 31 bits that allows transforms of 2^27 points.
//! let p = ntt_primes(1 << 27, 31)?.next().unwrap();
//! assert_eq!((p, primitive_root(p)?), (15 * (1 << 27) + 1, 31));
//! let root = root_of_unity(1 << 27, p)?;
//! assert_eq!(Modulus::new(p)?.pow(root, 1 << 26), p - 1);
//! # Ok::<(), radixon::Error>(())
//! ```

mod modulus;
mod primes;
mod remainders;
mod units;

pub use modulus::{Modulus, inverse_mod, mul_mod, pow_mod};
pub(crate) use primes::small_factors;
pub use primes::{factorize, is_prime, ntt_primes};
pub use remainders::{chinese_remainder, gcd};
pub(crate) use units::root_of_order;
pub use units::{
    has_primitive_root, is_root_of_unity, max_order, max_order_element, order, primitive_root,
    root_of_unity, totient,
};
