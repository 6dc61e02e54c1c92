//! Putting off a signal to end, until a child process and its files are gone.

use std::ffi::c_int;
use std::process::{Child, ExitStatus};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{io, thread};

use signal_hook::consts::{SIGINT, SIGTERM};

/// Holds the number of the signal that has come, or 0. The default catches none.
#[derive(Default)]
pub struct Signals(Arc<AtomicUsize>);

impl Signals {
    /// From now on, a signal to end is only noted.
    pub fn catch() -> io::Result<Self> {
        let noted = Arc::new(AtomicUsize::new(0));
        for signal in [SIGINT, SIGTERM].into_iter().chain(other_fatal_signals()) {
            signal_hook::flag::register_usize(signal, noted.clone(), signal as usize)?;
        }
        Ok(Signals(noted))
    }

    /// Waits for `child`, and kills it if a signal comes.
    pub fn wait_for(&self, mut child: Child) -> io::Result<ExitStatus> {
        let started = Instant::now();
        while !self.has_come() {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            // This adds at most a hundredth to the time.
            thread::sleep((started.elapsed() / 100).min(Duration::from_millis(20)));
        }
        child.kill()?;
        child.wait()
    }

    /// Ends this process by the signal, if one has come.
    pub fn obey(self) -> io::Result<()> {
        self.noted().map_or(Ok(()), signal_hook::low_level::emulate_default_handler)
    }

    /// Whether a signal has come.
    pub fn has_come(&self) -> bool {
        self.noted().is_some()
    }

    fn noted(&self) -> Option<c_int> {
        Some(self.0.load(Ordering::Relaxed) as c_int).filter(|&signal| signal != 0)
    }
}

/// The further signals that would end this process. One that it was told to ignore, as by `nohup`,
/// is left alone, so that a child inherits that.
#[cfg(unix)]
fn other_fatal_signals() -> impl Iterator<Item = c_int> {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGALRM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2};

    let ignored = std::fs::read_to_string("/proc/self/status").ok().and_then(|status| {
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        u128::from_str_radix(mask.trim(), 16).ok()
    });
    let is_fatal = move |signal: &c_int| match ignored {
        Some(mask) => mask & 1 << (signal - 1) == 0,
        // Only Linux tells without unsafe code. `nohup` never leaves errors on the terminal.
        None => *signal != SIGHUP || io::stderr().is_terminal(),
    };
    [SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2].into_iter().filter(is_fatal)
}

#[cfg(not(unix))]
fn other_fatal_signals() -> impl Iterator<Item = c_int> {
    std::iter::empty()
}
