use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::Instant;

use layout_core::{MAX_LANES, Options, StopHandle};
use layout_formats::Decimal;

use crate::failure::Failure;
use crate::flags::{Effort, SearchFlags};
use crate::input::Input;
use crate::signals;

/// One run of the command: when it began, what it has read, and whether it was interrupted.
#[derive(Debug)]
pub struct Session {
    started: Instant,
    inputs: Vec<PathBuf>,
    interrupt: StopHandle,
    catching: Once,
}

impl Session {
    pub fn start() -> Self {
        Self {
            started: Instant::now(),
            inputs: Vec::new(),
            interrupt: StopHandle::new(),
            catching: Once::new(),
        }
    }

    /// Reads a file, which no output may then replace.
    pub fn open(&mut self, path: &Path) -> Result<Input, Failure> {
        self.inputs.extend(path.canonicalize());
        Input::open(path)
    }

    pub fn has_read(&self, canonical: &Path) -> bool {
        self.inputs.iter().any(|input| input == canonical)
    }

    pub fn was_interrupted(&self) -> bool {
        self.interrupt.is_stopped()
    }

    /// From here on a request to stop ends the search, and only a second one ends the process.
    pub fn catch_interrupts(&self) {
        self.catching.call_once(|| signals::catch(self.interrupt.clone()));
    }

    /// The options of a search whose objective counts whole things.
    pub fn options<S>(&self, flags: &SearchFlags) -> Result<Options<S>, Failure> {
        self.options_in(flags, |target| target.to_integer()?.try_into().ok())
    }

    /// The options of a search, whose `--target` goes through `measure`. Sets up the threads and
    /// Ctrl-C for it too.
    pub fn options_in<S, V: Copy>(
        &self,
        flags: &SearchFlags,
        measure: impl FnOnce(Decimal) -> Option<V>,
    ) -> Result<Options<S, V>, Failure> {
        let mut options =
            Options::default().with_seed(flags.seed).with_stop_handle(self.interrupt.clone());
        if let Some(limit) = flags.time_limit {
            // A deadline, so that two searches under the same options share the time.
            options = match self.started.checked_add(limit) {
                Some(deadline) => options.with_deadline(deadline),
                None => options.with_time_limit(limit),
            };
        }
        if let Some(lanes) = flags.lanes {
            options = options.with_lanes(lanes.into());
        }
        if let Some(work) = flags.work {
            options = options.with_work(work);
        }
        if let Some(effort) = flags.effort {
            options = options.with_effort(match effort {
                Effort::Quick => layout_core::Effort::Quick,
                Effort::Default => layout_core::Effort::Default,
                Effort::Thorough => layout_core::Effort::Thorough,
            });
        }
        if let Some(mebibytes) = flags.memory {
            options = options.with_memory_cap(mebibytes.saturating_mul(1 << 20));
        }
        if let Some(target) = flags.target {
            let unfit =
                || Failure::refused(format_args!("--target {target} is no value of the objective"));
            options = options.with_target(measure(target).ok_or_else(unfit)?);
        }
        if let Some(threads) = flags.threads {
            let pool = rayon::ThreadPoolBuilder::new();
            pool.num_threads(usize::from(threads.get()).min(MAX_LANES))
                .build_global()
                .map_err(|error| Failure::refused(format_args!("--threads {threads}: {error}")))?;
        }
        self.catch_interrupts();
        Ok(options)
    }
}
