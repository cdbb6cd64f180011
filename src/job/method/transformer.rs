//! A transform in memory, of any kind, on a box of lines that is handled as bytes.

use wide::bytemuck::{cast_slice, cast_slice_mut};

use super::{gather, scatter};
use crate::job::Kind;
use crate::job::io::Value;
use crate::kernel::Buffer;
use crate::planner::footprint;
use crate::{Complex, Contour, DctType, Float, Norm, Ntt, Planner, Result};

/// Transforms its first argument: into the second, or in place if that is empty.
pub type Run = Box<dyn FnMut(&mut [u8], &mut [u8]) -> Result<()> + Send>;

/// A transform, before its plan is made.
pub struct Transformer<'t> {
    pub kind: Kind,
    pub inverse: bool,
    pub norm: Norm,
    /// The shape of a box on the side of the signal, and the axes to work along.
    pub shape: Vec<usize>,
    pub axes: &'t [usize],
    /// The type of the input.
    pub value: Value,
    /// What a zoom's frequencies are relative to.
    pub rate: f64,
}

/// A [`Run`] of a plan that works in place in either direction.
macro_rules! in_place {
    ($plan:expr, $inverse:expr) => {{
        let (mut plan, inverse) = ($plan, $inverse);
        Box::new(move |data, _| match inverse {
            false => plan.forward(cast_slice_mut(data)),
            true => plan.inverse(cast_slice_mut(data)),
        })
    }};
}

impl Transformer<'_> {
    pub fn bytes(&self, planner: &Planner) -> usize {
        match self.value {
            Value::Float { single: true, .. } => self.float_bytes::<f32>(planner),
            Value::Float { single: false, .. } => self.float_bytes::<f64>(planner),
            Value::Residue(_) => {
                let lens = self.axes.iter().map(|&axis| self.shape[axis]);
                let lines = usize::from(self.axes.iter().any(|&axis| self.width(axis) > 1));
                let bytes = |len| Ntt::<u64>::bytes(len, planner.threads()) + lines * 8 * len;
                lens.map(bytes).fold(0, usize::saturating_add)
            }
        }
    }

    pub fn plan(&self, planner: &Planner) -> Result<Run> {
        match self.value {
            Value::Float { single: true, .. } => self.float_plan::<f32>(planner),
            Value::Float { single: false, .. } => self.float_plan::<f64>(planner),
            Value::Residue(modulus) => self.modular_plan(modulus, planner),
        }
    }

    fn width(&self, axis: usize) -> usize {
        self.shape[axis + 1..].iter().product()
    }

    /// The box as real numbers: complex ones have a last axis of their two parts.
    fn real_shape(&self) -> Vec<usize> {
        let complex = matches!(self.value, Value::Float { complex: true, .. });
        self.shape.iter().copied().chain(complex.then_some(2)).collect()
    }

    fn float_bytes<T: Float>(&self, planner: &Planner) -> usize {
        let (shape, axes, size) = (&self.shape, self.axes, size_of::<T>());
        let real = |line: &dyn Fn(usize) -> usize| {
            footprint::separable::<T>(planner, &self.real_shape(), axes, line)
        };
        let complex = |shape: &[usize], line: &dyn Fn(usize) -> usize| {
            footprint::separable::<Complex<T>>(planner, shape, axes, line)
        };
        match self.kind {
            Kind::Fft => footprint::fft_axes::<T>(planner, shape, axes),
            Kind::Rfft => footprint::real_fft_axes::<T>(planner, shape, axes),
            Kind::Dct(DctType::I) => real(&|n| footprint::cosine_1::<T>(planner, 2 * n - 2)),
            Kind::Dst(DctType::I) => real(&|n| footprint::cosine_1::<T>(planner, 2 * n + 2)),
            Kind::Hartley | Kind::Dct(_) | Kind::Dst(_) => {
                real(&|n| footprint::cosine::<T>(planner, n))
            }
            Kind::Walsh(_) => real(&|n| n * size + n / 2),
            Kind::Slant(_) | Kind::Haar(_) => real(&|n| 2 * n * size + n / 2),
            Kind::FftPower { .. } => {
                complex(shape, &|n| footprint::fft::<T>(planner, n) + 2 * n * size)
            }
            _ => {
                // The panels of both sides are as long as the longer.
                let (len, mut longer) = (shape[axes[0]], shape.clone());
                let points = self.kind.points().unwrap_or(len);
                longer[axes[0]] = len.max(points) * if len == points { 1 } else { 2 };
                complex(&longer, &|_| footprint::chirp::<T>(len, points))
            }
        }
    }

    fn float_plan<T: Float>(&self, planner: &Planner) -> Result<Run> {
        let Self { shape, axes, norm, inverse, .. } = self;
        let (norm, inverse, reals, len) = (*norm, *inverse, &self.real_shape(), shape[axes[0]]);
        let real = |plan: Result<crate::RealTransform<T>>| -> Result<Run> {
            Ok(in_place!(plan?.with_norm(norm), inverse))
        };
        let chirp = |contour: Contour| -> Result<Run> {
            let mut plan = planner.czt_axis::<T>(shape, axes[0], contour)?.with_norm(norm);
            Ok(Box::new(move |from, to| plan.forward_into(cast_slice(from), cast_slice_mut(to))))
        };
        match self.kind {
            Kind::Fft => {
                Ok(in_place!(planner.fft_axes::<T>(shape, axes)?.with_norm(norm), inverse))
            }
            Kind::Rfft => {
                let mut plan = planner.real_fft_axes::<T>(shape, axes)?.with_norm(norm);
                Ok(Box::new(move |from, to| match inverse {
                    false => plan.forward_into(cast_slice(from), cast_slice_mut(to)),
                    true => {
                        plan.inverse_into(cast_slice::<_, Complex<T>>(from), cast_slice_mut(to))
                    }
                }))
            }
            Kind::Hartley => real(planner.hartley_axes(reals, axes)),
            Kind::Dct(kind) => real(planner.dct_axes(reals, axes, kind)),
            Kind::Dst(kind) => real(planner.dst_axes(reals, axes, kind)),
            Kind::Walsh(order) => real(planner.walsh_axes(reals, axes, order)),
            Kind::Slant(order) => real(planner.slant_axes(reals, axes, order)),
            Kind::Haar(order) => real(planner.haar_axes(reals, axes, order)),
            Kind::Czt { points, w, a } => chirp(Contour::spiral(points.unwrap_or(len), w, a)),
            Kind::Zoom { points, band } => {
                chirp(Contour::zoom(points.unwrap_or(len), band, self.rate, false))
            }
            Kind::Frft { alpha } => chirp(Contour::fractional(len, alpha)),
            Kind::FftPower { power } => {
                Ok(in_place!(planner.fft_power_axes::<T>(shape, axes, power)?, inverse))
            }
            Kind::Ntt { .. } => unreachable!("it works on residues"),
        }
    }

    fn modular_plan(&self, modulus: u64, planner: &Planner) -> Result<Run> {
        let along = |&axis: &usize| -> Result<Run> {
            let (len, width) = (self.shape[axis], self.width(axis));
            let mut run: Run =
                in_place!(planner.ntt(len, modulus)?.with_norm(self.norm)?, self.inverse);
            if width == 1 {
                return Ok(run);
            }
            let mut line = Buffer::<u64>::zeroed(len)?;
            Ok(Box::new(move |data, _| {
                for block in cast_slice_mut::<_, u64>(data).chunks_mut(len * width) {
                    for column in 0..width {
                        gather(&block[column..], &[(len, width)], &mut line);
                        run(cast_slice_mut(&mut line), &mut [])?;
                        scatter(&line, &[(len, width)], &mut block[column..]);
                    }
                }
                Ok(())
            }))
        };
        let mut runs = self.axes.iter().map(along).collect::<Result<Vec<_>>>()?;
        Ok(Box::new(move |data, _| runs.iter_mut().try_for_each(|run| run(data, &mut []))))
    }
}
