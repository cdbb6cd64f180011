//! The enums that describe a transform.

use radixon::{DctType, HaarOrder, SlantOrder, WalshOrder};
use radixon_plans as plans;

use crate::arguments::Choice;

/// A transform. The Walsh, slant and Haar transforms need lengths that are powers of two.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Kind {
    /// The complex Fourier transform; the forward sign is minus.
    Fft = 0,
    /// From n real numbers to n/2 + 1 complex ones, along the last of the axes.
    RealFft = 1,
    /// The cosine and sine transforms, as SciPy and FFTW define them.
    Dct1 = 2,
    Dct2 = 3,
    Dct3 = 4,
    Dct4 = 5,
    Dst1 = 6,
    Dst2 = 7,
    Dst3 = 8,
    Dst4 = 9,
    Hartley = 10,
    /// In natural order: the product with Sylvester's Hadamard matrix.
    Walsh = 11,
    WalshPaley = 12,
    WalshSequency = 13,
    WalshGray = 14,
    WalshHartley = 15,
    Slant = 16,
    SlantSequency = 17,
    /// With the coarsest coefficients first.
    Haar = 18,
    /// With each block's coefficient in its middle.
    HaarInPlace = 19,
}

impl From<Kind> for plans::Kind {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Fft => Self::Fft,
            Kind::RealFft => Self::RealFft,
            Kind::Dct1 => Self::Dct(DctType::I),
            Kind::Dct2 => Self::Dct(DctType::II),
            Kind::Dct3 => Self::Dct(DctType::III),
            Kind::Dct4 => Self::Dct(DctType::IV),
            Kind::Dst1 => Self::Dst(DctType::I),
            Kind::Dst2 => Self::Dst(DctType::II),
            Kind::Dst3 => Self::Dst(DctType::III),
            Kind::Dst4 => Self::Dst(DctType::IV),
            Kind::Hartley => Self::Hartley,
            Kind::Walsh => Self::Walsh(WalshOrder::Natural),
            Kind::WalshPaley => Self::Walsh(WalshOrder::Paley),
            Kind::WalshSequency => Self::Walsh(WalshOrder::Sequency),
            Kind::WalshGray => Self::Walsh(WalshOrder::Gray),
            Kind::WalshHartley => Self::Walsh(WalshOrder::Hartley),
            Kind::Slant => Self::Slant(SlantOrder::Natural),
            Kind::SlantSequency => Self::Slant(SlantOrder::Sequency),
            Kind::Haar => Self::Haar(HaarOrder::Standard),
            Kind::HaarInPlace => Self::Haar(HaarOrder::InPlace),
        }
    }
}

#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Precision {
    F32 = 0,
    F64 = 1,
}

impl From<Precision> for plans::Precision {
    fn from(precision: Precision) -> Self {
        match precision {
            Precision::F32 => Self::Single,
            Precision::F64 => Self::Double,
        }
    }
}

/// The factors on a transform of n points and on its inverse.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Norm {
    /// 1 forward, 1/n back.
    Backward = 0,
    /// 1/sqrt(n) both ways.
    Ortho = 1,
    /// 1/n forward, 1 back.
    Forward = 2,
    /// 1 both ways, as in FFTW.
    Unscaled = 3,
}

impl From<Norm> for radixon::Norm {
    fn from(norm: Norm) -> Self {
        match norm {
            Norm::Backward => Self::Backward,
            Norm::Ortho => Self::Ortho,
            Norm::Forward => Self::Forward,
            Norm::Unscaled => Self::Unscaled,
        }
    }
}

#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward = 0,
    Inverse = 1,
}

// SAFETY: it is `repr(u32)`, and numbered from 0.
unsafe impl Choice for Kind {
    const NAME: &str = "radixon_kind";
    const LAST: u32 = Self::HaarInPlace as u32;
}

// SAFETY: it is `repr(u32)`, and numbered from 0.
unsafe impl Choice for Precision {
    const NAME: &str = "radixon_precision";
    const LAST: u32 = Self::F64 as u32;
}

// SAFETY: it is `repr(u32)`, and numbered from 0.
unsafe impl Choice for Norm {
    const NAME: &str = "radixon_norm";
    const LAST: u32 = Self::Unscaled as u32;
}

// SAFETY: it is `repr(u32)`, and numbered from 0.
unsafe impl Choice for Direction {
    const NAME: &str = "radixon_direction";
    const LAST: u32 = Self::Inverse as u32;
}
