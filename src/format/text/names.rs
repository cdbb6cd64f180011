//! What the words of a header or a preamble say about time.

use super::number::Notation;
use super::timing::simplest;

const TIME: [&str; 14] = [
    "time",
    "times",
    "timestamp",
    "zeit",
    "temps",
    "tiempo",
    "tempo",
    "tijd",
    "tid",
    "czas",
    "время",
    "时间",
    "時間",
    "시간",
];
const INDEX: [&str; 8] =
    ["index", "idx", "sequence", "xsequence", "sampleindex", "samplenumber", "sampleno", "xaxis"];
/// These may as well name data.
const PERHAPS_INDEX: [&str; 11] =
    ["n", "k", "no", "nr", "id", "row", "tap", "frame", "point", "sample", "samples"];

const RATE: [&str; 7] = [
    "samplerate",
    "samplingrate",
    "samplingfrequency",
    "samplefrequency",
    "abtastrate",
    "rate",
    "fs",
];
const INTERVAL: [&str; 11] = [
    "sampleinterval",
    "samplinginterval",
    "sampleperiod",
    "samplingperiod",
    "timeinterval",
    "timestep",
    "increment",
    "xincrement",
    "deltat",
    "tinc",
    "dt",
];

/// The runs of letters and digits in `text`, in lower case; `camelCase` is two.
pub fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), 0);
    for c in text.chars().take(100) {
        if c.is_uppercase() && after_lower > 1 {
            spaced.push(' ');
        }
        after_lower = if c.is_lowercase() { after_lower + 1 } else { 0 };
        spaced.extend(c.to_lowercase());
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).map(Into::into).collect()
}

/// How many of this unit make a second.
pub fn per_second(unit: &str) -> Option<f64> {
    Some(match unit.strip_suffix("seconds").or(unit.strip_suffix("second")).unwrap_or(unit) {
        "" if unit.is_empty() => return None,
        "" | "s" | "sec" | "secs" | "sek" | "с" | "秒" => 1.0,
        "milli" | "ms" | "msec" | "millis" | "мс" => 1e3,
        "micro" | "us" | "µs" | "μs" | "usec" | "micros" | "мкс" => 1e6,
        "nano" | "ns" | "nsec" => 1e9,
        "pico" | "ps" => 1e12,
        "min" | "minutes" => 1.0 / 60.0,
        "h" | "hours" => 1.0 / 3600.0,
        _ => return None,
    })
}

/// The hertz in this unit, such as `khz`, or `gsas` for GSa/s.
fn hertz(unit: &str) -> Option<f64> {
    let prefix =
        ["hz", "samples", "sps", "sas", "ss"].iter().find_map(|end| unit.strip_suffix(end));
    let prefixes = [("", 1.0), ("k", 1e3), ("m", 1e6), ("g", 1e9)];
    prefixes.iter().find(|(letter, _)| *letter == prefix.unwrap_or(unit)).map(|&(_, hertz)| hertz)
}

/// What a column is, if it is not data.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    /// With its units in a second, if it names them.
    Time(Option<f64>),
    /// A count, or time in a unit that is unknown.
    Index,
}

/// What the values of a column must do, for a name that could also be that of data to mark it.
#[derive(Clone, Copy)]
pub enum Proof {
    Nothing,
    Rise,
    /// Rise by one.
    Count,
}

/// A column's cells in the row of names and the row of units.
#[derive(Clone, Default)]
pub struct Heading {
    pub name: String,
    pub unit: String,
}

impl Heading {
    /// Whether its name is `name`, in any letter case, and with or without a unit in brackets.
    pub fn is_called(&self, name: &str) -> bool {
        let bare = self.name.split(['(', '[']).next().unwrap_or_default();
        [&self.name, bare].iter().any(|own| own.trim().to_lowercase() == name.to_lowercase())
    }

    /// Its mark, and what the column's values must do for that to hold.
    pub fn mark(&self) -> Option<(Mark, Proof)> {
        let text = format!("{} {}", self.name, self.unit);
        let mut words = words(&text);
        let is_time = |word: &String| TIME.contains(&word.as_str());
        let spelled_out = words.last().is_some_and(|word| word.starts_with("second"));
        let unit = words.last().and_then(|word| per_second(word));
        words.truncate(words.len() - usize::from(unit.is_some()));
        words.pop_if(|word| word == "in");
        let stem = words.concat();
        // Not a speed in m/s, nor a column that is called `h` or `min`.
        let in_seconds = unit.is_some_and(|unit| unit >= 1.0) && !text.contains('/');
        let unnamed = ["", "#"].contains(&text.trim());
        Some(match stem.as_str() {
            "" | "x" | "xaxis" if spelled_out => (Mark::Time(unit), Proof::Nothing),
            _ if is_time(&stem) => (Mark::Time(unit), Proof::Nothing),
            _ if in_seconds || stem == "t" || words.last().is_some_and(is_time) => {
                (Mark::Time(unit), Proof::Rise)
            }
            stem if INDEX.contains(&stem) => (Mark::Index, Proof::Nothing),
            _ if words.iter().any(is_time) => (Mark::Index, Proof::Rise),
            stem if unnamed || PERHAPS_INDEX.contains(&stem) => (Mark::Index, Proof::Count),
            _ => return None,
        })
    }
}

/// Whether `cell` could stand in a row of units.
pub fn is_unit(cell: &str) -> bool {
    let word = words(cell).concat();
    word.chars().count() <= 3 && !word.starts_with("ch")
        || cell.starts_with(['(', '['])
        || per_second(&word).is_some()
        || ["volt", "volts", "ampere", "amps", "watt", "sequence", "counts"]
            .contains(&word.as_str())
}

/// The sample rate that a setting gives, such as `Sample Rate: 48 kHz` or `Increment 5e-10`.
pub fn stated_rate(text: &str, notation: Notation) -> Option<f64> {
    let (key, value) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    let end = value.find(|c: char| !c.is_ascii_digit() && !".,eE+-".contains(c));
    let (digits, after) = value.split_at(end.unwrap_or(value.len()));
    let digits =
        format!("{}{}", if key.ends_with('.') { "0." } else { "" }, digits.trim_end_matches(','));
    // A preamble need not be written as its table is, but 48,000 is not to be guessed at.
    let number = notation.real(&digits).or_else(|| match Notation::readings(&digits) {
        [true, true] => None,
        [_, decimal_comma] => Notation { decimal_comma, grouped: true }.real(&digits),
    })?;
    let (key, after) = (words(key).concat(), after.split_whitespace().next().unwrap_or_default());
    // The unit ends the key, or else follows the number.
    let unit_after = |name: &&str| {
        let own = key.strip_prefix(name)?;
        Some(if own.is_empty() {
            words(after).concat()
        } else {
            own.trim_start_matches("in").into()
        })
    };
    // Only here does the case of a letter matter.
    let milli = if text.contains("mHz") { 1e-9 } else { 1.0 };
    let rate =
        RATE.iter().filter_map(unit_after).find_map(|unit| Some(number * hertz(&unit)? * milli));
    let units = |unit: String| if unit.is_empty() { Some(1.0) } else { per_second(&unit) };
    // Instruments work their interval out in single precision.
    let inverse = || Some((INTERVAL.iter().filter_map(unit_after).find_map(units)? / number, 1e-7));
    let (rate, tolerance) = rate.map(|rate| (rate, 1e-15)).or_else(inverse)?;
    (rate.is_finite() && rate > 0.0).then(|| simplest(rate, tolerance))
}
