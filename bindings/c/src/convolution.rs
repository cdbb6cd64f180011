//! Convolution and correlation of whole arrays.

use std::mem::MaybeUninit;

use radixon::Method;
use radixon_plans::{self as plans, ConvolutionSpec, Element};

use crate::arguments::{
    Choice, Samples, choice, create, exclusive, free, samples, shared, sizes, store,
};
use crate::status::guard;
use crate::{Cf32, Cf64, Planner, Status};

/// A plan for convolving, or correlating, arrays of two fixed shapes.
pub struct Convolution(plans::Convolution);

/// What is convolved.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Type {
    F32 = 0,
    F64 = 1,
    Cf32 = 2,
    Cf64 = 3,
    /// Exactly; a result that does not fit is an error.
    I64 = 4,
}

/// Which outputs a convolution of n and m samples has, along each axis.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Mode {
    /// All n + m - 1.
    Full = 0,
    /// The middle n.
    Same = 1,
    /// Those in which the shorter input lies wholly within the longer.
    Valid = 2,
    /// As many as the longer input has, with indices taken modulo that length.
    Cyclic = 3,
    /// The same, but the terms that wrap around are negated.
    Negacyclic = 4,
    /// With the exclusive or of indices in place of their difference. The longer length is a power
    /// of two.
    Dyadic = 5,
}

// SAFETY: it is `repr(u32)`, and numbered from 0.
unsafe impl Choice for Type {
    const NAME: &str = "radixon_type";
    const LAST: u32 = Self::I64 as u32;
}

// SAFETY: it is `repr(u32)`, and numbered from 0.
unsafe impl Choice for Mode {
    const NAME: &str = "radixon_mode";
    const LAST: u32 = Self::Dyadic as u32;
}

unsafe fn make(
    planner: *const Planner,
    (element, mode, correlate): (MaybeUninit<Type>, MaybeUninit<Mode>, bool),
    (a, b, rank): (*const usize, *const usize, usize),
    plan: *mut *mut Convolution,
) -> Status {
    let make = || {
        let element = match choice(element)? {
            Type::F32 => Element::F32,
            Type::F64 => Element::F64,
            Type::Cf32 => Element::ComplexF32,
            Type::Cf64 => Element::ComplexF64,
            Type::I64 => Element::I64,
        };
        let mode = match choice(mode)? {
            Mode::Full => radixon::Mode::Full,
            Mode::Same => radixon::Mode::Same,
            Mode::Valid => radixon::Mode::Valid,
            Mode::Cyclic => radixon::Mode::Cyclic,
            Mode::Negacyclic => radixon::Mode::Negacyclic,
            Mode::Dyadic => radixon::Mode::Dyadic,
        };
        let planner = &unsafe { shared("the planner", planner) }?.0;
        let shapes = unsafe { [sizes("a_shape", a, rank)?, sizes("b_shape", b, rank)?] };
        let (modulus, method) = (None, Method::Auto);
        let spec = ConvolutionSpec { shapes, element, modulus, mode, method, correlate };
        Ok(Convolution(plans::Convolution::new(planner, &spec)?))
    };
    unsafe { create(plan, make) }
}

unsafe fn run(plan: *mut Convolution, [a, b, output]: [Samples; 3]) -> Status {
    guard(|| unsafe {
        let plan = &mut exclusive("the plan", plan)?.0;
        let a = a.read("the first input", plan.element())?;
        let b = b.read("the second input", plan.element())?;
        Ok(plan.run(a, b, output.write(plan.element(), &[a, b])?)?)
    })
}

/// Plans y[t] = sum of a[j]*b[t - j]. For sequences the rank is 1, and a shape is the address of a
/// length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_convolution(
    planner: *const Planner,
    element: MaybeUninit<Type>,
    a_shape: *const usize,
    b_shape: *const usize,
    rank: usize,
    mode: MaybeUninit<Mode>,
    plan: *mut *mut Convolution,
) -> Status {
    unsafe { make(planner, (element, mode, false), (a_shape, b_shape, rank), plan) }
}

/// Plans c[t] = sum of a[j + t]*conj(b[j]), which is run as a convolution is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_correlation(
    planner: *const Planner,
    element: MaybeUninit<Type>,
    a_shape: *const usize,
    b_shape: *const usize,
    rank: usize,
    mode: MaybeUninit<Mode>,
    plan: *mut *mut Convolution,
) -> Status {
    unsafe { make(planner, (element, mode, true), (a_shape, b_shape, rank), plan) }
}

/// The number of elements in the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_convolution_output_len(
    plan: *const Convolution,
    len: *mut usize,
) -> Status {
    guard(|| unsafe {
        store("len", len, shared("the plan", plan)?.0.output_shape().iter().product())
    })
}

/// Computes the result, into an output that is apart from both inputs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_convolve_f32(
    plan: *mut Convolution,
    a: *const f32,
    a_len: usize,
    b: *const f32,
    b_len: usize,
    output: *mut f32,
    output_len: usize,
) -> Status {
    unsafe { run(plan, [samples(a, a_len), samples(b, b_len), samples(output, output_len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_convolve_f64(
    plan: *mut Convolution,
    a: *const f64,
    a_len: usize,
    b: *const f64,
    b_len: usize,
    output: *mut f64,
    output_len: usize,
) -> Status {
    unsafe { run(plan, [samples(a, a_len), samples(b, b_len), samples(output, output_len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_convolve_cf32(
    plan: *mut Convolution,
    a: *const Cf32,
    a_len: usize,
    b: *const Cf32,
    b_len: usize,
    output: *mut Cf32,
    output_len: usize,
) -> Status {
    unsafe { run(plan, [samples(a, a_len), samples(b, b_len), samples(output, output_len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_convolve_cf64(
    plan: *mut Convolution,
    a: *const Cf64,
    a_len: usize,
    b: *const Cf64,
    b_len: usize,
    output: *mut Cf64,
    output_len: usize,
) -> Status {
    unsafe { run(plan, [samples(a, a_len), samples(b, b_len), samples(output, output_len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_convolve_i64(
    plan: *mut Convolution,
    a: *const i64,
    a_len: usize,
    b: *const i64,
    b_len: usize,
    output: *mut i64,
    output_len: usize,
) -> Status {
    unsafe { run(plan, [samples(a, a_len), samples(b, b_len), samples(output, output_len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_convolution_free(plan: *mut Convolution) {
    unsafe { free(plan) }
}
