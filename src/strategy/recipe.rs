//! Recipes: how a transform is to be done, as plain data that prints and parses.

use std::fmt;
use std::str::FromStr;

use crate::kernel::RING_WIDTH;
use crate::{Error, Result};

/// The longest transform: far beyond any memory, and short enough that no index overflows.
const MAX_LEN: usize = usize::MAX >> if usize::BITS > 32 { 12 } else { 4 };
/// Limits on the text of a recipe, well above what a planner writes.
const MAX_DEPTH: usize = 8;
const MAX_RADICES: usize = 64;

/// How a Fourier or Walsh transform of one length is computed.
///
/// | text | length | method |
/// |---|---|---|
/// | `direct(n)` | n | the definition, up to 127 |
/// | `radix(a,b,…,z)` | the product | a pass per radix; the last transposes |
/// | `split(m,z)` | m·z | split radix of length m, then a pass of radix z |
/// | `matrix(radix(…), radix(…), panel=8x16, stream)` | the product | two sweeps over panels so many cache lines wide (`panel=8`: both); `stream` writes past the caches, as several threads always do |
/// | `rader(R)` | that of R, plus 1 | a prime length, as a convolution |
/// | `bluestein(n, product(a,b,…))` | n | any length, as a convolution of length 8·a·b·… |
/// | `narrow(R)` | that of R | R on the back end's next narrower vectors |
/// | `walsh(a,b,…,z)`, `gray(a,b,…,z)` | the product | a Walsh transform by the plain or the Gray network: a pass per radix, and z numbers in registers |
///
/// Radices are 2 to 16, and 20 and 32 on a back end with 32 registers; all but the last of a
/// `radix` may also be any odd number up to 127. `direct` starts at 4. With one back end and one
/// model of CPU, a recipe always gives the same bits.
///
/// ```
/// use radixon::{Planner, Recipe};
///
/// let recipe: Recipe = "radix(16,8,8)".parse()?;
/// assert_eq!(recipe.len(), 1024);
/// let fft = Planner::new().fft_from_recipe::<f32>(&recipe)?;
/// assert_eq!(fft.recipe().to_string(), "radix(16,8,8)");
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Recipe(pub(crate) Node);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Direct(usize),
    Radix(Vec<usize>),
    Split(usize, usize),
    Matrix { columns: Vec<usize>, rows: Vec<usize>, panels: [usize; 2], stream: bool },
    Rader(Box<Node>),
    Bluestein(usize, Vec<usize>),
    Narrow(Box<Node>),
    Walsh { gray: bool, radices: Vec<usize> },
}

fn product<'a>(factors: impl IntoIterator<Item = &'a usize>) -> usize {
    factors.into_iter().fold(1, |product, &factor| product.saturating_mul(factor))
}

impl Node {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Direct(len) | Self::Bluestein(len, _) => *len,
            Self::Radix(radices) | Self::Walsh { radices, .. } => product(radices),
            Self::Split(rows, last) => product([rows, last]),
            Self::Matrix { columns, rows, .. } => product(columns.iter().chain(rows)),
            Self::Rader(inner) => inner.len().saturating_add(1),
            Self::Narrow(inner) => inner.len(),
        }
    }

    /// The most lanes that a vector can have to run it.
    pub(crate) fn width(&self) -> usize {
        match self {
            Self::Direct(len) => len / 2,
            Self::Radix(radices) => match radices.split_last() {
                Some((&last, down @ [_, ..])) => last.min(product(down)),
                _ => usize::MAX,
            },
            Self::Split(_, last) => *last,
            Self::Matrix { columns, rows, .. } => product(columns).min(product(rows)),
            Self::Rader(_) | Self::Bluestein(..) | Self::Narrow(_) | Self::Walsh { .. } => {
                usize::MAX
            }
        }
    }
}

impl Recipe {
    pub(crate) const MAX_LEN: usize = MAX_LEN;

    /// The length of the transform.
    #[expect(clippy::len_without_is_empty, reason = "a length is never 0")]
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_string())
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |radices: &[usize]| radices.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
        match self {
            Self::Direct(len) => write!(f, "direct({len})"),
            Self::Radix(radices) => write!(f, "radix({})", list(radices)),
            Self::Split(rows, last) => write!(f, "split({rows},{last})"),
            Self::Matrix { columns, rows, panels: [first, second], stream } => {
                write!(f, "matrix(radix({}), radix({}), panel={first}", list(columns), list(rows))?;
                if second != first {
                    write!(f, "x{second}")?;
                }
                f.write_str(if *stream { ", stream)" } else { ")" })
            }
            Self::Rader(inner) => write!(f, "rader({inner})"),
            Self::Bluestein(len, radices) => {
                write!(f, "bluestein({len}, product({}))", list(radices))
            }
            Self::Narrow(inner) => write!(f, "narrow({inner})"),
            Self::Walsh { gray, radices } => {
                write!(f, "{}({})", if *gray { "gray" } else { "walsh" }, list(radices))
            }
        }
    }
}

impl FromStr for Recipe {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parser = Parser(text);
        let node = parser.node(0).and_then(|node| match parser.0.trim() {
            "" if node.len() <= MAX_LEN => Ok(node),
            "" => Err("a shorter transform".into()),
            _ => Err("the end".into()),
        });
        node.map(Self).map_err(|expected| {
            let place = text[..text.len() - parser.0.len()].chars().count() + 1;
            Error::Invalid(format!("bad recipe: expected {expected} at character {place}"))
        })
    }
}

/// The text that is left. Its errors say what was expected there.
struct Parser<'a>(&'a str);

impl Parser<'_> {
    fn takes(&mut self, word: &str) -> bool {
        self.0 = self.0.trim_start();
        self.0.strip_prefix(word).map(|rest| self.0 = rest).is_some()
    }

    fn expect(&mut self, words: &[&str]) -> Result<(), String> {
        words.iter().try_for_each(|word| self.takes(word).then_some(()).ok_or(format!("`{word}`")))
    }

    fn number(&mut self, least: usize) -> Result<usize, String> {
        self.0 = self.0.trim_start();
        let rest = self.0.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = self.0[..self.0.len() - rest.len()].parse().ok();
        let number = number.filter(|n| (least..=MAX_LEN).contains(n));
        number.inspect(|_| self.0 = rest).ok_or(format!("a number from {least} to {MAX_LEN}"))
    }

    /// A lone 1, or a number from 2 and then any from `least`.
    fn radices(&mut self, least: usize) -> Result<Vec<usize>, String> {
        let mut radices = vec![self.number(1)?];
        while radices[0] > 1 && radices.len() < MAX_RADICES && self.takes(",") {
            radices.push(self.number(least)?);
        }
        match product(&radices) <= MAX_LEN / RING_WIDTH {
            true => Ok(radices),
            false => Err("a shorter transform".into()),
        }
    }

    fn list(&mut self, name: &str) -> Result<Vec<usize>, String> {
        self.expect(&[name, "("])?;
        let radices = self.radices(2)?;
        self.expect(&[")"]).map(|()| radices)
    }

    fn node(&mut self, depth: usize) -> Result<Node, String> {
        const NAMES: [&str; 9] =
            ["direct", "radix", "split", "matrix", "rader", "bluestein", "narrow", "walsh", "gray"];
        if depth > MAX_DEPTH {
            return Err("less nesting".into());
        }
        let name = NAMES.into_iter().find(|name| self.takes(name));
        let name = name.ok_or_else(|| format!("one of {}", NAMES.join(", ")))?;
        self.expect(&["("])?;
        let node = match name {
            "direct" => Node::Direct(self.number(1)?),
            "radix" => Node::Radix(self.radices(2)?),
            "walsh" | "gray" => Node::Walsh { gray: name == "gray", radices: self.radices(1)? },
            "split" => {
                Node::Split(self.number(2)?, self.expect(&[","]).and_then(|()| self.number(2))?)
            }
            "matrix" => {
                let columns = self.list("radix")?;
                let rows = self.expect(&[","]).and_then(|()| self.list("radix"))?;
                let first = self.expect(&[",", "panel", "="]).and_then(|()| self.number(2))?;
                let panels = [first, if self.takes("x") { self.number(2)? } else { first }];
                let stream = self.takes(",") && self.expect(&["stream"]).map(|()| true)?;
                Node::Matrix { columns, rows, panels, stream }
            }
            "rader" => Node::Rader(Box::new(self.node(depth + 1)?)),
            "narrow" => Node::Narrow(Box::new(self.node(depth + 1)?)),
            _ => Node::Bluestein(
                self.number(1)?,
                self.expect(&[","]).and_then(|()| self.list("product"))?,
            ),
        };
        self.expect(&[")"]).map(|()| node)
    }
}
