//! Stored bytes to samples, and back.
//!
//! Each encoding is a function from the little-endian bytes of one number to an `f64`. It is
//! inlined into a loop of fixed stride, which the compiler vectorises; a value is rounded once.

use wide::bytemuck;

use super::encoding::{Encoding, Scalar};
use crate::sample::{scalars, scalars_mut};
use crate::{Float, Sample};

impl Encoding {
    /// Fills `samples` from exactly their `bytes`, of any alignment. Real numbers may become
    /// complex samples, but not the reverse.
    pub(crate) fn decode<S: Sample>(self, bytes: &[u8], samples: &mut [S]) {
        assert_eq!(bytes.len(), samples.len() * self.bytes());
        assert!(S::IS_COMPLEX || !self.complex, "complex data needs complex samples");
        if self.complex == S::IS_COMPLEX {
            return self.decode_parts(bytes, scalars_mut(samples));
        }
        let zero = S::Real::default();
        let mut parts = [zero; 512];
        for (bytes, samples) in bytes.chunks(512 * self.bytes()).zip(samples.chunks_mut(512)) {
            self.decode_parts(bytes, &mut parts[..samples.len()]);
            for (sample, &re) in samples.iter_mut().zip(&parts) {
                *sample = S::from_parts(re, zero);
            }
        }
    }

    /// Fills `values` from exactly their `bytes`, if [`Encoding::is_integer`].
    pub(crate) fn decode_integers(self, bytes: &[u8], values: &mut [i128]) {
        assert!(self.is_integer() && bytes.len() == values.len() * self.bytes());
        let spare = 64 - 8 * self.bytes();
        for (value, bytes) in values.iter_mut().zip(bytes.chunks_exact(self.bytes())) {
            let word = unsigned(bytes, self.big_endian);
            *value = match self.scalar {
                Scalar::Bool => (word != 0).into(),
                Scalar::Int(_) => ((word << spare) as i64 >> spare).into(),
                _ => word.into(),
            };
        }
    }

    /// Stores `samples` as exactly `bytes`, rounded to the nearest, and returns how many numbers
    /// were clipped: those past ±1 in PCM. Real samples may be stored as complex ones.
    pub(crate) fn encode<S: Sample>(self, samples: &[S], bytes: &mut [u8]) -> usize {
        assert_eq!(bytes.len(), samples.len() * self.bytes());
        assert!(self.complex || !S::IS_COMPLEX, "complex samples need a complex encoding");
        if self.complex == S::IS_COMPLEX {
            return self.encode_parts(scalars(samples), bytes);
        }
        let (mut parts, mut clipped) = ([[S::Real::default(); 2]; 256], 0);
        for (bytes, samples) in bytes.chunks_mut(256 * self.bytes()).zip(samples.chunks(256)) {
            parts.iter_mut().zip(samples).for_each(|(parts, sample)| parts[0] = sample.re());
            clipped += self.encode_parts(parts[..samples.len()].as_flattened(), bytes);
        }
        clipped
    }

    fn encode_parts<T: Float>(self, parts: &[T], bytes: &mut [u8]) -> usize {
        match self.scalar {
            Scalar::Float(4) => store(parts, bytes, |x| (x as f32).to_le_bytes()),
            Scalar::Float(8) => store(parts, bytes, f64::to_le_bytes),
            Scalar::Int(8) => store(parts, bytes, |x| (x.round() as i64).to_le_bytes()),
            Scalar::Pcm(1) => store(parts, bytes, quantise::<1>),
            Scalar::Pcm(2) => store(parts, bytes, quantise::<2>),
            Scalar::Pcm(3) => store(parts, bytes, quantise::<3>),
            Scalar::Pcm(4) => store(parts, bytes, quantise::<4>),
            Scalar::PcmOffset(1) => store(parts, bytes, |x| offset(quantise::<1>(x))),
            Scalar::PcmOffset(2) => store(parts, bytes, |x| offset(quantise::<2>(x))),
            Scalar::PcmOffset(4) => store(parts, bytes, |x| offset(quantise::<4>(x))),
            _ => unreachable!("{self} is never written"),
        }
        if self.big_endian {
            bytes.chunks_mut(Self { complex: false, ..self }.bytes()).for_each(<[u8]>::reverse);
        }
        match self.scalar {
            Scalar::Pcm(_) | Scalar::PcmOffset(_) => {
                parts.iter().filter(|&&x| !(-1.0..=1.0).contains(&Float::to_f64(x))).count()
            }
            _ => 0,
        }
    }

    fn decode_parts<T: Float>(self, bytes: &[u8], parts: &mut [T]) {
        if (Self { complex: false, ..self }).is_native::<T>() {
            return bytemuck::cast_slice_mut(parts).copy_from_slice(bytes);
        }
        let run = Run { bytes, parts, big_endian: self.big_endian };
        match self.scalar {
            Scalar::Bool => run.map(|[b]| u8::from(b != 0).into()),
            Scalar::Int(1) => run.map(|b| i8::from_le_bytes(b).into()),
            Scalar::Int(2) => run.map(|b| i16::from_le_bytes(b).into()),
            Scalar::Int(4) => run.map(|b| i32::from_le_bytes(b).into()),
            Scalar::Int(8) => run.map(|b| i64::from_le_bytes(b) as f64),
            Scalar::Uint(1) => run.map(|[b]| b.into()),
            Scalar::Uint(2) => run.map(|b| u16::from_le_bytes(b).into()),
            Scalar::Uint(4) => run.map(|b| u32::from_le_bytes(b).into()),
            Scalar::Uint(8) => run.map(|b| u64::from_le_bytes(b) as f64),
            Scalar::PcmOffset(1) => run.map(|b| pcm::<1>(offset(b))),
            Scalar::PcmOffset(2) => run.map(|b| pcm::<2>(offset(b))),
            Scalar::PcmOffset(4) => run.map(|b| pcm::<4>(offset(b))),
            Scalar::PcmLow24 => run.map(|[low, middle, high, _]| pcm([low, middle, high])),
            Scalar::Pcm(1) => run.map(pcm::<1>),
            Scalar::Pcm(2) => run.map(pcm::<2>),
            Scalar::Pcm(3) => run.map(pcm::<3>),
            Scalar::Pcm(4) => run.map(pcm::<4>),
            Scalar::Pcm(5) => run.map(pcm::<5>),
            Scalar::Pcm(6) => run.map(pcm::<6>),
            Scalar::Pcm(7) => run.map(pcm::<7>),
            Scalar::Pcm(8) => run.map(pcm::<8>),
            Scalar::MuLaw => run.map(mu_law),
            Scalar::ALaw => run.map(a_law),
            Scalar::Float(2) => run.map(half),
            Scalar::Float(4) => run.map(|b| f32::from_le_bytes(b).into()),
            Scalar::Float(8) => run.map(f64::from_le_bytes),
            Scalar::Float(16) => run.map(quadruple),
            Scalar::Extended(12) => run.map(extended::<12>),
            Scalar::Extended(16) => run.map(extended::<16>),
            _ => unreachable!("no header gives {self}"),
        }
    }
}

/// Stored numbers, and the place for their values.
struct Run<'a, T> {
    bytes: &'a [u8],
    parts: &'a mut [T],
    big_endian: bool,
}

impl<T: Float> Run<'_, T> {
    #[inline(always)]
    fn map<const N: usize>(self, value: impl Fn([u8; N]) -> f64) {
        let pairs = self.parts.iter_mut().zip(self.bytes.as_chunks::<N>().0);
        if self.big_endian {
            for (part, &(mut stored)) in pairs {
                stored.reverse();
                *part = T::from_f64(value(stored));
            }
        } else {
            for (part, &stored) in pairs {
                *part = T::from_f64(value(stored));
            }
        }
    }
}

#[inline(always)]
fn store<T: Float, const N: usize>(parts: &[T], bytes: &mut [u8], stored: impl Fn(f64) -> [u8; N]) {
    for (bytes, &part) in bytes.as_chunks_mut().0.iter_mut().zip(parts) {
        *bytes = stored(Float::to_f64(part));
    }
}

/// The number that up to eight bytes hold.
pub(super) fn unsigned(bytes: &[u8], big_endian: bool) -> u64 {
    let push = |number, &byte| number << 8 | u64::from(byte);
    if big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }
}

/// The N-byte PCM nearest to `x`, with ties to even; a NaN becomes silence.
#[inline(always)]
fn quantise<const N: usize>(x: f64) -> [u8; N] {
    // Adding 1.5·2^52 rounds, and leaves the integer in the low bits: no call, so it vectorises.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    let full = (1_u64 << (8 * N - 1)) as f64;
    let scaled = if x.is_nan() { 0.0 } else { (x * full).clamp(-full, full - 1.0) };
    *(scaled + ROUNDER).to_le_bytes().first_chunk().expect("N is at most 4")
}

/// Signed PCM as unsigned, and the reverse.
#[inline(always)]
fn offset<const N: usize>(mut bytes: [u8; N]) -> [u8; N] {
    bytes[N - 1] ^= 0x80;
    bytes
}

/// A signed integer of N bytes over 2^(8N-1): moved to the top of a word, it needs no sign
/// extension. The 32-bit word is for speed, as only AVX-512 converts vectors of 64-bit ones.
#[inline(always)]
fn pcm<const N: usize>(bytes: [u8; N]) -> f64 {
    let mut word = [0; 8];
    word[8 - N..].copy_from_slice(&bytes);
    let word = i64::from_le_bytes(word);
    match N {
        ..=3 => ((word >> 32) as i32 as f32 / (1_u32 << 31) as f32).into(),
        4 => f64::from((word >> 32) as i32) / f64::from(1_u32 << 31),
        _ => word as f64 / (1_u64 << 63) as f64,
    }
}

/// G.711: inverted sign, 3-bit segment and 4-bit step, on a scale that is biased by 33 of 2^13.
#[inline(always)]
fn mu_law([code]: [u8; 1]) -> f64 {
    let (segment, step) = (!code >> 4 & 7, i32::from(!code & 15));
    let magnitude = ((2 * step + 33) << segment) - 33;
    f64::from(if code < 0x80 { -magnitude } else { magnitude }) / 8192.0
}

/// G.711: as μ-law, but with every other bit inverted, a linear first segment and a scale of 2^12.
#[inline(always)]
fn a_law([code]: [u8; 1]) -> f64 {
    let (segment, step) = ((code ^ 0x55) >> 4 & 7, i32::from((code ^ 0x55) & 15));
    let magnitude = if segment == 0 { 2 * step + 1 } else { (2 * step + 33) << (segment - 1) };
    f64::from(if code < 0x80 { -magnitude } else { magnitude }) / 4096.0
}

#[inline(always)]
fn half(bytes: [u8; 2]) -> f64 {
    let bits = u32::from(u16::from_le_bytes(bytes));
    let magnitude = match bits & 0x7fff {
        subnormal @ ..0x400 => (subnormal as f32 / (1 << 24) as f32).to_bits(),
        normal @ ..0x7c00 => (normal << 13) + ((127 - 15) << 23),
        not_finite => not_finite << 13 | 0x7f80_0000,
    };
    f32::from_bits((bits & 0x8000) << 16 | magnitude).into()
}

fn quadruple(bytes: [u8; 16]) -> f64 {
    let bits = u128::from_le_bytes(bytes);
    long_double((bits >> 112) as u16, bits << 16 >> 1 | 1 << 127)
}

fn extended<const N: usize>(bytes: [u8; N]) -> f64 {
    let mut word = [0; 16];
    word[6..].copy_from_slice(&bytes[..10]);
    let bits = u128::from_le_bytes(word);
    long_double((bits >> 112) as u16, bits << 16)
}

/// ±significand/2^127 · 2^(exponent - 16383), where `top` is the sign and 15 bits of exponent.
fn long_double(top: u16, significand: u128) -> f64 {
    let power_of_two = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    let magnitude = match i32::from(top & 0x7fff) {
        0x7fff if significand << 1 == 0 => f64::INFINITY,
        0x7fff => f64::NAN,
        biased => {
            // In two steps, as the whole power may be out of range when the product is not.
            let exponent = (biased - 16383 - 127).clamp(-2000, 2000);
            significand as f64 * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
        }
    };
    if top >> 15 == 0 { magnitude } else { -magnitude }
}
