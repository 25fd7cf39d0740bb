//! The terminal's side of `--watch` and `--serve`.

use super::messages::Printer;
use super::tell;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::build::Report;
use crate::options::{self, Options};
use crate::serve::Console;
use crate::settings::Settings;

/// The console of `--watch` and `--serve`, which prints what each build has to say.
pub struct Terminal<'t> {
    pub options: &'t Options,
    pub printer: &'t Printer,
}

impl Console for Terminal<'_> {
    fn settings(&self) -> Result<(Settings, Vec<Diagnostic>)> {
        let options = Options::from_args(std::env::args_os().skip(1))?;
        let settings = options::settings(&options)?;
        let notes = options::notes(&options, &settings);
        Ok((settings, notes))
    }

    fn serving(&self, address: &str) {
        self.printer.print(
            &Diagnostic::note("serve", format!("serving on {address}")).hint("Ctrl-C stops it"),
        );
    }

    fn built(&self, outcome: &Result<Report>) {
        let told = outcome
            .as_ref()
            .map_err(Clone::clone)
            .and_then(|report| tell(self.options, self.printer, report));
        told.unwrap_or_else(|fault| self.printer.print(&fault));
    }
}
