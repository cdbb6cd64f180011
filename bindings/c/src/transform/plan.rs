//! The making and freeing of transforms.

use std::mem::MaybeUninit;

use radixon::Contour;
use radixon_plans::{self as plans, TransformSpec};

use super::{Kind, Norm, Precision};
use crate::arguments::{choice, create, free, shared, sizes, store};
use crate::status::{Result, guard};
use crate::{Cf64, Planner, Status};

/// A plan for a transform and its inverse.
pub struct Transform(pub(crate) plans::Transform);

unsafe fn make(
    planner: *const Planner,
    (kind, precision, norm): (plans::Kind, MaybeUninit<Precision>, radixon::Norm),
    (shape, axes): (&[usize], &[usize]),
) -> Result<Transform> {
    let (shape, axes, precision) = (shape.into(), axes.into(), choice(precision)?.into());
    let spec = TransformSpec { shape, axes, kind, precision, norm, orthogonalize: None };
    Ok(Transform(plans::Transform::new(&unsafe { shared("the planner", planner) }?.0, &spec)?))
}

/// Plans a transform of `len` points. Like all that plan, it sets `*plan` to null if it fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_transform(
    planner: *const Planner,
    kind: MaybeUninit<Kind>,
    precision: MaybeUninit<Precision>,
    len: usize,
    norm: MaybeUninit<Norm>,
    plan: *mut *mut Transform,
) -> Status {
    unsafe { radixon_plan_transform_axes(planner, kind, precision, &len, 1, &0, 1, norm, plan) }
}

/// Plans a transform along some `axes`, counted from 0, of an array of this `shape`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_transform_axes(
    planner: *const Planner,
    kind: MaybeUninit<Kind>,
    precision: MaybeUninit<Precision>,
    shape: *const usize,
    rank: usize,
    axes: *const usize,
    axis_count: usize,
    norm: MaybeUninit<Norm>,
    plan: *mut *mut Transform,
) -> Status {
    unsafe {
        create(plan, || {
            let shape = sizes("the shape", shape, rank)?;
            let axes = sizes("the list of axes", axes, axis_count)?;
            make(planner, (choice(kind)?.into(), precision, choice(norm)?.into()), (&shape, &axes))
        })
    }
}

/// Plans the z-transform of `len` complex samples at a*w^-k, for k below `points`. It runs only
/// forward, and not in place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_czt(
    planner: *const Planner,
    precision: MaybeUninit<Precision>,
    len: usize,
    points: usize,
    w: *const Cf64,
    a: *const Cf64,
    plan: *mut *mut Transform,
) -> Status {
    unsafe {
        create(plan, || {
            let contour = Contour::spiral(points, Some(*shared("w", w)?), *shared("a", a)?);
            let what = (plans::Kind::Czt(contour), precision, radixon::Norm::Backward);
            make(planner, what, (&[len], &[0]))
        })
    }
}

/// Plans the spectrum of `len` complex samples, taken at this `rate`, at so many evenly spaced
/// frequencies from `low` up to but without `high`. It runs as a z-transform does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_plan_zoom_fft(
    planner: *const Planner,
    precision: MaybeUninit<Precision>,
    len: usize,
    points: usize,
    low: f64,
    high: f64,
    rate: f64,
    plan: *mut *mut Transform,
) -> Status {
    unsafe {
        create(plan, || {
            let contour = Contour::zoom(points, [low, high], rate, false);
            let what = (plans::Kind::Czt(contour), precision, radixon::Norm::Backward);
            make(planner, what, (&[len], &[0]))
        })
    }
}

/// How many elements one forward transform takes, and how many it gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_transform_lens(
    plan: *const Transform,
    input_len: *mut usize,
    output_len: *mut usize,
) -> Status {
    guard(|| unsafe {
        let [input, output] = shared("the plan", plan)?.0.lens();
        store("input_len", input_len, input)?;
        store("output_len", output_len, output)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn radixon_transform_free(plan: *mut Transform) {
    unsafe { free(plan) }
}
