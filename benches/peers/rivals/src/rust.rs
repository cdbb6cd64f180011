//! RustFFT for complex transforms, and RealFFT and RustDCT, which are built on it, for real ones.

use std::slice::from_raw_parts_mut;

use anyhow::Result;
use realfft::RealFftPlanner;
use rustdct::{DctNum, DctPlanner};
use rustfft::FftPlanner;
use rustfft::num_complex::Complex;

use crate::native::Aligned;
use crate::{Case, Form, Kind, Library, Precision, Runner, Slots};

/// RustFFT, RealFFT and RustDCT.
pub struct RustFft;

impl Library for RustFft {
    fn version(&self) -> String {
        "RustFFT 6, RealFFT 3, RustDCT 0.7".into()
    }

    unsafe fn plan(&self, case: &Case, form: Form, _: Slots) -> Result<Option<Runner>> {
        let &[n] = &case.shape[..] else { return Ok(None) };
        Ok(match case.precision {
            Precision::Single => unsafe { plan::<f32>(case.kind, n, form) },
            Precision::Double => unsafe { plan::<f64>(case.kind, n, form) },
        })
    }
}

/// Scratch that is aligned as well as the arrays, which a `Vec` would not be.
struct Scratch(Aligned, usize);

impl Scratch {
    fn new<T>(len: usize) -> Self {
        Self(Aligned::new(len * size_of::<Complex<T>>()), len)
    }

    /// # Safety
    /// `T` must be the float that it was made for.
    unsafe fn get<T>(&mut self) -> &mut [Complex<T>] {
        unsafe { from_raw_parts_mut(self.0.start().cast(), self.1) }
    }
}

/// Every form here uses its input as scratch.
///
/// # Safety
/// The runner must be given arrays for `n` points of `T`.
unsafe fn plan<T: DctNum>(kind: Kind, n: usize, form: Form) -> Option<Runner> {
    let half = n / 2 + 1;
    macro_rules! rustdct {
        ($plan:ident, $process:ident, $factor:literal) => {{
            let plan = DctPlanner::<T>::new().$plan(n);
            let len = plan.get_scratch_len();
            let scratch = Aligned::new(size_of::<T>().saturating_mul(len));
            let runner = Runner::new(true, move |data, _| unsafe {
                let scratch = from_raw_parts_mut(scratch.start().cast(), len);
                plan.$process(from_raw_parts_mut(data.cast(), n), scratch);
            });
            Runner { factor: Some($factor), ..runner }
        }};
    }
    Some(match (kind, form) {
        (Kind::Complex, Form::InPlace) => {
            let fft = FftPlanner::<T>::new().plan_fft_forward(n);
            let mut scratch = Scratch::new::<T>(fft.get_inplace_scratch_len());
            Runner::new(true, move |data, _| unsafe {
                fft.process_with_scratch(from_raw_parts_mut(data.cast(), n), scratch.get());
            })
        }
        (Kind::Complex, Form::OutOfPlace) => {
            let fft = FftPlanner::<T>::new().plan_fft_forward(n);
            let mut scratch = Scratch::new::<T>(fft.get_outofplace_scratch_len());
            Runner::new(true, move |input, output| unsafe {
                let input = from_raw_parts_mut(input.cast(), n);
                let output = from_raw_parts_mut(output.cast(), n);
                fft.process_outofplace_with_scratch(input, output, scratch.get());
            })
        }
        (Kind::RealForward, Form::OutOfPlace) => {
            let fft = RealFftPlanner::<T>::new().plan_fft_forward(n);
            let mut scratch = Scratch::new::<T>(fft.get_scratch_len());
            Runner::new(true, move |input, output| unsafe {
                let input = from_raw_parts_mut(input.cast(), n);
                let output = from_raw_parts_mut(output.cast(), half);
                fft.process_with_scratch(input, output, scratch.get()).expect("right lengths");
            })
        }
        (Kind::RealInverse, Form::OutOfPlace) => {
            let fft = RealFftPlanner::<T>::new().plan_fft_inverse(n);
            let mut scratch = Scratch::new::<T>(fft.get_scratch_len());
            Runner::new(true, move |input, output| unsafe {
                let input = from_raw_parts_mut(input.cast(), half);
                let output = from_raw_parts_mut(output.cast(), n);
                // It objects to an imaginary part at DC, which repeated runs leave there, but only
                // after doing all the work.
                _ = fft.process_with_scratch(input, output, scratch.get());
            })
        }
        (Kind::Cosine(2), Form::InPlace) => rustdct!(plan_dct2, process_dct2_with_scratch, 2.0),
        (Kind::Cosine(3), Form::InPlace) => rustdct!(plan_dct3, process_dct3_with_scratch, 2.0),
        (Kind::Cosine(4), Form::InPlace) => rustdct!(plan_dct4, process_dct4_with_scratch, 2.0),
        (Kind::Sine(2), Form::InPlace) => rustdct!(plan_dst2, process_dst2_with_scratch, 2.0),
        (Kind::Sine(3), Form::InPlace) => rustdct!(plan_dst3, process_dst3_with_scratch, 2.0),
        (Kind::Sine(4), Form::InPlace) => rustdct!(plan_dst4, process_dst4_with_scratch, 2.0),
        _ => return None,
    })
}
