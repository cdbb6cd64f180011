//! The types of samples, as values.

use std::fmt;

use bytemuck::{Pod, PodCastError};
use radixon::{Error, Result};

/// The floating-point type of a plan's arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Single,
    Double,
}

impl Precision {
    pub fn real(self) -> Element {
        match self {
            Self::Single => Element::F32,
            Self::Double => Element::F64,
        }
    }

    pub fn complex(self) -> Element {
        match self {
            Self::Single => Element::ComplexF32,
            Self::Double => Element::ComplexF64,
        }
    }
}

/// What an array holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    F32,
    F64,
    ComplexF32,
    ComplexF64,
    I64,
    U64,
}

impl Element {
    /// The size of one, in bytes.
    pub fn size(self) -> usize {
        match self {
            Self::F32 => 4,
            Self::F64 | Self::ComplexF32 | Self::I64 | Self::U64 => 8,
            Self::ComplexF64 => 16,
        }
    }

    /// Integers have none.
    pub fn precision(self) -> Option<Precision> {
        match self {
            Self::F32 | Self::ComplexF32 => Some(Precision::Single),
            Self::F64 | Self::ComplexF64 => Some(Precision::Double),
            Self::I64 | Self::U64 => None,
        }
    }

    /// Refuses `what` unless its elements are the `expected` ones.
    #[inline]
    pub fn check(self, what: &str, expected: Self) -> Result<()> {
        if self == expected {
            return Ok(());
        }
        Err(Error::Invalid(format!("{what} is of {self}, but the plan needs {expected}")))
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::F32 => "f32",
            Self::F64 => "f64",
            Self::ComplexF32 => "complex f32",
            Self::ComplexF64 => "complex f64",
            Self::I64 => "i64",
            Self::U64 => "u64",
        })
    }
}

pub(crate) fn typed<E: Pod>(bytes: &[u8]) -> Result<&[E]> {
    if bytes.is_empty() { Ok(&[]) } else { bytemuck::try_cast_slice(bytes).map_err(misaligned) }
}

pub(crate) fn typed_mut<E: Pod>(bytes: &mut [u8]) -> Result<&mut [E]> {
    if bytes.is_empty() {
        return Ok(&mut []);
    }
    bytemuck::try_cast_slice_mut(bytes).map_err(misaligned)
}

#[cold]
fn misaligned(_: PodCastError) -> Error {
    Error::Invalid("an array is not aligned for the type of its elements".into())
}
