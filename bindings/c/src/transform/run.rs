//! The running of transforms: a function for each pair of types, since cbindgen expands no macros.

use std::mem::MaybeUninit;

use super::{Direction, Transform};
use crate::arguments::{Samples, choice, ends, exclusive, samples};
use crate::status::guard;
use crate::{Cf32, Cf64, Status};

const FORWARD: MaybeUninit<Direction> = MaybeUninit::new(Direction::Forward);
const INVERSE: MaybeUninit<Direction> = MaybeUninit::new(Direction::Inverse);

unsafe fn run(
    plan: *mut Transform,
    direction: MaybeUninit<Direction>,
    arrays: [Samples; 2],
) -> Status {
    guard(|| {
        let plan = &mut unsafe { exclusive("the plan", plan) }?.0;
        let (inverse, [from, to]) = (choice(direction)? == Direction::Inverse, plan.elements());
        let (input, output) =
            unsafe { ends(arrays, if inverse { [to, from] } else { [from, to] }) }?;
        Ok(plan.run(input, output, inverse)?)
    })
}

/// Runs a complex transform. Any multiple of the plan's length is a batch of consecutive arrays.
/// The output is the input itself, to work in place; or else apart from it, and the input is kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_c2c_f32(
    plan: *mut Transform,
    direction: MaybeUninit<Direction>,
    input: *const Cf32,
    input_len: usize,
    output: *mut Cf32,
    output_len: usize,
) -> Status {
    unsafe { run(plan, direction, [samples(input, input_len), samples(output, output_len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_c2c_f64(
    plan: *mut Transform,
    direction: MaybeUninit<Direction>,
    input: *const Cf64,
    input_len: usize,
    output: *mut Cf64,
    output_len: usize,
) -> Status {
    unsafe { run(plan, direction, [samples(input, input_len), samples(output, output_len)]) }
}

/// Runs a cosine, sine, Hartley, Walsh, slant or Haar transform, under the same rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_r2r_f32(
    plan: *mut Transform,
    direction: MaybeUninit<Direction>,
    input: *const f32,
    input_len: usize,
    output: *mut f32,
    output_len: usize,
) -> Status {
    unsafe { run(plan, direction, [samples(input, input_len), samples(output, output_len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_r2r_f64(
    plan: *mut Transform,
    direction: MaybeUninit<Direction>,
    input: *const f64,
    input_len: usize,
    output: *mut f64,
    output_len: usize,
) -> Status {
    unsafe { run(plan, direction, [samples(input, input_len), samples(output, output_len)]) }
}

/// Runs a real Fourier transform forward, on one array or a batch. The two must be apart.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_r2c_f32(
    plan: *mut Transform,
    input: *const f32,
    input_len: usize,
    output: *mut Cf32,
    output_len: usize,
) -> Status {
    unsafe { run(plan, FORWARD, [samples(input, input_len), samples(output, output_len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_r2c_f64(
    plan: *mut Transform,
    input: *const f64,
    input_len: usize,
    output: *mut Cf64,
    output_len: usize,
) -> Status {
    unsafe { run(plan, FORWARD, [samples(input, input_len), samples(output, output_len)]) }
}

/// Runs its inverse, which ignores the imaginary parts at DC and Nyquist, and keeps its input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_c2r_f32(
    plan: *mut Transform,
    input: *const Cf32,
    input_len: usize,
    output: *mut f32,
    output_len: usize,
) -> Status {
    unsafe { run(plan, INVERSE, [samples(input, input_len), samples(output, output_len)]) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_c2r_f64(
    plan: *mut Transform,
    input: *const Cf64,
    input_len: usize,
    output: *mut f64,
    output_len: usize,
) -> Status {
    unsafe { run(plan, INVERSE, [samples(input, input_len), samples(output, output_len)]) }
}
