//! Every vector's operations against their definitions on plain numbers.

use super::*;

struct Check;

impl<T: Float> Kernel<T> for Check {
    type Arguments = ();

    #[inline(always)]
    unsafe fn run<V: Vector<Real = T>>((): &()) {
        let n = V::LANES;
        let number = |i: usize| Complex::new(T::from_f64(i as f64), T::from_f64(99.0 - i as f64));
        let numbers: Vec<_> = (0..n * n + n).map(number).collect();
        let (x, y) = (&numbers[..n], &numbers[n..2 * n]);
        // SAFETY: each slice holds a whole vector.
        let load = |from: &[Complex<T>]| unsafe { V::load(from[..n].as_ptr()) };
        let check = |vector: V, lane: &dyn Fn(usize) -> Complex<T>| {
            let mut lanes = vec![Complex::default(); n];
            // SAFETY: `lanes` holds a whole vector.
            unsafe { vector.store(lanes.as_mut_ptr()) };
            assert_eq!(lanes, (0..n).map(lane).collect::<Vec<_>>());
        };
        let (a, b) = (load(x), load(y));
        let by_parts = |l: usize| Complex::new(x[l].re * y[l].re, x[l].im * y[l].im);

        check(V::pair(y[0].re, y[0].im), &|_| y[0]);
        check(a.add(b).sub(V::splat(y[0].re)), &|l| x[l] + y[l] - Complex::new(y[0].re, y[0].re));
        check(a.mul(b), &by_parts);
        check(a.mul_add(b, a), &|l| by_parts(l) + x[l]);
        check(a.mul_sub(b, a), &|l| by_parts(l) - x[l]);
        check(a.neg_mul_add(b, a), &|l| x[l] - by_parts(l));
        check(a.swap(), &|l| Complex::new(x[l].im, x[l].re));
        check(a.blend(b), &|l| Complex::new(x[l].re, y[l].im));
        for [re, im] in [a.exchange(b), a.exchange_alone(b)] {
            check(re, &|l| Complex::new(x[l].re, y[l].re));
            check(im, &|l| Complex::new(x[l].im, y[l].im));
        }
        check(a.reverse(), &|l| x[n - 1 - l]);
        check(a.times(b), &|l| x[l] * y[l]);
        check(a.rotate_back(b.reals(), b.imaginaries()), &|l| x[l] * y[l].conj());

        let (re, im) = (a.unzip_re(b), a.unzip_im(b));
        check(re, &|l| Complex::new(numbers[2 * l].re, numbers[2 * l + 1].re));
        check(re.zip_low(im), &|l| x[l]);
        check(re.zip_high(im), &|l| y[l]);

        let mut rows = [a; MAX_LANES];
        (0..n).for_each(|row| rows[row] = load(&numbers[row * n..]));
        V::transpose(&mut rows);
        (0..n).for_each(|row| check(rows[row], &|l| numbers[l * n + row]));
    }
}

fn check<A: Vector, B: Vector>(backend: Backend) {
    if Token::new(backend).is_ok() {
        // SAFETY: the CPU has the back end.
        unsafe { (A::enter::<Check>(&()), B::enter::<Check>(&())) };
    }
}

#[test]
fn vectors_follow_their_definitions() {
    check::<Single<f32>, Single<f64>>(Backend::Portable);
    check::<portable::F32, portable::F64>(Backend::Portable);
    #[cfg(target_arch = "x86_64")]
    {
        check::<avx2::F32, avx2::F64>(Backend::Avx2);
        check::<avx512::F32, avx512::F64>(Backend::Avx512);
    }
    #[cfg(target_arch = "aarch64")]
    check::<neon::F32, neon::F64>(Backend::Neon);
}
