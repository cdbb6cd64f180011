//! Signals that would end the process before a job had tidied up.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// The signal that asked the job to stop, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on the first Ctrl-C or SIGTERM is only noted, and a second Ctrl-C ends the process.
pub fn watch() {
    // Where a handler cannot be set the signal acts as usual, and the output is safe even so.
    let pressed = Arc::new(AtomicBool::new(false));
    let _ = flag::register_conditional_default(SIGINT, pressed.clone());
    let _ = flag::register(SIGINT, pressed);
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register_usize(signal, RECEIVED.clone(), signal as usize);
    }
    // With any handler, a write past the limit on file size is an error like a full disk.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// Makes a signal end the process after two seconds at most: a job that waits for a pipe would not
/// come to ask about it.
pub fn insist() {
    let _ = thread::Builder::new().spawn(|| {
        while !received() {
            thread::sleep(Duration::from_millis(200));
        }
        thread::sleep(Duration::from_secs(2));
        pass_on();
    });
}

pub fn received() -> bool {
    RECEIVED.load(Ordering::Relaxed) != 0
}

/// Ends the process by the signal that was noted, if any, so that a shell's loop stops too.
pub fn pass_on() {
    if received() {
        let _ = low_level::emulate_default_handler(RECEIVED.load(Ordering::Relaxed) as i32);
    }
}
