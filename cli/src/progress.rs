//! The progress bar of work that takes more than a second.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::console;
use crate::options::Global;

/// Templates for work that is counted in bytes, and in steps of unequal length.
pub const BYTES: &str = "{msg} {wide_bar} {percent:>3}%  {binary_bytes_per_sec}  {eta} left";
const ENDLESS: &str = "{msg} {binary_bytes}  {binary_bytes_per_sec}";
pub const STEPS: &str = "{msg:22} {wide_bar} {percent:>3}%  {eta} left";

/// Runs `work`, and meanwhile shows `bar`, which starts hidden, if there is a terminal for it.
pub fn show<R>(bar: &ProgressBar, template: &str, global: &Global, work: impl FnOnce() -> R) -> R {
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel();
        if !global.quiet && !console::is_mute() && io::stderr().is_terminal() {
            // The work can do without a bar if there is no thread for it.
            let _ = thread::Builder::new().spawn_scoped(scope, move || draw(bar, template, &ended));
        }
        work()
    })
}

/// Shows `bar` from the work's first second until the sender of `ended` is dropped.
fn draw(bar: &ProgressBar, template: &str, ended: &Receiver<()>) {
    let lasts = |millis| {
        ended.recv_timeout(Duration::from_millis(millis)) == Err(RecvTimeoutError::Timeout)
    };
    if lasts(1000) {
        // A pipe does not tell its length.
        let template = if bar.length() == Some(0) { ENDLESS } else { template };
        bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
        bar.set_draw_target(ProgressDrawTarget::stderr());
        bar.tick();
        while lasts(200) {
            bar.tick();
        }
        bar.finish_and_clear();
    }
}
