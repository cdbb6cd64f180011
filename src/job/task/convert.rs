//! Copying samples from one format and precision to another.

use std::marker::PhantomData;

use wide::bytemuck::cast_slice_mut;

use super::Task;
use crate::format::Encoding;
use crate::job::io::{Axis, View};
use crate::job::method::{Boxes, Means, Needs, Scheme, Sweep, cheapest};
use crate::job::prepare::Input;
use crate::job::sweep::Runner;
use crate::{Result, Sample};

pub struct Convert<S> {
    shape: Vec<usize>,
    len: usize,
    /// The size of one of the input's samples.
    stored: usize,
    sample: PhantomData<S>,
}

impl<S: Sample> Convert<S> {
    pub fn new(input: &Input) -> Self {
        let file = input.description();
        let (len, stored) = (file.elements(), file.encoding.bytes());
        Self { shape: file.shape.clone(), len, stored, sample: PhantomData }
    }

    fn sweep(&self, schemes: &[Scheme]) -> Sweep {
        let [Scheme::Boxes { lines, .. }] = *schemes else { unreachable!("no other is chosen") };
        let (steps, buffer) = (self.len.div_ceil(lines), lines * size_of::<S>());
        let traffic = self.len as u64 * (self.stored + size_of::<S>()) as u64;
        Sweep { stage: "copying", steps, traffic, piece: buffer, buffer, ..Sweep::PLAIN }
    }
}

impl<S: Sample> Task for Convert<S> {
    fn shape(&self) -> Vec<usize> {
        self.shape.clone()
    }

    fn encoding(&self) -> Encoding {
        Encoding::of::<S>()
    }

    fn identity(&self) -> String {
        "convert".into()
    }

    fn choose(&self, means: &Means) -> Option<Vec<Scheme>> {
        let choices =
            Boxes::choices(&[self.len]).map(|lines| vec![Scheme::Boxes { lines, axes: 0 }]);
        cheapest(choices, means, |schemes| self.needs(schemes, means))
    }

    fn needs(&self, schemes: &[Scheme], means: &Means) -> Needs {
        Needs::of(&self.sweep(schemes), means)
    }

    fn run(&self, schemes: &[Scheme], runner: &mut Runner) -> Result<()> {
        let (sweep, view) = (self.sweep(schemes), View::new([Axis::whole(self.len)]));
        let input = runner.files.inputs[0].input::<S>(view.clone());
        let output = runner.files.output.output::<S>(view);
        let start = |step| step * sweep.buffer / size_of::<S>();
        runner.sweep(
            &sweep,
            &mut |step, buffer, crew| input.read(start(step), cast_slice_mut(buffer), crew),
            &mut |_, _| Ok(()),
            &mut |step, buffer, crew| output.write(start(step), cast_slice_mut(buffer), crew),
        )
    }
}
