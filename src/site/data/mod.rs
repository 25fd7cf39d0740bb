//! The data that the scripts load, as encodings of the model. `assets/data/` reads it.
//!
//! Each file is a script, since `file://` allows no `fetch`. What it says of another module is keyed
//! by names and anchors, never by positions, so that an edit elsewhere leaves it as it is.

mod assumptions;
mod examples;
pub mod goals;
mod json;
mod modules;
mod packed;
mod previews;
mod routes;
mod search;
mod snippets;
mod summaries;
mod symbol_list;

use serde::Serialize;

pub use modules::modules_script;
pub use previews::PreviewWriter;
pub use routes::Route;
pub use search::search_scripts;
pub use snippets::{gloss_html, type_html};
pub use summaries::{SUMMARIES, summaries_file, summaries_in};
pub use symbol_list::SymbolNumbers;

use super::pages::assets::DATA_START;

const SCRIPT_END: &str = ";\n";

/// Replaces `script` by one that hands `value` to the page.
fn render(script: &mut Vec<u8>, value: &impl Serialize) {
    script.clear();
    script.extend(DATA_START.as_bytes());
    json::write(script, value);
    script.extend(SCRIPT_END.as_bytes());
}

fn script(value: &impl Serialize) -> Vec<u8> {
    let mut script = Vec::new();
    render(&mut script, value);
    script
}
