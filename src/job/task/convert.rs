//! Copying samples from one format and precision to another.

use wide::bytemuck::cast_slice_mut;

use super::Task;
use crate::Result;
use crate::format::Encoding;
use crate::job::input::Input;
use crate::job::io::{Axis, View};
use crate::job::method::{Arithmetic, Boxes, Means, Needs, Scheme, Sweep, cheapest};
use crate::job::sweep::Runner;

pub struct Convert<A> {
    shape: Vec<usize>,
    len: usize,
    /// The size of one of the input's samples.
    stored: usize,
    numbers: A,
}

impl<A: Arithmetic> Convert<A> {
    pub fn new(numbers: A, input: &Input) -> Self {
        let file = &input.file;
        let (len, stored) = (file.elements(), file.encoding.bytes());
        Self { shape: file.shape.clone(), len, stored, numbers }
    }

    fn sweep(&self, schemes: &[Scheme]) -> Sweep {
        let [Scheme::Boxes { lines, .. }] = *schemes else { unreachable!("no other is chosen") };
        let (steps, buffer) = (self.len.div_ceil(lines), lines * size_of::<A::Sample>());
        let traffic = self.len as u64 * (self.stored + size_of::<A::Sample>()) as u64;
        Sweep { stage: "copying", steps, traffic, piece: buffer, buffer, ..Sweep::PLAIN }
    }
}

impl<A: Arithmetic> Task for Convert<A> {
    fn shape(&self) -> Vec<usize> {
        self.shape.clone()
    }

    fn encoding(&self) -> Encoding {
        self.numbers.encoding()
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
        let input = self.numbers.input(runner.files.inputs[0], view.clone());
        let output = self.numbers.output(runner.files.output, view);
        let start = |step| step * sweep.buffer / size_of::<A::Sample>();
        runner.sweep(
            &sweep,
            &mut |step, buffer, crew| input.read(start(step), cast_slice_mut(buffer), crew),
            &mut |_, _| Ok(()),
            &mut |step, buffer, crew| output.write(start(step), cast_slice_mut(buffer), crew),
        )
    }
}
