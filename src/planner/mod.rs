//! The planner: it chooses recipes, and shares the tables of live plans.

mod cost;
mod factors;
#[cfg(feature = "files")]
pub(crate) mod footprint;
mod profile;
mod propose;
mod tuner;
mod walsh;

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;

pub(crate) use cost::Model;
pub(crate) use factors::{product_of, products_from};
use profile::Problem;
pub use profile::Profile;
pub use propose::Candidate;
pub(crate) use propose::sweep;
pub use tuner::Effort;
pub(crate) use walsh::checked_power_of_two;

use crate::kernel::{Kernels, RowKernels, allocation_error};
use crate::sample::sealed::Vectorised;
use crate::simd::Token;
use crate::strategy::{Rows, Walsh, Workers};
use crate::{Backend, Complex, Cpu, Error, Float, Method, Recipe, Result};

/// More threads than this would only take memory.
const MAX_THREADS: usize = 1024;

/// The tables of live plans, by their type, back end and description.
type Tables = HashMap<(TypeId, Token, String), Weak<dyn Any + Send + Sync>>;

/// Makes plans. It is cheap to make and to clone; clones share their threads and tables.
///
/// ```
/// use radixon::{Complex, Planner};
///
/// let mut fft = Planner::new().fft::<f64>(4)?;
/// let mut data = [1.0, 2.0, 3.0, 4.0].map(Complex::from);
/// fft.forward(&mut data)?;
/// assert_eq!(data[1], Complex::new(-2.0, 2.0));
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone)]
pub struct Planner {
    /// A back end that cannot be had is reported by planning, with this message.
    token: Result<Token, String>,
    pub(crate) workers: Workers,
    pub(crate) method: Method,
    effort: Effort,
    budget: Duration,
    profile: Arc<Profile>,
    /// What [`Effort::Measure`] has found so far.
    measured: Arc<Mutex<Profile>>,
    tables: Arc<Mutex<Tables>>,
}

impl Planner {
    /// A planner for this CPU's best back end, or the one that `RADIXON_BACKEND` names, on one
    /// thread. It does no I/O and times nothing.
    pub fn new() -> Self {
        Self {
            token: Token::from_environment().map_err(|error| error.to_string()),
            workers: Workers::new(1),
            method: Method::Auto,
            effort: Effort::Estimate,
            budget: Duration::from_millis(500),
            profile: Profile::built_in(),
            measured: Arc::default(),
            tables: Arc::default(),
        }
    }

    /// Lets plans use up to this many threads, the caller's among them; 0 means one per core.
    /// They start when a plan first needs them. Without the `threads` feature there is only one.
    ///
    /// All plans of a planner share those threads, so one may wait for another. Inside a rayon task,
    /// a plan that waits may run other tasks, as `rayon::join` does: hold no lock across it.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        let threads = if threads == 0 { Cpu::detect().cores() } else { threads };
        Self { workers: Workers::new(threads.min(MAX_THREADS)), ..self }
    }

    /// Sets whether recipes are estimated or timed.
    #[must_use]
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Sets how long [`Effort::Measure`] may time one length; the default is half a second. A few
    /// runs of the transform are needed in any case.
    #[must_use]
    pub fn with_time_budget(self, budget: Duration) -> Self {
        Self { budget, ..self }
    }

    /// Takes recipes from this profile instead of the built-in one, unless it is for another CPU.
    /// The cost model decides where it has none that the back end can run.
    #[must_use]
    pub fn with_profile(self, profile: Profile) -> Self {
        if profile.is_for_this_cpu() { Self { profile: Arc::new(profile), ..self } } else { self }
    }

    /// This planner, held to `recipes` for their lengths, and to the cost model for others.
    #[cfg(feature = "files")]
    pub(crate) fn pinned<T: Float>(&self, recipes: Vec<Recipe>) -> Result<Self> {
        let (mut profile, backend) = (Profile::new(), self.backend()?);
        recipes.into_iter().for_each(|recipe| profile.insert::<T>(backend, Problem::Fft, recipe));
        Ok(Self { profile: Arc::new(profile), effort: Effort::Estimate, ..self.clone() })
    }

    /// Selects a back end. If the CPU lacks it, planning fails.
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { token: Token::new(backend).map_err(|error| error.to_string()), ..self }
    }

    /// Selects the method of convolution plans.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The back end that plans will use.
    pub fn backend(&self) -> Result<Backend> {
        Ok(self.token()?.backend())
    }

    /// How many threads a plan may use.
    pub fn threads(&self) -> usize {
        self.workers.threads()
    }

    /// The recipes for a complex FFT, from every strategy that applies, cheapest first.
    pub fn candidates<T: Float>(&self, len: usize) -> Result<Vec<Candidate>> {
        Ok(propose::candidates(self.kernels::<T>()?, checked_len::<T>(len)?, true))
    }

    pub(crate) fn token(&self) -> Result<Token> {
        self.token.clone().map_err(Error::Backend)
    }

    pub(crate) fn kernels<T: Float>(&self) -> Result<&'static Kernels<T>> {
        self.token().map(T::kernels)
    }

    pub(crate) fn row_kernels<E: Vectorised>(&self) -> Result<&'static RowKernels<E>> {
        self.token().map(E::row_kernels)
    }

    /// The recipe that [`fft`](Self::fft) would use. Unless it measures, this makes no tables.
    pub fn recipe<T: Float>(&self, len: usize) -> Result<Recipe> {
        self.choose::<T>(Problem::Fft, len)
    }

    fn choose<T: Float>(&self, problem: Problem, len: usize) -> Result<Recipe> {
        if self.effort == Effort::Estimate {
            return self.estimate::<T>(problem, len);
        }
        // The lock also keeps two threads from spoiling each other's timings.
        let mut measured = self.measured.lock().unwrap_or_else(PoisonError::into_inner);
        let known = measured.get::<T>(self.backend()?, problem, len).cloned();
        known.map_or_else(|| measured.tune_problem::<T>(self, problem, len), Ok)
    }

    fn estimate<T: Float>(&self, problem: Problem, len: usize) -> Result<Recipe> {
        let (kernels, len) = (self.kernels::<T>()?, checked_len::<T>(len)?);
        let known = self.profile.get::<T>(self.backend()?, problem, len);
        Ok(match (problem, known) {
            (Problem::Fft, Some(recipe)) if recipe.0.check(kernels).is_ok() => recipe.clone(),
            (Problem::Fft, _) => propose::candidates(kernels, len, false).swap_remove(0).recipe,
            (Problem::Walsh(order), Some(recipe))
                if Walsh::<T>::new(self.row_kernels()?, recipe, order).is_ok() =>
            {
                recipe.clone()
            }
            (Problem::Walsh(order), _) => {
                self.walsh_candidates::<T>(len, order)?.swap_remove(0).recipe
            }
        })
    }

    pub(crate) fn rows<T: Float>(&self, len: usize) -> Result<Arc<Rows<T>>> {
        self.rows_from_recipe(&self.recipe::<T>(len)?)
    }

    pub(crate) fn rows_from_recipe<T: Float>(&self, recipe: &Recipe) -> Result<Arc<Rows<T>>> {
        self.shared(recipe.to_string(), || Rows::new(recipe, self.kernels()?))
    }

    /// The tables that a live plan has under this description, or else new ones.
    pub(crate) fn shared<V: Any + Send + Sync>(
        &self,
        description: String,
        make: impl FnOnce() -> Result<V>,
    ) -> Result<Arc<V>> {
        let key = (TypeId::of::<V>(), self.token()?, description);
        let lock = || self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let live = lock().get(&key).and_then(Weak::upgrade);
        if let Some(tables) = live.and_then(|tables| tables.downcast().ok()) {
            return Ok(tables);
        }
        let (made, mut tables) = (Arc::new(make()?), lock());
        if tables.len() == tables.capacity() {
            tables.retain(|_, tables| tables.strong_count() > 0);
        }
        tables.insert(key, Arc::downgrade(&made) as _);
        Ok(made)
    }
}

/// A stable sort for the planner's short lists. That of `std` is 20 KiB of code for each use.
pub(crate) fn sort_by_cost<E>(items: &mut [E], cost: impl Fn(&E) -> f64) {
    for end in 1..items.len() {
        let own = cost(&items[end]);
        let place = items[..end].partition_point(|item| cost(item) <= own);
        (place..end).rev().for_each(|at| items.swap(at, at + 1));
    }
}

/// Refuses a length of 0, and one that no memory could hold.
pub(crate) fn checked_len<T: Float>(len: usize) -> Result<usize> {
    match len {
        0 => Err(Error::Invalid("a length must be at least 1, not 0".into())),
        _ if len > Recipe::MAX_LEN / 16 => Err(allocation_error::<Complex<T>>(len)),
        _ => Ok(len),
    }
}

/// The number of elements of an array, under the rules of [`checked_len`].
pub(crate) fn checked_shape<T: Float>(shape: &[usize]) -> Result<usize> {
    if shape.contains(&0) {
        return Err(Error::Invalid(format!("the shape {shape:?} has an axis of length 0")));
    }
    checked_len::<T>(shape.iter().fold(1, |len, &axis| len.saturating_mul(axis)))
}

impl Default for Planner {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Planner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut planner = f.debug_struct("Planner");
        planner
            .field("backend", &self.backend())
            .field("threads", &self.threads())
            .finish_non_exhaustive()
    }
}
