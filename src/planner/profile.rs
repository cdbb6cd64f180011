//! Tuning profiles: the recipes that were fastest on one CPU, as text.

use std::collections::BTreeMap;
use std::fmt;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use crate::{Backend, Cpu, Error, Float, Planner, Recipe, Result, WalshOrder};

/// The first line of a profile is this and the version of its format.
const TITLE: &str = "radixon profile";
const VERSION: u32 = 1;
/// No file longer than this is read: room for some 50,000 recipes.
const MAX_BYTES: u64 = 4 << 20;

const BUILT_IN: &[&str] = &[include_str!("../../tuning/amd-epyc-25-17.profile")];

/// What a recipe is for.
#[derive(Clone, Copy)]
pub(super) enum Problem {
    Fft,
    Walsh(WalshOrder),
}

/// The back end's name, the bits of the precision, the problem's name, and the length.
type Key = (String, usize, String, usize);

/// The fastest recipes for some lengths on one model of CPU.
///
/// It prints and parses as lines of text, and the last is `end`, so that a cut file is noticed:
///
/// ```text
/// radixon profile 1
/// cpu AMD EPYC (family 25, model 17)
/// avx512 f32 fft 1024 radix(16,8,8)
/// avx512 f32 walsh-paley 1024 walsh(4,256)
/// end
/// ```
///
/// Blank lines and those that start with `#` are skipped.
///
/// ```
/// use radixon::{Planner, Profile};
///
/// let mut profile = Profile::new();
/// let recipe = profile.tune::<f32>(&Planner::new(), 480)?;
/// let planner = Planner::new().with_profile(profile.to_string().parse()?);
/// assert_eq!(planner.fft::<f32>(480)?.recipe(), &recipe);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    cpu: String,
    recipes: BTreeMap<Key, Recipe>,
}

fn key<T: Float>(backend: Backend, problem: Problem, len: usize) -> Key {
    let problem = match problem {
        Problem::Fft => "fft".into(),
        Problem::Walsh(order) => format!("walsh-{order}"),
    };
    (backend.to_string(), 8 * size_of::<T>(), problem, len)
}

impl Profile {
    /// An empty profile for this CPU. A planner that has it relies on the cost model alone.
    pub fn new() -> Self {
        Self { cpu: Cpu::detect().name().to_owned(), recipes: BTreeMap::new() }
    }

    /// Reads a profile from a file. One that is damaged, or is for another CPU, is an error.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        read.map_err(|error| Error::Io { path: path.into(), action: "read", error })?;
        let cause = match String::from_utf8_lossy(&bytes).parse::<Self>() {
            _ if bytes.len() as u64 > MAX_BYTES => {
                format!("a profile has at most {MAX_BYTES} bytes")
            }
            Ok(profile) if profile.is_for_this_cpu() => return Ok(profile),
            Ok(profile) => format!(
                "the profile is for {:?}, but this CPU is {:?}",
                profile.cpu,
                Cpu::detect().name()
            ),
            Err(error) => error.to_string(),
        };
        Err(Error::File { path: path.into(), cause })
    }

    /// The [name](Cpu::name) of the CPU that it was measured on.
    pub fn cpu(&self) -> &str {
        &self.cpu
    }

    /// Times the candidates for a complex FFT, within the planner's
    /// [time budget](Planner::with_time_budget) and on its back end, and records the fastest.
    pub fn tune<T: Float>(&mut self, planner: &Planner, len: usize) -> Result<Recipe> {
        self.tune_problem::<T>(planner, Problem::Fft, len)
    }

    /// As [`tune`](Self::tune), for a Walsh transform: the plain network against the Gray one.
    pub fn tune_walsh<T: Float>(
        &mut self,
        planner: &Planner,
        len: usize,
        order: WalshOrder,
    ) -> Result<Recipe> {
        self.tune_problem::<T>(planner, Problem::Walsh(order), len)
    }

    pub(super) fn tune_problem<T: Float>(
        &mut self,
        planner: &Planner,
        problem: Problem,
        len: usize,
    ) -> Result<Recipe> {
        if !self.is_for_this_cpu() {
            return Err(Error::Invalid(format!(
                "cannot add to a profile for another CPU, {:?}",
                self.cpu
            )));
        }
        let recipe = super::tuner::fastest::<T>(planner, problem, len)?;
        self.insert::<T>(planner.backend()?, problem, recipe.clone());
        Ok(recipe)
    }

    pub(super) fn is_for_this_cpu(&self) -> bool {
        self.cpu == Cpu::detect().name()
    }

    pub(super) fn get<T: Float>(
        &self,
        backend: Backend,
        problem: Problem,
        len: usize,
    ) -> Option<&Recipe> {
        self.recipes.get(&key::<T>(backend, problem, len))
    }

    pub(super) fn insert<T: Float>(&mut self, backend: Backend, problem: Problem, recipe: Recipe) {
        self.recipes.insert(key::<T>(backend, problem, recipe.len()), recipe);
    }

    /// The library's own profile for this CPU, or an empty one.
    pub(super) fn built_in() -> Arc<Self> {
        static PROFILE: OnceLock<Arc<Profile>> = OnceLock::new();
        let find = || {
            let line = format!("cpu {}", Cpu::detect().name());
            let text = BUILT_IN.iter().find(|text| text.lines().any(|own| own == line));
            Arc::new(text.and_then(|text| text.parse().ok()).unwrap_or_default())
        };
        PROFILE.get_or_init(find).clone()
    }
}

impl Default for Profile {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{TITLE} {VERSION}\ncpu {}", self.cpu)?;
        for ((backend, bits, problem, len), recipe) in &self.recipes {
            writeln!(f, "{backend} f{bits} {problem} {len} {recipe}")?;
        }
        writeln!(f, "end")
    }
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
        let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
        let mut after = |word: &str| Some(lines.next()?.1.strip_prefix(word)?.trim());
        let refuse = |cause: String| Err(Error::Invalid(cause));
        match after(TITLE).and_then(|version| version.parse::<u32>().ok()) {
            Some(VERSION) => {}
            Some(version) => {
                return refuse(format!(
                    "the profile has version {version}, but this release reads only {VERSION}"
                ));
            }
            None => {
                return refuse(format!(
                    "not a tuning profile: it does not start with `{TITLE}` and a version"
                ));
            }
        }
        let Some(cpu) = after("cpu ") else {
            return refuse("the profile does not name its CPU".into());
        };
        let mut profile = Self { cpu: cpu.to_owned(), recipes: BTreeMap::new() };
        while let Some((number, line)) = lines.next() {
            let cause = match entry(line) {
                _ if line == "end" && lines.next().is_none() => return Ok(profile),
                Ok((key, recipe)) => {
                    profile.recipes.insert(key, recipe);
                    continue;
                }
                Err(cause) => cause,
            };
            return refuse(format!("line {number} of the profile is damaged: {cause}"));
        }
        refuse("the profile is cut short: its last line is not `end`".into())
    }
}

fn entry(line: &str) -> Result<(Key, Recipe)> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let [backend, precision @ ("f32" | "f64"), problem, len, ref recipe @ ..] = words[..] else {
        return Err(Error::Invalid(
            "expected a back end, f32 or f64, a transform, a length and a recipe".into(),
        ));
    };
    let problem = match problem.strip_prefix("walsh-") {
        Some(order) => Problem::Walsh(order.parse()?),
        None if problem == "fft" => Problem::Fft,
        None => return Err(Error::Invalid("expected `fft`, or `walsh-` and an order".into())),
    };
    let (backend, recipe): (Backend, Recipe) = (backend.parse()?, recipe.join(" ").parse()?);
    if len.parse() != Ok(recipe.len()) {
        return Err(Error::Invalid(format!("its recipe is for the length {}", recipe.len())));
    }
    let key = if precision == "f32" { key::<f32> } else { key::<f64> };
    Ok((key(backend, problem, recipe.len()), recipe))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_profiles_parse_and_print_as_they_are() {
        for text in BUILT_IN {
            assert_eq!(text.parse::<Profile>().unwrap().to_string(), text.replace('\r', ""));
        }
    }
}
