//! LaTeX formulas as MathML, rendered by KaTeX while the site is built.

mod macros;
mod mathml;

use std::sync::LazyLock;

use katex::{KatexContext, OutputFormat, Settings, StrictMode, StrictSetting};

use crate::base::diagnostic::{Diagnostic, NESTING_LIMIT, Result};
use crate::base::text_file::TextFile;
use macros::{Macros, Token, tokens};

/// KaTeX recurses once for each command that takes the next as its argument.
const MOST_COMMANDS: usize = 1000;
/// The commands that are refused. They would define macros behind the back of our bounded
/// expansion, print to the terminal, or name KaTeX's internal commands.
const REFUSED: [&str; 10] = [
    "\\edef",
    "\\xdef",
    "\\let",
    "\\futurelet",
    "\\global",
    "\\long",
    "\\message",
    "\\errmessage",
    "\\show",
    "\\@",
];

/// Started at the first formula.
static ENGINE: LazyLock<KatexContext> = LazyLock::new(KatexContext::default);

/// Renders formulas.
pub struct Math {
    macros: Macros,
}

impl Math {
    /// A renderer with the macros of a file, if one is given.
    pub fn new(file: Option<&TextFile>) -> Result<Math> {
        let read = |file: &TextFile| {
            Macros::read(&file.text).map_err(|(at, reason)| {
                let fault =
                    Diagnostic::error("macros", reason).in_file(&file.path).at_byte(&file.text, at);
                Box::new(fault.hint("write definitions such as `\\newcommand{\\abs}[1]{|#1|}`"))
            })
        };
        let macros = file.map(read).transpose()?.unwrap_or_default().with_latex_extras();
        Ok(Math { macros })
    }

    /// Renders a formula as MathML. The error is the reason, for a warning.
    pub fn render(&self, tex: &str, display: bool) -> Result<String, String> {
        let expanded = self.macros.expand(tex)?;
        check_size(&expanded)?;
        check_columns(&expanded)?;
        let settings = Settings::builder()
            .display_mode(display)
            .output(OutputFormat::Mathml)
            .strict(StrictSetting::Mode(StrictMode::Ignore))
            .max_size(50.0)
            .build();
        let rendered = katex::render_to_string(&ENGINE, &expanded, &settings)
            .map_err(|error| error.kind.to_string())?;
        Ok(mathml::for_browsers(&rendered, tex, display))
    }
}

fn check_size(tex: &str) -> Result<(), String> {
    let (mut depth, mut commands) = (0_usize, 0);
    for Token { text, .. } in tokens(tex) {
        match text {
            "{" | "\\left" | "\\begin" | "\\bgroup" | "\\begingroup" => depth += 1,
            "}" | "\\right" | "\\end" | "\\egroup" | "\\endgroup" => {
                depth = depth.saturating_sub(1)
            }
            _ if REFUSED.contains(&text) => {
                return Err(format!("`{text}` is not supported"));
            }
            _ => {}
        }
        commands += usize::from(text.starts_with('\\'));
        if depth > NESTING_LIMIT {
            return Err(format!("it is nested deeper than {NESTING_LIMIT}"));
        } else if commands > MOST_COMMANDS {
            return Err(format!("it has more than {MOST_COMMANDS} commands"));
        }
    }
    Ok(())
}

/// Refuses a formula with too many columns. KaTeX sets aside memory for every column that `alignat`
/// asks for.
fn check_columns(tex: &str) -> Result<(), String> {
    let tex: String = tex.split_whitespace().collect();
    let names = tex.split("\\begin{").skip(1).filter_map(|rest| rest.split_once('}'));
    let mut counted = names.filter(|(name, _)| name.trim_end_matches('*').ends_with("at"));
    let is_modest = |(_, rest): (&str, &str)| {
        matches!(
            rest.as_bytes(),
            [b'{', _, b'}', ..] | [b'{', b'0'..=b'9', _, b'}', ..] | [b'0'..=b'9', ..]
        )
    };
    if counted.all(is_modest) {
        Ok(())
    } else {
        Err("it has more than 99 pairs of columns".to_owned())
    }
}
