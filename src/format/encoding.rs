//! The ways in which files store one sample.

use std::fmt;

use crate::Sample;

/// How one real number is stored. The numbers are sizes in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Scalar {
    Bool,
    /// Integers that stand for themselves.
    Int(u8),
    Uint(u8),
    /// Signed fractions of full scale.
    Pcm(u8),
    /// Unsigned fractions of full scale, whose zero is at half their range.
    PcmOffset(u8),
    /// A 24-bit fraction in the low bytes of four.
    PcmLow24,
    MuLaw,
    ALaw,
    /// IEEE 754 binary floating point.
    Float(u8),
    /// The x87's 80-bit floating point, padded.
    Extended(u8),
}

/// How one sample is stored. It prints as a name, such as `complex64` or `24-bit PCM`, and parses
/// from the name of a raw type, such as `cf32_le`.
///
/// ```
/// let encoding = radixon::format::describe("examples/data/dry.wav")?.encoding;
/// assert_eq!((encoding.to_string().as_str(), encoding.bytes()), ("16-bit PCM", 2));
/// assert_eq!(encoding, "ri16_le".parse()?);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding {
    pub(super) scalar: Scalar,
    pub(super) complex: bool,
    pub(super) big_endian: bool,
}

impl Encoding {
    /// Little-endian 64-bit integers, for exact results.
    pub(crate) const INT64: Self =
        Self { scalar: Scalar::Int(8), complex: false, big_endian: false };

    /// Little-endian 64-bit words, for exact results that need several.
    pub(crate) const UINT64: Self = Self { scalar: Scalar::Uint(8), ..Self::INT64 };

    /// Little-endian floating point that holds `S` exactly.
    pub(crate) fn of<S: Sample>() -> Self {
        let scalar = Scalar::Float(size_of::<S::Real>() as u8);
        Self { scalar, complex: S::IS_COMPLEX, big_endian: false }
    }

    /// The size of a sample, both parts of a complex one together.
    pub fn bytes(self) -> usize {
        use Scalar::*;
        let part = match self.scalar {
            Bool | MuLaw | ALaw => 1,
            PcmLow24 => 4,
            Int(bytes) | Uint(bytes) | Pcm(bytes) | PcmOffset(bytes) => bytes,
            Float(bytes) | Extended(bytes) => bytes,
        };
        usize::from(part) << u8::from(self.complex)
    }

    /// Whether a sample has a real and an imaginary part.
    pub fn is_complex(self) -> bool {
        self.complex
    }

    /// Whether an `f32` holds every value of a part exactly.
    pub(crate) fn fits_f32(self) -> bool {
        use Scalar::*;
        match self.scalar {
            Bool | PcmLow24 | MuLaw | ALaw => true,
            Int(bytes) | Uint(bytes) | Pcm(bytes) | PcmOffset(bytes) => bytes <= 3,
            Float(bytes) | Extended(bytes) => bytes <= 4,
        }
    }

    /// Whether it is floating point. No other encoding can hold a NaN or an infinity.
    pub(crate) fn is_float(self) -> bool {
        matches!(self.scalar, Scalar::Float(_) | Scalar::Extended(_))
    }

    /// Whether it holds integers that stand for themselves, as opposed to fractions of full scale.
    pub(crate) fn is_integer(self) -> bool {
        matches!(self.scalar, Scalar::Bool | Scalar::Int(_) | Scalar::Uint(_))
    }

    /// Whether the stored bytes are those of `S` in this machine's memory.
    pub(crate) fn is_native<S: Sample>(self) -> bool {
        self == Self { big_endian: cfg!(target_endian = "big"), ..Self::of::<S>() }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Scalar::*;
        let bits = 8 * self.bytes();
        let (complex, part) = if self.complex { ("complex ", bits / 2) } else { ("", bits) };
        match self.scalar {
            Bool => write!(f, "bool"),
            Int(_) => write!(f, "int{bits}"),
            Uint(_) => write!(f, "uint{bits}"),
            Pcm(_) => write!(f, "{complex}{part}-bit PCM"),
            PcmOffset(_) => write!(f, "{complex}unsigned {part}-bit PCM"),
            PcmLow24 => write!(f, "24-bit PCM in 4 bytes"),
            MuLaw => write!(f, "mu-law"),
            ALaw => write!(f, "A-law"),
            Float(_) | Extended(_) if self.complex => write!(f, "complex{bits}"),
            Float(_) | Extended(_) => write!(f, "float{bits}"),
        }?;
        f.write_str(if self.big_endian && part > 8 { ", big-endian" } else { "" })
    }
}
