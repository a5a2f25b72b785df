//! How the program ends on a signal. One that was ignored at the start, as under `nohup`, stays ignored.

use crate::failure::{Code, say};
use crate::staging::remove_temporary_files;
use std::sync::Once;

/// Makes a signal that ends the program leave no temporary file behind.
pub fn clean_up_on_signal() {
    static STARTED: Once = Once::new();
    // Without a thread to watch for it, the signal still ends the program.
    #[cfg(unix)]
    STARTED.call_once(|| drop(unix::watch()));
    #[cfg(windows)]
    STARTED.call_once(|| drop(ctrlc::set_handler(|| interrupt())));
}

/// Makes a write beyond `ulimit -f` fail like any other. By default it kills the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    drop(signal_hook::flag::register(libc::SIGXFSZ, std::sync::Arc::default()));
}

fn interrupt() -> ! {
    let _lock = remove_temporary_files();
    say("\ninterrupted");
    std::process::exit(Code::Interrupted as i32)
}

#[cfg(unix)]
mod unix {
    use super::{interrupt, remove_temporary_files};
    use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, c_int};
    use signal_hook::iterator::Signals;

    /// These end the program with its own exit code.
    const REQUESTS_TO_STOP: [c_int; 3] = [SIGINT, SIGTERM, SIGHUP];
    /// These kill it, as they would any program.
    const FATAL: [c_int; 5] = [SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];

    pub fn watch() -> std::io::Result<()> {
        let mut signals = Signals::new::<_, c_int>([])?;
        let handle = signals.handle();
        // The thread comes first, since a signal that is caught with no thread to act on it is lost.
        std::thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                if REQUESTS_TO_STOP.contains(&signal) {
                    interrupt();
                }
                let _lock = remove_temporary_files();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        })?;
        let all = REQUESTS_TO_STOP.into_iter().chain(FATAL);
        all.filter(|&signal| has_default_action(signal))
            .try_for_each(|signal| handle.add_signal(signal))
    }

    #[expect(unsafe_code, reason = "only `sigaction` tells whether a signal is ignored")]
    fn has_default_action(signal: c_int) -> bool {
        // SAFETY: All zeros are a valid `sigaction`. Without a new action, the call only writes the
        // present one to `action`.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action) == 0
                && action.sa_sigaction == libc::SIG_DFL
        }
    }
}
