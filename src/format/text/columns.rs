//! A user's choice among the columns of a text file.

use std::str::FromStr;

use super::names::Heading;
use crate::format::{MAX_CHANNELS, quoted};
use crate::{Error, Result};

/// The columns of a text file to take as channels, in order. It parses from a list of numbers,
/// which count from 1, ranges, and names from the file's header.
///
/// ```
/// use radixon::format::Columns;
///
/// let columns: Columns = "2,4-6,CH1".parse()?;
/// assert!("0".parse::<Columns>().is_err());
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(Vec<Choice>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Choice {
    /// The first and the last, counted from 1.
    Range(usize, usize),
    Name(String),
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let choice = |item: &str| {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            match (first.trim().parse(), last.trim().parse()) {
                (Ok(first), Ok(last)) if 1 <= first && first <= last => {
                    Ok(Choice::Range(first, last))
                }
                (Err(_), _) | (_, Err(_)) if !item.is_empty() => Ok(Choice::Name(item.into())),
                _ => Err(Error::Invalid(format!(
                    "{text:?} is no list of columns; give numbers from 1, ranges or names, as \
                     in 2,4-6,CH1"
                ))),
            }
        };
        text.split(',').map(str::trim).map(choice).collect::<Result<_>>().map(Self)
    }
}

impl Columns {
    /// Whether it speaks of a column after the first.
    pub(super) fn passes_first(&self) -> bool {
        self.0.iter().any(|choice| matches!(choice, Choice::Range(_, 2..)))
    }

    /// The places of the chosen among `width` columns, counted from 0.
    pub(super) fn places(&self, width: usize, headings: &[Heading]) -> Result<Vec<usize>, String> {
        let mut places = Vec::new();
        for choice in &self.0 {
            match choice {
                &Choice::Range(first, last) if last <= width => places.extend(first - 1..last),
                Choice::Range(_, last) => {
                    return Err(format!("--columns asks for column {last}, and there are {width}"));
                }
                Choice::Name(name) => places.push(place_of(name, headings)?),
            }
            if places.len() > MAX_CHANNELS {
                return Err(format!("--columns asks for more than {MAX_CHANNELS} channels"));
            }
        }
        Ok(places)
    }
}

fn place_of(name: &str, headings: &[Heading]) -> Result<usize, String> {
    let mut found = (0..headings.len()).filter(|&place| headings[place].is_called(name));
    match (found.next(), found.next()) {
        (Some(place), None) => Ok(place),
        (Some(_), Some(_)) => {
            Err(format!("several columns are called {name:?}; give their numbers"))
        }
        (None, _) => {
            let names = headings.iter().filter(|heading| !heading.name.is_empty());
            let names: Vec<_> = names.take(12).map(|heading| quoted(&heading.name)).collect();
            let others = if names.is_empty() { "none has a name".into() } else { names.join(", ") };
            Err(format!("no column is called {name:?} ({others}); give its number, from 1"))
        }
    }
}

/// "column 2", "columns 2-5, 7": for places counted from 0.
pub fn in_words(places: &[usize]) -> String {
    let runs = places.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [only] => format!("{}", only + 1),
        _ => format!("{}-{}", run[0] + 1, run[run.len() - 1] + 1),
    });
    let mut runs: Vec<String> = runs.take(13).collect();
    if let Some(extra) = runs.get_mut(12) {
        *extra = "…".into();
    }
    format!("column{} {}", if places.len() == 1 { "" } else { "s" }, runs.join(", "))
}
