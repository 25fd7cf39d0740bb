//! A progress bar that appears only on a terminal, and only once a run has proved long.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(500);

/// The progress bar of a run.
pub struct Progress {
    bar: ProgressBar,
    /// When the run began, or `None` if the bar must never show.
    start: Option<Instant>,
}

impl Progress {
    /// A bar that appears only if it is `wanted`, and the run takes long enough.
    pub fn new(wanted: bool) -> Self {
        let style = ProgressStyle::with_template("{msg:>9} [{bar:30}] {pos}/{len}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        Self { bar: ProgressBar::hidden().with_style(style), start: wanted.then(Instant::now) }
    }

    /// Starts a stage of so many steps.
    pub fn begin(&self, stage: &'static str, steps: usize) {
        self.bar.set_message(stage);
        self.bar.set_position(0);
        self.bar.set_length(steps as u64);
    }

    /// Counts one step of the current stage as done.
    pub fn step(&self) {
        if self.bar.is_hidden() && self.start.is_some_and(|start| start.elapsed() > PATIENCE) {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(1);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
