//! Numbers as people type and read them.

/// A number of bytes: `512M`, `2GiB`, `1.5g`, `65536`. The prefixes are binary.
pub fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let text = text.strip_suffix('b').unwrap_or(&text);
    let (digits, power) = prefixed(text.strip_suffix('i').unwrap_or(text));
    let bytes = number(digits).map(|count| count * 1024_f64.powi(power));
    match bytes.filter(|_| power > 0 || !text.ends_with('i')) {
        Some(bytes) if bytes < u64::MAX as f64 => Ok(bytes as u64),
        _ => Err("expected a size such as 512M, 2GiB or 1.5g"),
    }
}

/// A number of samples: `1024`, `2^20`, `3*2^10`, `1e6`, `1_000`.
pub fn length(text: &str) -> Result<usize, &'static str> {
    // Up to here an f64 holds every whole number.
    let limit = ((1_u64 << 53) as f64).min(usize::MAX as f64);
    match number(text) {
        Some(0.0) => Err("a length must be at least 1"),
        Some(length) if length >= limit => Err("that is too long for any machine"),
        Some(length) if length.fract() == 0.0 => Ok(length as usize),
        _ => Err("expected a whole number such as 1000, 2^20, 1e6 or 1_000"),
    }
}

/// A rate in Hz: `48000`, `44.1k`, `2.4MHz`. The prefixes are decimal.
pub fn rate(text: &str) -> Result<f64, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let (digits, power) = prefixed(text.strip_suffix("hz").unwrap_or(&text));
    // As an exponent the prefix is exact; 22.05 * 1000 need not be.
    let rate = number(&format!("{}e{}", digits.trim(), 3 * power));
    let rate = rate.or_else(|| number(digits).filter(|_| power == 0));
    rate.filter(|&rate| rate > 0.0).ok_or("expected a rate in Hz such as 48000 or 44.1k")
}

/// A whole number, exactly, and perhaps 0: `387420489`, `9^9`, `1e6`, `1_000`.
pub fn count(text: &str) -> Result<u64, &'static str> {
    let count = exact_product(text).and_then(|count| count.try_into().ok());
    count.ok_or("expected a whole number from 0 to 2^64 - 1, such as 1000000, 1e6 or 2^20")
}

/// A whole number that need not fit an `f64`: `1_000_000_007`, `15*2^27+1`, `2^64-59`, `0xfff1`.
pub fn modulus(text: &str) -> Result<u64, &'static str> {
    let term = |text: &str| {
        let (sign, factors) = text.strip_prefix('-').map_or((1, text), |factors| (-1, factors));
        Some(sign * exact_product(factors)?)
    };
    let text = text.replace('-', "+-");
    let sum = text.split('+').try_fold(0, |sum: i128, text| sum.checked_add(term(text)?));
    let modulus = sum.and_then(|sum| u64::try_from(sum).ok()).filter(|&modulus| modulus >= 2);
    modulus.ok_or("expected a whole number from 2 to 2^64-1, such as 998244353 or 2^61-1")
}

/// A product of powers of whole numbers, none negative.
fn exact_product(text: &str) -> Option<i128> {
    let number = |text: &str| match (text.strip_prefix("0x"), text.split_once('e')) {
        (Some(digits), _) => u128::from_str_radix(digits, 16).ok(),
        (_, Some((digits, zeros))) => {
            10_u128.checked_pow(zeros.parse().ok()?)?.checked_mul(digits.parse().ok()?)
        }
        _ => text.parse().ok(),
    };
    let power = |text: &str| {
        let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
        i128::try_from(number(base)?.checked_pow(exponent.parse().ok()?)?).ok()
    };
    let text = text.to_ascii_lowercase().replace(['_', ' '], "").replace("**", "^");
    text.split('*').try_fold(1, |product: i128, factor| product.checked_mul(power(factor)?))
}

/// Splits off a closing k, m, g or t as the power 1 to 4.
fn prefixed(text: &str) -> (&str, i32) {
    let mut prefixes = ['k', 'm', 'g', 't'].into_iter().zip(1..);
    let found = prefixes.find_map(|(letter, power)| Some((text.strip_suffix(letter)?, power)));
    found.unwrap_or((text, 0))
}

/// A finite product of powers of numbers, none negative.
fn number(text: &str) -> Option<f64> {
    let power = |factor: &str| {
        let (base, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
        let base = base.trim().parse::<f64>().ok().filter(|base| base.is_sign_positive())?;
        Some(base.powi(exponent.trim().parse::<u8>().ok()?.into()))
    };
    let text = text.replace('_', "").replace("**", "^");
    text.split('*').map(power).product::<Option<f64>>().filter(|number| number.is_finite())
}

/// A shape, as `1000 × 2`.
pub fn shape(lengths: &[usize]) -> String {
    let lengths: Vec<_> = lengths.iter().map(usize::to_string).collect();
    if lengths.is_empty() { "1".into() } else { lengths.join(" × ") }
}

/// A size in the largest unit that leaves at least 1, as `48 KiB` or `1.25 MiB`.
pub fn bytes(count: u64) -> String {
    let power = (count.max(1).ilog2() / 10).min(4) as usize;
    let value = count as f64 / (1_u64 << (10 * power)) as f64;
    format!("{} {}", (value * 100.0).round() / 100.0, ["B", "KiB", "MiB", "GiB", "TiB"][power])
}

/// A time, to about three digits.
pub fn duration(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    match seconds {
        ..1e-6 => format!("{:.1} ns", seconds * 1e9),
        ..1e-5 => format!("{:.2} µs", seconds * 1e6),
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..0.01 => format!("{:.2} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..60.0 => format!("{seconds:.2} s"),
        ..3600.0 => format!("{} min {} s", whole / 60, whole % 60),
        _ => format!("{} h {} min", whole / 3600, whole / 60 % 60),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_binary() {
        for text in
            ["1536M", "1.5g", "1.5 GiB", "1.5GB", "1.5Gi", "1_572_864k", "3*2^29", "3*2^29B"]
        {
            assert_eq!(size(text), Ok(3 << 29), "{text}");
        }
        for text in ["", "M", "-1M", "1X", "1MM", "5iB", "nan", "inf", "1e30", "1,5G", "50%"] {
            assert!(size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn lengths_are_whole_and_exact() {
        for text in ["1000000", "1e6", "1_000_000", "10^6", "10**6", "2^6 * 5^6", "0.1E7"] {
            assert_eq!(length(text), Ok(1_000_000), "{text}");
        }
        for text in ["", "0", "-4", "1.5", "2^", "2^-1", "2^64", "9007199254740993", "1k", "nan"] {
            assert!(length(text).is_err(), "{text}");
        }
    }

    #[test]
    fn counts_and_moduli_are_exact() {
        for text in ["1000000", "1e6", "1E+6", "1_000_000", "10^6", "10**6", "2^6 * 5^6"] {
            assert_eq!(count(text), Ok(1_000_000), "{text}");
        }
        assert_eq!(["0", "18446744073709551615"].map(count), [Ok(0), Ok(u64::MAX)]);
        for text in ["", "-1", "1.5", "2^", "2^64", "1e20"] {
            assert!(count(text).is_err() && modulus(text).is_err(), "{text}");
        }
        let moduli = ["15*2^27 + 1", "2**64-59", "0xFFF1"].map(modulus);
        assert_eq!(moduli, [Ok(15 << 27 | 1), Ok(u64::MAX - 58), Ok(65521)]);
    }

    #[test]
    fn rates_are_decimal() {
        for text in ["32200", "32.2k", "32.2 kHz", "3.22e4", "0.0322MHz"] {
            assert_eq!(rate(text), Ok(32200.0), "{text}");
        }
        for text in ["0", "-8000", "Hz", "fast"] {
            assert!(rate(text).is_err(), "{text}");
        }
    }

    #[test]
    fn units_suit_the_size() {
        assert_eq!([0, 48 << 10, 5 << 18].map(bytes), ["0 B", "48 KiB", "1.25 MiB"]);
        let times = [0.00123, 0.5, 2.345678, 119.7, 7380.0].map(duration);
        assert_eq!(times, ["1.23 ms", "500 ms", "2.35 s", "2 min 0 s", "2 h 3 min"]);
    }
}
