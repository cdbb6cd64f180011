//! The libraries that radixon is raced against, behind one interface: a [`Library`] plans a
//! [`Case`] in one [`Form`], which gives a [`Runner`].

mod case;
mod fftw;
mod ipp;
mod mkl;
mod native;
mod python;
mod rust;

use anyhow::Result;

pub use case::{Case, Form, Kind, Precision};
pub use fftw::{Fftw, Patience};
pub use ipp::Ipp;
pub use mkl::Mkl;
pub use native::Aligned;
pub use python::Python;
pub use rust::RustFft;

/// Something that computes transforms.
pub trait Library {
    /// Its version, and the code that it chose for this CPU if it tells.
    fn version(&self) -> String;

    /// Plans `case`, unscaled, or gives `None` if the library has no such form of it.
    ///
    /// # Safety
    /// `slots` must be large enough for `case`. Planning may overwrite them.
    unsafe fn plan(&self, case: &Case, form: Form, slots: Slots) -> Result<Option<Runner>>;
}

/// `count` pairs of input and output arrays, each `stride` bytes after the last.
#[derive(Clone, Copy)]
pub struct Slots {
    /// The first input, which also receives the result of a run in place.
    pub input: *mut u8,
    /// The first output.
    pub output: *mut u8,
    /// A multiple of 64, so that all slots are aligned alike.
    pub stride: usize,
    /// At least 1.
    pub count: usize,
}

/// A plan, ready to be timed.
pub struct Runner {
    /// Whether a run overwrites its input.
    pub consumes: bool,
    /// What the planner chose, if it tells.
    pub recipe: Option<String>,
    /// What makes its result equal to the others', or `None` for a yardstick that does other work.
    pub factor: Option<f64>,
    /// The seconds of each run that go to an interpreter, and are not counted.
    pub overhead: f64,
    run: Box<dyn FnMut(Slots, usize)>,
}

impl Runner {
    /// Wraps `step(input, output)` in the timing loop, so that no indirect call of ours is timed.
    pub fn new(consumes: bool, mut step: impl FnMut(*mut u8, *mut u8) + 'static) -> Self {
        let run = move |slots: Slots, passes: usize| {
            for _ in 0..passes {
                for slot in 0..slots.count {
                    let offset = slot * slots.stride;
                    step(slots.input.wrapping_add(offset), slots.output.wrapping_add(offset));
                }
            }
        };
        Self { consumes, recipe: None, factor: Some(1.0), overhead: 0.0, run: Box::new(run) }
    }

    /// Runs the plan on each slot in turn, `passes` times over.
    ///
    /// # Safety
    /// `slots` must be live, and as large and as aligned as those that the plan was made with.
    pub unsafe fn run(&mut self, slots: Slots, passes: usize) {
        (self.run)(slots, passes);
    }
}
