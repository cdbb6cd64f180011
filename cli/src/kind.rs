//! The KIND of a transform, and the options that only some kinds have.

use std::str::FromStr;

use clap::{Args, ValueEnum};
use radixon::job::Kind;
use radixon::{Complex, DctType, Error};

use crate::{console, quantity};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
#[value(rename_all = "lower")]
pub enum Name {
    Fft,
    Rfft,
    Hartley,
    Dct1,
    Dct2,
    Dct3,
    Dct4,
    Dst1,
    Dst2,
    Dst3,
    Dst4,
    Walsh,
    Slant,
    Haar,
    Czt,
    Frft,
    FftPower,
    Ntt,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Options of one KIND")]
pub struct Parameters {
    /// walsh: natural, paley, sequency, gray or hartley; slant: natural or sequency; haar: standard
    /// or in-place [default: the first]
    #[arg(long, value_name = "O")]
    order: Option<String>,
    /// frft: the α in X[k] = Σ x[j]·exp(-2πi·α·jk/n)
    #[arg(long, value_name = "A", value_parser = real, allow_hyphen_values = true)]
    alpha: Option<f64>,
    /// fftpower: the power of the orthonormal Fourier transform
    #[arg(long, value_name = "T", value_parser = real, allow_hyphen_values = true)]
    power: Option<f64>,
    /// ntt: the modulus, such as 998244353 or 15*2^27+1
    #[arg(long, value_name = "M", value_parser = quantity::modulus)]
    modulus: Option<u64>,
    /// czt: the number of points, SciPy's m [default: the length]
    #[arg(long, alias = "m", value_name = "M", value_parser = quantity::length)]
    points: Option<usize>,
    /// czt: the ratio between points, SciPy's w, such as 0.99-0.1j [default: once round the circle]
    #[arg(long, alias = "w", value_name = "W", value_parser = complex, allow_hyphen_values = true)]
    ratio: Option<Complex<f64>>,
    /// czt: the first point, SciPy's a [default: 1]
    #[arg(long, alias = "a", value_name = "A", value_parser = complex, allow_hyphen_values = true)]
    start: Option<Complex<f64>>,
    /// czt: the band of SciPy's zoom_fft, in Hz; without a sample rate, Nyquist's frequency is 1
    #[arg(long, value_name = "F1,F2", value_parser = band, allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["ratio", "start"])]
    zoom: Option<[f64; 2]>,
}

impl Parameters {
    /// With typical values for those that a kind cannot do without, where only speed matters.
    pub fn or_typical(&self, name: Name) -> Self {
        let half = |own: Name| (name == own).then_some(0.5);
        Self {
            alpha: self.alpha.or(half(Name::Frft)),
            power: self.power.or(half(Name::FftPower)),
            modulus: self.modulus.or((name == Name::Ntt).then_some(15 << 27 | 1)),
            ..self.clone()
        }
    }

    /// The kind of this name. An option that it lacks, or has no use for, is wrong usage.
    pub fn kind(mut self, name: Name) -> Kind {
        let kind = match name {
            Name::Fft => Kind::Fft,
            Name::Rfft => Kind::Rfft,
            Name::Hartley => Kind::Hartley,
            Name::Dct1 => Kind::Dct(DctType::I),
            Name::Dct2 => Kind::Dct(DctType::II),
            Name::Dct3 => Kind::Dct(DctType::III),
            Name::Dct4 => Kind::Dct(DctType::IV),
            Name::Dst1 => Kind::Dst(DctType::I),
            Name::Dst2 => Kind::Dst(DctType::II),
            Name::Dst3 => Kind::Dst(DctType::III),
            Name::Dst4 => Kind::Dst(DctType::IV),
            Name::Walsh => Kind::Walsh(order(self.order.take())),
            Name::Slant => Kind::Slant(order(self.order.take())),
            Name::Haar => Kind::Haar(order(self.order.take())),
            Name::Czt => {
                let (points, w, a) = (self.points.take(), self.ratio.take(), self.start.take());
                match self.zoom.take() {
                    Some(band) => Kind::Zoom { points, band },
                    None => Kind::Czt { points, w, a: a.unwrap_or(1.0.into()) },
                }
            }
            Name::Frft => Kind::Frft { alpha: needed(&mut self.alpha, "frft needs --alpha") },
            Name::FftPower => {
                Kind::FftPower { power: needed(&mut self.power, "fftpower needs --power") }
            }
            Name::Ntt => Kind::Ntt {
                modulus: needed(&mut self.modulus, "ntt needs --modulus, such as 998244353"),
            },
        };
        let left = [
            (self.order.is_some(), "--order", "walsh, slant and haar"),
            (self.alpha.is_some(), "--alpha", "frft"),
            (self.power.is_some(), "--power", "fftpower"),
            (self.modulus.is_some(), "--modulus", "ntt"),
            (self.points.is_some(), "--points", "czt"),
            (self.ratio.is_some(), "--ratio", "czt"),
            (self.start.is_some(), "--start", "czt"),
            (self.zoom.is_some(), "--zoom", "czt"),
        ];
        if let Some((_, option, owners)) = left.iter().find(|(given, ..)| *given) {
            console::usage(&format!("{option} is an option of {owners}, not of {kind}"));
        }
        kind
    }
}

fn needed<T>(value: &mut Option<T>, otherwise: &str) -> T {
    value.take().unwrap_or_else(|| console::usage(otherwise))
}

fn order<O: FromStr<Err = Error> + Default>(text: Option<String>) -> O {
    let order = text.map_or(Ok(O::default()), |text| text.parse());
    order.unwrap_or_else(|error| console::usage(&format!("--order: {error}")))
}

/// A finite number, or a ratio of two.
fn real(text: &str) -> Result<f64, &'static str> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let value =
        above.trim().parse::<f64>().and_then(|above| Ok(above / below.trim().parse::<f64>()?));
    value.ok().filter(|value| value.is_finite()).ok_or("expected a number such as 0.5 or 1/3")
}

fn complex(text: &str) -> Result<Complex<f64>, &'static str> {
    let value = text.trim().trim_start_matches('(').trim_end_matches(')').parse::<Complex<f64>>();
    let usable = value.ok().filter(|z| z.is_finite() && *z != Complex::default());
    usable.ok_or("expected a complex number other than 0, such as 1.01 or 0.6-0.8j")
}

fn band(text: &str) -> Result<[f64; 2], &'static str> {
    let frequency = |text: &str| match text.trim().strip_prefix('-') {
        Some(size) => real(size).or(quantity::rate(size)).ok().map(|size| -size),
        None => real(text).or(quantity::rate(text)).ok(),
    };
    let (from, to) = text.split_once(',').unwrap_or(("0", text));
    frequency(from)
        .zip(frequency(to))
        .map(Into::into)
        .ok_or("expected two frequencies, such as 950,1.05k")
}
