//! A plan for any kind of transform.

use std::borrow::Cow;

use radixon::{
    Contour, Czt, DctType, Error, Fft, FftNd, Float, HaarOrder, Norm, Planner, RealFft, RealFftNd,
    RealTransform, Result, SlantOrder, WalshOrder,
};

use crate::element::{typed, typed_mut};
use crate::{Element, Precision};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Fft,
    RealFft,
    Dct(DctType),
    Dst(DctType),
    Hartley,
    Walsh(WalshOrder),
    Slant(SlantOrder),
    Haar(HaarOrder),
    Czt(Contour),
}

impl Kind {
    /// What the forward transform takes and gives.
    pub fn elements(&self, precision: Precision) -> [Element; 2] {
        match self {
            Self::Fft | Self::Czt(_) => [precision.complex(); 2],
            Self::RealFft => [precision.real(), precision.complex()],
            _ => [precision.real(); 2],
        }
    }

    /// What the forward transform makes of the length of the last of its axes.
    pub fn output_len(&self, len: usize) -> usize {
        match self {
            Self::RealFft => len / 2 + 1,
            Self::Czt(contour) => contour.points(),
            _ => len,
        }
    }

    pub fn runs_in_place(&self) -> bool {
        !matches!(self, Self::RealFft | Self::Czt(_))
    }
}

/// All that tells one transform from another.
#[derive(Clone, Debug, PartialEq)]
pub struct TransformSpec<'a> {
    /// Of the forward transform's input, in C order.
    pub shape: Cow<'a, [usize]>,
    pub axes: Cow<'a, [usize]>,
    pub kind: Kind,
    pub precision: Precision,
    pub norm: Norm,
    /// Overrules what the norm implies for a cosine or sine transform.
    pub orthogonalize: Option<bool>,
}

impl TransformSpec<'_> {
    pub fn into_owned(self) -> TransformSpec<'static> {
        let (shape, axes) = (self.shape.into_owned().into(), self.axes.into_owned().into());
        let Self { kind, precision, norm, orthogonalize, .. } = self;
        TransformSpec { shape, axes, kind, precision, norm, orthogonalize }
    }

    fn plan<T: Float>(&self, planner: &Planner) -> Result<Box<dyn Run>> {
        let (shape, axes, norm) = (&*self.shape, &*self.axes, self.norm);
        let real = match (self.kind, shape, axes) {
            (Kind::Fft, &[len], [0]) => return boxed(planner.fft::<T>(len)?.with_norm(norm)),
            (Kind::Fft, ..) => return boxed(planner.fft_axes::<T>(shape, axes)?.with_norm(norm)),
            (Kind::RealFft, &[len], [0]) => {
                return boxed(planner.real_fft::<T>(len)?.with_norm(norm));
            }
            (Kind::RealFft, ..) => {
                return boxed(planner.real_fft_axes::<T>(shape, axes)?.with_norm(norm));
            }
            (Kind::Czt(contour), _, &[axis]) => {
                return boxed(planner.czt_axis::<T>(shape, axis, contour)?.with_norm(norm));
            }
            (Kind::Czt(_), ..) => Err(Error::Invalid("a chirp z-transform has one axis".into())),
            (Kind::Dct(kind), ..) => planner.dct_axes::<T>(shape, axes, kind),
            (Kind::Dst(kind), ..) => planner.dst_axes(shape, axes, kind),
            (Kind::Hartley, ..) => planner.hartley_axes(shape, axes),
            (Kind::Walsh(order), ..) => planner.walsh_axes(shape, axes, order),
            (Kind::Slant(order), ..) => planner.slant_axes(shape, axes, order),
            (Kind::Haar(order), ..) => planner.haar_axes(shape, axes, order),
        };
        let real = real?.with_norm(norm);
        boxed(match self.orthogonalize {
            Some(orthogonalize) => real.with_orthogonalize(orthogonalize),
            None => real,
        })
    }
}

fn boxed(plan: impl Run + 'static) -> Result<Box<dyn Run>> {
    Ok(Box::new(plan))
}

pub struct Transform {
    plan: Box<dyn Run>,
    elements: [Element; 2],
    lens: [usize; 2],
}

impl Transform {
    pub fn new(planner: &Planner, spec: &TransformSpec<'_>) -> Result<Self> {
        let plan = match spec.precision {
            Precision::Single => spec.plan::<f32>(planner)?,
            Precision::Double => spec.plan::<f64>(planner)?,
        };
        // Planning has checked the shape and the axes.
        let len = spec.shape.iter().product();
        let last = spec.axes.last().map_or(1, |&axis| spec.shape[axis]);
        let lens = [len, len / last * spec.kind.output_len(last)];
        Ok(Self { plan, elements: spec.kind.elements(spec.precision), lens })
    }

    /// What the forward transform takes and gives.
    pub fn elements(&self) -> [Element; 2] {
        self.elements
    }

    /// How many elements one forward transform takes and gives.
    pub fn lens(&self) -> [usize; 2] {
        self.lens
    }

    /// Transforms a batch; without an `input`, in place.
    #[inline]
    pub fn run(&mut self, input: Option<&[u8]>, output: &mut [u8], inverse: bool) -> Result<()> {
        self.plan.run(input, output, inverse)
    }
}

trait Run: Send + Sync {
    fn run(&mut self, input: Option<&[u8]>, output: &mut [u8], inverse: bool) -> Result<()>;
}

macro_rules! four_directions {
    ($($plan:ident),*) => {$(
        impl<T: Float> Run for $plan<T> {
            fn run(&mut self, input: Option<&[u8]>, output: &mut [u8], inverse: bool) -> Result<()> {
                let output = typed_mut(output)?;
                match (input, inverse) {
                    (None, false) => self.forward(output),
                    (None, true) => self.inverse(output),
                    (Some(input), false) => self.forward_into(typed(input)?, output),
                    (Some(input), true) => self.inverse_into(typed(input)?, output),
                }
            }
        }
    )*};
}
four_directions!(Fft, FftNd, RealTransform);

macro_rules! two_directions {
    ($($plan:ident),*) => {$(
        impl<T: Float> Run for $plan<T> {
            fn run(&mut self, input: Option<&[u8]>, output: &mut [u8], inverse: bool) -> Result<()> {
                let input = apart(input)?;
                match inverse {
                    false => self.forward_into(typed(input)?, typed_mut(output)?),
                    true => self.inverse_into(typed(input)?, typed_mut(output)?),
                }
            }
        }
    )*};
}
two_directions!(RealFft, RealFftNd);

impl<T: Float> Run for Czt<T> {
    fn run(&mut self, input: Option<&[u8]>, output: &mut [u8], inverse: bool) -> Result<()> {
        if inverse {
            return Err(Error::Invalid("a chirp z-transform has no inverse".into()));
        }
        self.forward_into(typed(apart(input)?)?, typed_mut(output)?)
    }
}

fn apart(input: Option<&[u8]>) -> Result<&[u8]> {
    input.ok_or_else(|| Error::Invalid("this transform cannot run in place".into()))
}
