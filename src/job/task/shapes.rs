//! Which axes of the inputs are worked along, and which hold channels or independent lines.

use crate::job::Axes;
use crate::job::input::Named;
use crate::{Error, Result};

/// The inputs' shapes at one rank. They pair up along every axis that is not worked along.
pub struct Shapes {
    pub shapes: Vec<Vec<usize>>,
    /// The axes to work along, in the user's order.
    pub along: Vec<usize>,
}

impl Shapes {
    pub fn new(inputs: &[Named], axes: Option<&Axes>) -> Result<Self> {
        let found = match axes {
            _ if inputs.iter().any(|input| input.file.framed) => recordings(inputs, axes),
            None => vectors(inputs),
            Some(axes) => arrays(inputs, axes),
        }?;
        if let [a, b] = &found.shapes[..]
            && let Some(k) = (0..a.len())
                .find(|k| !found.along.contains(k) && a[*k] != b[*k] && a[*k].min(b[*k]) > 1)
        {
            let what = match inputs.iter().any(|input| input.file.framed) {
                true => "channels".into(),
                false => format!("lines along axis {k}"),
            };
            return Err(Error::Invalid(format!(
                "{} has {} {what} and {} has {}, which do not pair; they must be equal, or one be 1",
                inputs[0].path.display(),
                a[k],
                inputs[1].path.display(),
                b[k],
            )));
        }
        Ok(found)
    }
}

/// A scalar is an array of one element.
fn shape(input: &Named) -> Vec<usize> {
    let shape = &input.file.shape;
    if shape.is_empty() { vec![1] } else { shape.clone() }
}

fn refusal(input: &Named, cause: &str) -> Error {
    let cause = format!("its shape is {:?}, {cause}", shape(input));
    Error::File { path: input.path.into(), cause }
}

/// All of an input's elements, along `axis` of `rank`.
fn laid_along(input: &Named, axis: usize, rank: usize) -> Vec<usize> {
    (0..rank).map(|k| if k == axis { input.file.elements() } else { 1 }).collect()
}

/// Frames × channels, with no second axis if all are mono.
fn recordings(inputs: &[Named], axes: Option<&Axes>) -> Result<Shapes> {
    if let Some(input) = inputs.iter().find(|input| shape(input).len() > 2) {
        return Err(refusal(
            input,
            "but beside a recording it must be frames, or frames × channels",
        ));
    }
    let rank = if inputs.iter().any(|input| shape(input).get(1) > Some(&1)) { 2 } else { 1 };
    if axes.is_some_and(|axes| resolve(axes, rank).ok() != Some(vec![0])) {
        let cause = "a recording is worked on along its frames, which are axis 0; leave out --axis";
        return Err(Error::Usage(cause.into()));
    }
    let shapes =
        inputs.iter().map(|input| shape(input).into_iter().chain([1]).take(rank).collect());
    Ok(Shapes { shapes: shapes.collect(), along: vec![0] })
}

/// Arrays with at most one long axis. The first that has one gives the result its form.
fn vectors(inputs: &[Named]) -> Result<Shapes> {
    let long_axes = |input: &Named| shape(input).iter().filter(|&&len| len > 1).count();
    if let Some(input) = inputs.iter().find(|input| long_axes(input) > 1) {
        return Err(refusal(
            input,
            "which could be channels or an image; give --axis K to work along one axis \
             (--axis 0 for frames × channels), or --axis all",
        ));
    }
    let form = shape(inputs.iter().find(|input| long_axes(input) == 1).unwrap_or(&inputs[0]));
    let axis = form.iter().position(|&len| len > 1).unwrap_or(form.len() - 1);
    let shapes = inputs.iter().map(|input| laid_along(input, axis, form.len()));
    Ok(Shapes { shapes: shapes.collect(), along: vec![axis] })
}

fn arrays(inputs: &[Named], axes: &Axes) -> Result<Shapes> {
    let rank = inputs.iter().map(|input| shape(input).len()).fold(1, usize::max);
    let along = resolve(axes, rank).map_err(|cause| Error::Usage(format!("--axis: {cause}")))?;
    let shapes = inputs.iter().map(|input| match (shape(input), &along[..]) {
        (shape, _) if shape.len() == rank => Ok(shape),
        (shape, &[axis]) if shape.len() == 1 => Ok(laid_along(input, axis, rank)),
        _ => Err(refusal(
            input,
            &format!(
                "but it needs {rank} axes like the other input, or just one with a single --axis"
            ),
        )),
    });
    Ok(Shapes { shapes: shapes.collect::<Result<_>>()?, along })
}

fn resolve(axes: &Axes, rank: usize) -> Result<Vec<usize>, String> {
    let Axes::Listed(listed) = axes else { return Ok((0..rank).collect()) };
    let mut along = Vec::new();
    for &axis in listed {
        if !(-(rank as isize)..rank as isize).contains(&axis) {
            return Err(format!("there is no axis {axis}: the axes are 0 to {}", rank - 1));
        }
        let index = axis.rem_euclid(rank as isize) as usize;
        if along.contains(&index) {
            return Err(format!("axis {index} is given twice"));
        }
        along.push(index);
    }
    if along.is_empty() { Err("the list of axes is empty".into()) } else { Ok(along) }
}
