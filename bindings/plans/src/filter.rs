//! A streaming filter of any type of sample.

use radixon::{Complex, Error, Planner, Result, Sample};

use crate::Element;
use crate::element::{typed, typed_mut};

pub struct Filter {
    plan: Box<dyn Run>,
    element: Element,
}

impl Filter {
    pub fn new(planner: &Planner, element: Element, taps: &[u8], max_block: usize) -> Result<Self> {
        let plan: Box<dyn Run> = match element {
            Element::F32 => Box::new(planner.filter::<f32>(typed(taps)?, max_block)?),
            Element::F64 => Box::new(planner.filter::<f64>(typed(taps)?, max_block)?),
            Element::ComplexF32 => {
                Box::new(planner.filter::<Complex<f32>>(typed(taps)?, max_block)?)
            }
            Element::ComplexF64 => {
                Box::new(planner.filter::<Complex<f64>>(typed(taps)?, max_block)?)
            }
            Element::I64 | Element::U64 => {
                return Err(Error::Invalid("a filter needs floating-point taps".into()));
            }
        };
        Ok(Self { plan, element })
    }

    pub fn element(&self) -> Element {
        self.element
    }

    /// Filters the next block; without an `input`, in place.
    #[inline]
    pub fn process(&mut self, input: Option<&[u8]>, output: &mut [u8]) -> Result<()> {
        self.plan.process_bytes(input, output)
    }

    pub fn reset(&mut self) {
        self.plan.forget();
    }

    /// Prepares other taps, which allocates, and then does [`radixon::Filter::swap`].
    pub fn swap(&mut self, taps: &[u8], fade: usize) -> Result<Option<usize>> {
        self.plan.swap_bytes(taps, fade)
    }
}

trait Run: Send + Sync {
    fn process_bytes(&mut self, input: Option<&[u8]>, output: &mut [u8]) -> Result<()>;
    fn forget(&mut self);
    fn swap_bytes(&mut self, taps: &[u8], fade: usize) -> Result<Option<usize>>;
}

impl<S: Sample> Run for radixon::Filter<S> {
    fn process_bytes(&mut self, input: Option<&[u8]>, output: &mut [u8]) -> Result<()> {
        match input {
            Some(input) => self.process(typed(input)?, typed_mut(output)?),
            None => self.process_in_place(typed_mut(output)?),
        }
    }

    fn forget(&mut self) {
        self.reset();
    }

    fn swap_bytes(&mut self, taps: &[u8], fade: usize) -> Result<Option<usize>> {
        let response = self.layout().prepare(typed(taps)?)?;
        Ok(self.swap(&response, fade)?.map(|swap| swap.delay()))
    }
}
