//! Prints a run's messages for a person, a program or GitHub Actions.

use std::io::Write;

use anstyle::{AnsiColor, Style};
use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, Severity, counted};
use crate::build::Report;
use crate::options::MessageFormat;

/// How many warnings of one kind a person is shown.
const SHOWN_OF_A_KIND: usize = 5;

/// Prints messages in one format.
#[derive(Default)]
pub struct Printer {
    pub format: MessageFormat,
    pub verbose: bool,
}

/// Prints a line to the standard error. With a closed pipe there is nobody to tell, and the run's
/// result stands.
fn say(line: std::fmt::Arguments) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

impl Printer {
    /// Prints one message.
    pub fn print(&self, diagnostic: &Diagnostic) {
        match self.format {
            MessageFormat::Human => say(format_args!("{}", for_a_person(diagnostic))),
            MessageFormat::Json => say(format_args!("{}", serde_json::json!(diagnostic))),
            MessageFormat::Github => say(format_args!("{}", for_github(diagnostic))),
        }
    }

    /// Prints a run's messages. A person is shown every error, but only the first few others of
    /// each kind.
    pub fn print_all<'a>(&self, diagnostics: impl Iterator<Item = &'a Diagnostic>) {
        let sums_up = self.format == MessageFormat::Human && !self.verbose;
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for diagnostic in diagnostics {
            let count = counts.entry(diagnostic.code).or_default();
            *count += usize::from(diagnostic.severity != Severity::Error);
            if !sums_up || *count <= SHOWN_OF_A_KIND || diagnostic.severity == Severity::Error {
                self.print(diagnostic);
            }
        }
        let mut many: Vec<_> =
            counts.into_iter().filter(|&(_, count)| sums_up && count > SHOWN_OF_A_KIND).collect();
        many.sort_unstable();
        for (code, count) in many {
            let message = format!(
                "{} of the kind `{code}`",
                counted(count - SHOWN_OF_A_KIND, "more warning")
            );
            self.print(&Diagnostic::note(code, message).hint("`--verbose` lists them all"));
        }
    }

    /// Prints the line that says what was written.
    pub fn closing_line(&self, report: &Report, warnings: usize) {
        let Some(output) = report.output.as_ref().filter(|_| self.format != MessageFormat::Json)
        else {
            return;
        };
        let with = if warnings > 0 {
            format!(", with {}", counted(warnings, "warning"))
        } else {
            String::new()
        };
        let guides = match report.guides {
            0 => String::new(),
            count => format!(" and {}", counted(count, "guide")),
        };
        say(format_args!(
            "documented {}{guides} in {}{with}",
            counted(report.pages, "module"),
            printable(&output.to_string_lossy())
        ));
    }
}

/// A text as it is safe to print. A file's name or content must not drive the terminal, nor forge a
/// line of the log. GitHub takes a line that starts with `::` for a command, and one that holds
/// `##[` too.
fn printable(text: &str) -> String {
    let line: String = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    let line = line.replace("##[", "## [");
    if line.trim_start().starts_with("::") { line.replacen("::", ": :", 1) } else { line }
}

fn for_a_person(diagnostic: &Diagnostic) -> String {
    let bold = Style::new().bold();
    let colour = match diagnostic.severity {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Note => AnsiColor::Cyan,
    };
    let colour = bold.fg_color(Some(colour.into()));
    let (location, message) = (printable(&diagnostic.location()), printable(&diagnostic.message));
    let hint = diagnostic
        .hint
        .as_deref()
        .map(|hint| format!("\n  hint: {}", printable(hint)))
        .unwrap_or_default();
    format!("{bold}{location}{bold:#}{colour}{}{colour:#}: {message}{hint}", diagnostic.severity)
}

fn for_github(diagnostic: &Diagnostic) -> String {
    let data = |text: &str| {
        let line = text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        line.replace(char::is_control, " ")
    };
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let level = match diagnostic.severity {
        Severity::Note => "notice".to_owned(),
        severity => severity.to_string(),
    };
    let file = diagnostic
        .file
        .as_ref()
        .map(|file| file.strip_prefix(".").unwrap_or(file).to_string_lossy());
    let properties = [
        file.map(|file| format!("file={}", property(&file))),
        diagnostic.line.map(|line| format!("line={line}")),
        diagnostic.column.map(|column| format!("col={column}")),
        Some(format!("title={}", diagnostic.code)),
    ];
    let properties: Vec<String> = properties.into_iter().flatten().collect();
    let hint = diagnostic.hint.as_deref().map(|hint| format!("\nhint: {hint}")).unwrap_or_default();
    format!("::{level} {}::{}", properties.join(","), data(&(diagnostic.message.clone() + &hint)))
}
