//! What a cell holds, and numbers as programs and people write them.

use crate::Complex;

/// How a file writes its numbers.
#[derive(Clone, Copy, PartialEq)]
pub struct Notation {
    pub decimal_comma: bool,
    /// Whether the other mark, point or comma, may stand between thousands.
    pub grouped: bool,
}

impl Notation {
    pub const POINT: Self = Self { decimal_comma: false, grouped: false };
    pub const COMMA: Self = Self { decimal_comma: true, grouped: false };

    pub fn real(self, text: &str) -> Option<f64> {
        let value = match text.parse::<f64>() {
            Ok(value) if !(self.decimal_comma && text.contains('.')) => value,
            _ => self.respell(text)?.parse().ok()?,
        };
        // An infinity is fine if it is spelled as one, but not as the overflow of 1e999.
        (value.is_finite() || !text.contains(|c: char| c.is_ascii_digit())).then_some(value)
    }

    /// The same number as Rust spells it.
    fn respell(self, text: &str) -> Option<String> {
        let (mark, other) = if self.decimal_comma { (',', '.') } else { ('.', ',') };
        let digits = text.strip_prefix(['-', '+', '\u{2212}']).unwrap_or(text);
        match digits {
            "∞" => return Some(text.replace('∞', "inf").replace('\u{2212}', "-")),
            // Microsoft's C library.
            "nan(ind)" | "nan(snan)" => return Some("nan".into()),
            _ => {}
        }
        let between =
            |c| c == other && self.grouped || "'\u{2019}\u{a0}\u{2009}\u{202f}".contains(c);
        let end = digits.find(|c: char| !c.is_ascii_digit() && !between(c)).unwrap_or(digits.len());
        let (whole, rest) = digits.split_at(end);
        let mut groups = whole.split(between);
        let first = groups.next()?;
        let well_grouped = first.len() == whole.len()
            || (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && groups.all(|group| group.len() == 3);
        // A comma at either end is a separator.
        if whole.is_empty() || !well_grouped || rest == "," || rest.contains(other) {
            return None;
        }
        let sign = if text.starts_with(['-', '\u{2212}']) { "-" } else { "" };
        let rest = rest.chars().map(|c| match c {
            '\u{2212}' => '-',
            'd' | 'D' => 'e',
            _ if c == mark => '.',
            _ => c,
        });
        Some(sign.chars().chain(whole.chars().filter(char::is_ascii_digit)).chain(rest).collect())
    }

    /// NumPy's `(1+2j)` and `1+-2j`, MATLAB's `1 + 2i`, and `2i` alone.
    pub fn complex(self, text: &str) -> Option<Complex<f64>> {
        let inner = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
        let text = inner.unwrap_or(text).trim().strip_suffix(['i', 'j', 'I', 'J'])?;
        let bytes = text.as_bytes();
        let divides = |&place: &usize| {
            matches!(bytes[place], b'+' | b'-') && !b"eE+".contains(&bytes[place - 1])
        };
        let Some(place) = (1..bytes.len()).find(divides) else {
            return Some(Complex::new(0.0, self.real(text)?));
        };
        let (re, im) = (self.real(text[..place].trim())?, self.real(text[place + 1..].trim())?);
        Some(Complex::new(re, if bytes[place] == b'-' { -im } else { im }))
    }

    pub fn reads(self, text: &str) -> bool {
        self.real(text).is_some() || self.complex(text).is_some()
    }

    /// Whether `text` is a number with a decimal point, and whether with a decimal comma. Both
    /// hold for `12`, and for `1,234`.
    pub fn readings(text: &str) -> [bool; 2] {
        [false, true].map(|decimal_comma| Self { decimal_comma, grouped: true }.reads(text))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Empty,
    /// In either notation.
    Number,
    /// A word for the lack of a number, such as `N/A`.
    Missing,
    /// A date or a time of day.
    Stamp,
    /// It starts as a number does, but is none.
    Spoilt,
    Word,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        let missing = ["n/a", "na", "null", "none", "?", "-", "--", "---", "ovld", "over"];
        if cell.is_empty() {
            Self::Empty
        } else if Notation::POINT.reads(cell) || Notation::readings(cell).contains(&true) {
            Self::Number
        } else if is_sheet_error(cell) || missing.iter().any(|word| cell.eq_ignore_ascii_case(word))
        {
            Self::Missing
        } else if is_stamp(cell) {
            Self::Stamp
        } else if starts_as_number(cell) {
            Self::Spoilt
        } else {
            Self::Word
        }
    }
}

pub fn starts_as_number(text: &str) -> bool {
    let signs = |c| "+-\u{2212}.(（[{<>~'$€£ ".contains(c);
    text.trim_start_matches(signs).starts_with(char::is_numeric)
}

/// Whether `cell` is what a spreadsheet shows for a formula that failed, such as `#DIV/0!`.
pub fn is_sheet_error(cell: &str) -> bool {
    let is_code = |code: &str| code.chars().all(|c| c.is_uppercase() || "/0¡¿".contains(c));
    cell.strip_prefix('#').is_some_and(|rest| {
        matches!(rest, "N/A" | "NV" | "N/B" | "N/D")
            || rest.strip_suffix(['!', '?']).is_some_and(|code| code.len() > 1 && is_code(code))
    })
}

fn is_stamp(cell: &str) -> bool {
    let first = cell.split([' ', 'T']).next().unwrap_or_default();
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_date = |mark| first.split(mark).count() == 3 && first.split(mark).all(digits);
    ['-', '/', '.'].into_iter().any(is_date)
        || first.split_once(':').is_some_and(|(h, _)| digits(h))
}

/// The seconds since midnight of a stamp with a time of day, such as `2024-05-01T12:30:05.25Z`.
pub fn clock(cell: &str) -> Option<f64> {
    let time = cell.split([' ', 'T']).find(|part| part.contains(':'))?;
    let mut parts = time.split(['Z', '+', '-']).next()?.split(':');
    let mut next = || parts.next()?.replace(',', ".").parse::<f64>().ok();
    let seconds = 3600.0 * next()? + 60.0 * next()? + next()?;
    parts.next().is_none().then_some(seconds)
}
