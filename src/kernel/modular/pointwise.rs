//! The kernels that treat every residue alike: changes of form, products and sums.

use std::marker::PhantomData;

use super::arithmetic::{Arithmetic, Word, splat};
use crate::simd::integer::{Lanes, Loop};

/// The most terms that a sum has.
pub(super) const TERMS: usize = 4;

/// `len` words, a whole number of vectors, are valid at `to` and at the first `terms` of `from`.
#[derive(Clone, Copy)]
pub(super) struct PointArguments<W> {
    pub(super) constants: [u64; 2],
    pub(super) to: *mut W,
    pub(super) from: [*const W; TERMS],
    pub(super) terms: usize,
    pub(super) factors: [[u64; 2]; TERMS],
    pub(super) len: usize,
}

type Factors<V> = [[V; 2]; TERMS];

pub(super) trait Step {
    /// The result at one place, where `from(i)` loads the i-th source.
    fn at<A: Arithmetic>(
        field: A,
        from: impl Fn(usize) -> A::V,
        factors: &Factors<A::V>,
        terms: usize,
    ) -> A::V;
}

macro_rules! steps {
    ($($(#[$doc:meta])* $name:ident($field:ident, $from:ident, $f:tt, $terms:tt) $body:block)*) => {$(
        $(#[$doc])*
        pub(super) struct $name;

        impl Step for $name {
            #[inline(always)]
            fn at<A: Arithmetic>(
                $field: A,
                $from: impl Fn(usize) -> A::V,
                $f: &Factors<A::V>,
                $terms: usize,
            ) -> A::V $body
        }
    )*};
}

steps! {
    /// From plain to narrow.
    Import(field, from, _, _) {
        field.import(from(0))
    }

    /// From wide to plain.
    Export(field, from, _, _) {
        field.export(field.narrow(from(0)))
    }

    /// From wide to plain, times a factor.
    Scale(field, from, f, _) {
        field.export(field.scale(from(0), f[0]))
    }

    /// From any word to narrow. The factors are those of its halves; the third holds bits to flip
    /// in it first, and a plain value to add.
    Reduce(field, from, f, _) {
        let x = from(0).xor(f[2][0]);
        let low = field.scale(field.import(x.low_half()), f[0]);
        let high = field.scale(field.import(x.high_half()), f[1]);
        field.narrow(field.add(field.narrow(field.add(low, high)), field.import(f[2][1])))
    }

    /// From any word to wide, where its low half is plain. The factor is that of its high half.
    Fold(field, from, f, _) {
        let x = from(0);
        field.add(field.import(x.low_half()), field.scale(field.import(x.high_half()), f[0]))
    }

    /// The plain product of two plain values and a factor.
    Multiply(field, from, f, _) {
        field.export(field.scale(field.times(field.import(from(0)), field.import(from(1))), f[0]))
    }

    /// The narrow sum of two wide values with their factors.
    Mix(field, from, f, _) {
        field.narrow(field.add(field.scale(from(0), f[0]), field.scale(from(1), f[1])))
    }

    /// The plain sum of plain values with their factors.
    Sum(field, from, f, terms) {
        let mut sum = field.scale(field.import(from(0)), f[0]);
        unroll!(i < TERMS - 1, fewest => {
            if i + 1 < terms {
                sum = field.narrow(field.add(sum, field.scale(field.import(from(i + 1)), f[i + 1])));
            }
        });
        field.export(sum)
    }
}

#[inline(always)]
fn splats<V: Lanes>(factors: &[[u64; 2]; TERMS]) -> Factors<V> {
    let mut vectors = [[splat(0); 2]; TERMS];
    unroll!(i < TERMS, fewest => { vectors[i] = [splat(factors[i][0]), splat(factors[i][1])]; });
    vectors
}

pub(super) struct Each<A, S>(PhantomData<(A, S)>);

impl<A: Arithmetic, S: Step> Loop for Each<A, S> {
    type Arguments = PointArguments<Word<A>>;

    #[inline(always)]
    unsafe fn run(a: &Self::Arguments) {
        let PointArguments { to, from, terms, len, .. } = *a;
        let (field, factors, mut at) = (A::new(a.constants), splats(&a.factors), 0);
        while at < len {
            // SAFETY: the arguments' promise.
            unsafe {
                let from = inline!(|i: usize| A::V::load(from[i].add(at)));
                S::at(field, from, &factors, terms).store(to.add(at));
            }
            at += A::V::LANES;
        }
    }
}

/// Multiplies word j by θ^j, from wide to narrow; `len` is a multiple of `TERMS` vectors.
///
/// `from[0]` is one vector of the first powers, plain and times 2^SHIFT. The factors are θ to the
/// length of a vector, and of `TERMS` vectors: so many running products hide each other's latency.
pub(super) struct Twist<A>(PhantomData<A>);

impl<A: Arithmetic> Loop for Twist<A> {
    type Arguments = PointArguments<Word<A>>;

    #[inline(always)]
    unsafe fn run(a: &Self::Arguments) {
        let (field, [near, far, ..]) = (A::new(a.constants), splats(&a.factors));
        // SAFETY: the arguments' promise.
        unsafe {
            let (mut at, end) = (a.to, a.to.add(a.len));
            let mut powers = [field.import(A::V::load(a.from[0])); TERMS];
            unroll!(i < TERMS - 1, fewest => { powers[i + 1] = field.scale(powers[i], near); });
            while at < end {
                unroll!(i < TERMS, fewest => {
                    field.times(field.narrow(A::V::load(at)), powers[i]).store(at);
                    (at, powers[i]) = (at.add(A::V::LANES), field.scale(powers[i], far));
                });
            }
        }
    }
}

/// Finds the largest word of a slice. The compiler vectorises it.
pub(super) struct Largest<V>(PhantomData<V>);

impl<V: Lanes> Loop for Largest<V> {
    type Arguments = (*const [V::Word], *mut V::Word);

    #[inline(always)]
    unsafe fn run(&(words, largest): &Self::Arguments) {
        // SAFETY: both are valid.
        unsafe {
            let mut most = V::Word::default();
            for &word in &*words {
                most = most.max(word);
            }
            *largest = most;
        }
    }
}
