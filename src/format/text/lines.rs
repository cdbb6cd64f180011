//! Bytes to lines of text, in any encoding and with any line ending.
//!
//! Numbers are spelled alike in every legacy code page, so it never has to be guessed: a line that
//! is not UTF-8 is read as Latin-1, which can garble nothing but a name.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use crate::Result;
use crate::format::Positioned;
use crate::format::codec::unsigned;

/// Room for some 600,000 taps on one line, with all their digits.
const MAX_LINE: usize = 16 << 20;
/// The most lines that a quoted cell may run over.
const MAX_JOINED: usize = 32;

/// The bytes of a code unit, whether they are big-endian, and the bytes of the byte-order mark.
fn charset(opening: &[u8]) -> (usize, bool, u64) {
    let mostly_zero = |first: usize| {
        let zeros = opening.iter().skip(first).step_by(2).filter(|&&byte| byte == 0);
        4 * zeros.count() > opening.len()
    };
    match opening {
        [0xef, 0xbb, 0xbf, ..] => (1, false, 3),
        [0xff, 0xfe, 0, 0, ..] => (4, false, 4),
        [0, 0, 0xfe, 0xff, ..] => (4, true, 4),
        [0xff, 0xfe, ..] => (2, false, 2),
        [0xfe, 0xff, ..] => (2, true, 2),
        _ if mostly_zero(1) => (2, false, 0),
        _ if mostly_zero(0) => (2, true, 0),
        _ => (1, false, 0),
    }
}

/// Whether a file that opens so is text: it has some ASCII, and next to no control codes.
pub fn recognises(opening: &[u8]) -> bool {
    let (unit, big_endian, mark) = charset(opening);
    let units = opening[mark as usize..].chunks_exact(unit).map(|unit| unsigned(unit, big_endian));
    let (mut all, mut ascii, mut control) = (0, 0, 0);
    for unit in units {
        all += 1;
        match unit {
            9..=13 | 26 | 27 | 32..=126 => ascii += 1,
            0..=127 => control += 1,
            _ => {}
        }
    }
    ascii > 0 && 64 * control <= all
}

/// The text of `file`, turned into UTF-8 if it is UTF-16 or UTF-32, without its byte-order mark.
pub fn utf8(file: &Positioned) -> Result<Box<dyn Read>> {
    let mut opening = Vec::new();
    file.reader(0)?.take(512).read_to_end(&mut opening).map_err(|e| file.failure("read", e))?;
    let (unit, big_endian, mark) = charset(&opening);
    let input = file.reader(mark)?;
    Ok(match unit {
        1 => Box::new(input),
        _ => Box::new(Wide { input, unit, big_endian, decoded: Cursor::default() }),
    })
}

struct Wide {
    input: std::fs::File,
    unit: usize,
    big_endian: bool,
    decoded: Cursor<String>,
}

impl Read for Wide {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.fill_buf()?.is_empty() {
            let mut bytes = Vec::new();
            (&self.input).take(1 << 16).read_to_end(&mut bytes)?;
            // Surrogate pairs are neither digits nor words that matter, and are lost.
            let decode = |unit: &[u8]| {
                let code = char::from_u32(unsigned(unit, self.big_endian) as u32);
                code.filter(|_| unit.len() == self.unit).unwrap_or(char::REPLACEMENT_CHARACTER)
            };
            self.decoded = Cursor::new(bytes.chunks(self.unit).map(decode).collect());
        }
        self.decoded.read(buffer)
    }
}

#[derive(Clone, Default)]
pub struct Line {
    /// Counted from 1, as an editor does.
    pub number: u64,
    /// Without the sign of a comment, or a comment at its end.
    pub text: String,
    pub is_comment: bool,
}

pub struct Lines<'a> {
    file: &'a Positioned,
    input: BufReader<Box<dyn Read>>,
    bytes: Vec<u8>,
    count: u64,
    after_return: bool,
    /// Whether a line was not UTF-8.
    pub legacy: bool,
}

impl<'a> Lines<'a> {
    pub fn new(file: &'a Positioned) -> Result<Self> {
        let input = BufReader::with_capacity(1 << 16, utf8(file)?);
        Ok(Self { file, input, bytes: Vec::new(), count: 0, after_return: false, legacy: false })
    }

    /// Reads the next line that is not blank. False at the end.
    pub fn next(&mut self, line: &mut Line) -> Result<bool> {
        line.text.clear();
        while line.text.trim_matches(|c: char| c.is_whitespace() || c == '\x1a').is_empty() {
            line.text.clear();
            if !self.append(&mut line.text)? {
                return Ok(false);
            }
        }
        line.number = self.count;
        let comment = comment(&line.text).map(str::len);
        line.is_comment = comment.is_some();
        if let Some(length) = comment {
            line.text.drain(..line.text.len() - length);
        } else if line.text.contains('"') {
            while ends_in_quotes(&line.text) {
                line.text.push(' ');
                if self.count - line.number >= MAX_JOINED as u64 || !self.append(&mut line.text)? {
                    let cause = format!("line {}: a quotation mark is never closed", line.number);
                    return Err(self.file.refusal(cause));
                }
            }
        } else if line.text.contains('#')
            && let Some(end) = line.text.find(" # ").or_else(|| line.text.find("\t# "))
        {
            line.text.truncate(end);
        }
        Ok(true)
    }

    /// Appends one line of the file to `text`. False at the end.
    fn append(&mut self, text: &mut String) -> Result<bool> {
        self.bytes.clear();
        self.count += 1;
        loop {
            let buffer = self.input.fill_buf().map_err(|error| self.file.failure("read", error))?;
            if std::mem::take(&mut self.after_return) && buffer.first() == Some(&b'\n') {
                self.input.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let (length, exhausted) = (end.unwrap_or(buffer.len()), buffer.is_empty());
            if text.len() + self.bytes.len() + length > MAX_LINE {
                let cause = format!("line {} is longer than the limit of 16 MiB", self.count);
                return Err(self.file.refusal(cause));
            }
            self.bytes.extend(&buffer[..length]);
            self.after_return = buffer.get(length) == Some(&b'\r');
            self.input.consume(length + usize::from(end.is_some()));
            if exhausted && self.bytes.is_empty() {
                return Ok(false);
            }
            if exhausted || end.is_some() {
                break;
            }
        }
        match str::from_utf8(&self.bytes) {
            // Files that were joined end to end have byte-order marks inside.
            Ok(line) => text.push_str(line.trim_start_matches('\u{feff}')),
            Err(_) => {
                self.legacy = true;
                text.extend(self.bytes.iter().map(|&byte| char::from(byte)));
            }
        }
        Ok(true)
    }
}

/// What a comment says, if `line` is one: NumPy's `#`, MATLAB's `%`, C's `//` or sox's `;`.
fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let rest = match line.as_bytes() {
        [b'#', ..] if !super::number::is_sheet_error(line.split([',', ';', '\t', ' ']).next()?) => {
            line.trim_start_matches('#')
        }
        [b'%', ..] => line.trim_start_matches('%'),
        [b'/', b'/', ..] => &line[2..],
        [b';', b' ', letter, ..] if letter.is_ascii_alphabetic() && !line[1..].contains(';') => {
            &line[1..]
        }
        _ => return None,
    };
    Some(rest.trim_start_matches(' '))
}

/// Whether a cell that opens with a quotation mark is still open at the end of `line`.
fn ends_in_quotes(line: &str) -> bool {
    let (mut inside, mut may_open) = (false, true);
    for byte in line.bytes() {
        (inside, may_open) = match byte {
            b'"' if inside => (false, true),
            b'"' => (may_open, false),
            _ => (inside, matches!(byte, b',' | b';' | b'\t')),
        };
    }
    inside
}
