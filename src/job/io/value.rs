//! The type of an array's elements in memory, for code that handles them only as bytes.

use wide::bytemuck::cast_slice_mut as cast;

use super::{Array, Crew, View};
use crate::Result;
use crate::format::Encoding;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Float {
        single: bool,
        complex: bool,
    },
    /// A `u64` that is less than this modulus.
    Residue(u64),
}

/// Evaluates `$body` with `$S` as the sample type that two `bool`s stand for.
macro_rules! with_sample {
    ($single:expr, $complex:expr, $S:ident => $body:expr) => {
        match ($single, $complex) {
            (true, false) => with_sample!(@ $S = f32, $body),
            (false, false) => with_sample!(@ $S = f64, $body),
            (true, true) => with_sample!(@ $S = $crate::Complex<f32>, $body),
            (false, true) => with_sample!(@ $S = $crate::Complex<f64>, $body),
        }
    };
    (@ $S:ident = $type:ty, $body:expr) => {{
        type $S = $type;
        $body
    }};
}
pub(crate) use with_sample;

impl Value {
    /// How a file holds it unchanged.
    pub fn encoding(self) -> Encoding {
        match self {
            Self::Float { single, complex } => {
                with_sample!(single, complex, S => Encoding::of::<S>())
            }
            Self::Residue(modulus) if modulus > 1 << 63 => Encoding::UINT64,
            Self::Residue(_) => Encoding::INT64,
        }
    }

    pub fn size(self) -> usize {
        self.encoding().bytes()
    }

    /// Fills the start of `buffer` with all of `view`.
    pub fn read(self, array: Array, view: View, buffer: &mut [u8], crew: &mut Crew) -> Result<()> {
        let buffer = &mut buffer[..view.len() * self.size()];
        match self {
            Self::Float { single, complex } => {
                with_sample!(single, complex, S => array.input::<S>(view).read(0, cast(buffer), crew))
            }
            Self::Residue(m) => array.integer_input(view, Some(m)).read(0, cast(buffer), crew),
        }
    }

    /// The reverse of [`Value::read`].
    pub fn write(self, array: Array, view: View, buffer: &mut [u8], crew: &mut Crew) -> Result<()> {
        let buffer = &mut buffer[..view.len() * self.size()];
        match self {
            Self::Float { single, complex } => {
                with_sample!(single, complex, S => array.output::<S>(view).write(0, cast(buffer), crew))
            }
            Self::Residue(_) => array.integer_output(view).write(0, cast(buffer), crew),
        }
    }
}
