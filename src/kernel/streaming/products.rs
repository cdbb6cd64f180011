//! Sums of products of spectra, sum[j] += Σ a[p][j]·b[p][j]: where a long filter spends its time.
//!
//! Each spectrum is read once per block, so memory sets the pace. Both factors are therefore single
//! runs of consecutive rows, which can be prefetched, and only the sum is revisited, in L1.

use std::any::Any;

use crate::simd::hint::prefetch_onward;
use crate::simd::{self, Backend, Entry, Kernel, MAX_LANES, Token, Vector};
use crate::{Complex, Float};

/// `width` elements, a whole number of vectors, are valid at `sum`; `rows` times that at each factor.
struct ProductsArguments<T> {
    sum: *mut Complex<T>,
    factors: [*const Complex<T>; 2],
    rows: usize,
    width: usize,
}

struct AddProducts;

impl<T: Float> Kernel<T> for AddProducts {
    type Arguments = ProductsArguments<T>;

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>(arguments: &ProductsArguments<T>) {
        let &ProductsArguments { sum, factors: [mut a, mut b], rows, width } = arguments;
        // SAFETY: the arguments' promise.
        unsafe {
            for _ in 0..rows {
                for vector in 0..width / V::LANES {
                    let sum = sum.add(vector * V::LANES);
                    prefetch_onward(a);
                    prefetch_onward(b);
                    V::load(a).times(V::load(b)).add(V::load(sum)).store(sum);
                    (a, b) = (a.add(V::LANES), b.add(V::LANES));
                }
            }
        }
    }
}

/// The kernel for one vector. Having it proves that the CPU can run it.
#[derive(Clone, Copy)]
pub(crate) struct Products<T>(Entry<ProductsArguments<T>>);

/// The kernel in both precisions. It is a static, so that it is compiled in this crate.
macro_rules! compiled {
    ($backend:ident) => {{
        static TABLE: (Products<f32>, Products<f64>) = (
            Products(simd::$backend::F32::enter::<AddProducts>),
            Products(simd::$backend::F64::enter::<AddProducts>),
        );
        &TABLE
    }};
}

impl<T: Float> Products<T> {
    pub(crate) fn new(token: Token) -> Self {
        let (single, double) = match token.backend() {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512 => compiled!(avx512),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => compiled!(avx2),
            #[cfg(target_arch = "aarch64")]
            Backend::Neon => compiled!(neon),
            _ => compiled!(portable),
        };
        let both: [&dyn Any; 2] = [single, double];
        *both.iter().find_map(|kernel| kernel.downcast_ref()).expect("a float is f32 or f64")
    }

    /// Adds to `sum` the products of the rows of `a` with those of `b`; a row is as long as `sum`.
    #[inline]
    pub(crate) fn add(self, sum: &mut [Complex<T>], a: &[Complex<T>], b: &[Complex<T>]) {
        let (width, rows) = (sum.len(), a.len() / sum.len());
        assert!(width.is_multiple_of(MAX_LANES) && a.len() == rows * width && a.len() == b.len());
        let (sum, factors) = (sum.as_mut_ptr(), [a.as_ptr(), b.as_ptr()]);
        // SAFETY: the lengths were checked above.
        unsafe { self.0(&ProductsArguments { sum, factors, rows, width }) }
    }
}
