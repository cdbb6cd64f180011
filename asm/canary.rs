//! A program whose one kernel calls a function in its loop. CI checks that the audit fails on it.

#![crate_name = "radixon"]

mod simd {
    pub trait Vector {
        fn enter(data: &mut [f32]);
    }

    pub struct Canary;

    #[inline(never)]
    fn stray(x: f32) -> f32 {
        x.sqrt()
    }

    impl Vector for Canary {
        #[inline(never)]
        fn enter(data: &mut [f32]) {
            data.iter_mut().for_each(|x| *x = stray(*x));
        }
    }
}

fn main() {
    <simd::Canary as simd::Vector>::enter(std::hint::black_box(&mut [1.0; 100]));
}
