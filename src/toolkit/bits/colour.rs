//! Arithmetic on three 8-bit channels in one word, where possible on all of them at once.

const CHANNELS: u32 = 0xff_ffff;
/// The lowest bit of each channel.
const LOW: u32 = 0x01_0101;
/// The fraction 1.
const WHOLE: u32 = 1 << 16;

/// A colour, packed as `0xRRGGBB`. Operations work on each channel and round down. They ignore the
/// top byte, and leave it clear.
///
/// ```
/// use radixon::toolkit::bits::Rgb;
///
/// let (orange, green) = (Rgb(0xff8001), Rgb(0x038103));
/// assert_eq!(orange.mean(green), Rgb(0x818002));
/// assert_eq!(orange.saturating_add(green), Rgb(0xffff04));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Rgb(pub u32);

impl Rgb {
    /// Times `t`/65536. A greater `t` counts as 65536.
    pub const fn scale(self, t: u32) -> Self {
        Self(0).mix(self, t)
    }

    /// The colour `t`/65536 of the way to `other`. A greater `t` counts as 65536.
    pub const fn mix(self, other: Self, t: u32) -> Self {
        const fn channel(a: u8, b: u8, t: u32) -> u8 {
            ((a as u32 * (WHOLE - t) + b as u32 * t) / WHOLE) as u8
        }
        let t = if t < WHOLE { t } else { WHOLE };
        let (a, b) = (self.0.to_be_bytes(), other.0.to_be_bytes());
        Self::pack(channel(a[1], b[1], t), channel(a[2], b[2], t), channel(a[3], b[3], t))
    }

    /// Half of each colour. The lowest bits are dropped first, so it may be 1 below the mean.
    pub const fn mix_50(self, other: Self) -> Self {
        Self(halve(self.0) + halve(other.0))
    }

    /// Three parts of this colour to one of `other`, by [`mix_50`](Self::mix_50) twice.
    pub const fn mix_75(self, other: Self) -> Self {
        self.mix_50(self.mix_50(other))
    }

    /// The floor of the mean.
    pub const fn mean(self, other: Self) -> Self {
        Self((self.0 & other.0 & CHANNELS) + halve(self.0 ^ other.0))
    }

    /// Twice the colour, up to 255. Of a mix or a mean, that is a sum without its lowest bit.
    pub const fn saturating_double(self) -> Self {
        let full = (self.0 >> 7) & LOW;
        Self(((self.0 << 1) & CHANNELS & !LOW) | (full * 0xff))
    }

    /// The exact sum, up to 255.
    pub const fn saturating_add(self, other: Self) -> Self {
        Self(self.mean(other).saturating_double().0 | ((self.0 ^ other.0) & LOW))
    }

    /// The product, over 256.
    pub const fn product(self, other: Self) -> Self {
        const fn channel(a: u8, b: u8) -> u8 {
            ((a as u32 * b as u32) >> 8) as u8
        }
        let (a, b) = (self.0.to_be_bytes(), other.0.to_be_bytes());
        Self::pack(channel(a[1], b[1]), channel(a[2], b[2]), channel(a[3], b[3]))
    }

    const fn pack(red: u8, green: u8, blue: u8) -> Self {
        Self(u32::from_be_bytes([0, red, green, blue]))
    }
}

const fn halve(channels: u32) -> u32 {
    (channels & CHANNELS & !LOW) >> 1
}
