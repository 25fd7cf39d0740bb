//! The data that the scripts load. `assets/data.js` reads it.
//!
//! Each file is a script, since `file://` allows no `fetch`. What it says of another module is keyed
//! by names and anchors, never by positions, so that an edit elsewhere leaves it as it is.

mod earlier;
mod examples;
pub mod goals;
mod names;
mod overview;
mod previews;
mod records;
mod search;
mod statements;
mod symbol_list;

use serde::Serialize;

pub use earlier::Earlier;
pub use overview::{AssumptionRecord, NamedAnchor, Overview};
pub use previews::Previewer;
pub use records::{Record, Records};
pub use symbol_list::SymbolNumbers;

use crate::base::kind::Kind;
use crate::site::html::url;
use examples::Examples;
use names::NamesRecord;

pub const SCRIPT_START: &str = "document.currentScript.data=";
const SCRIPT_END: &str = ";\n";

/// Replaces `script` by one that hands `value` to the page.
fn render(script: &mut Vec<u8>, value: &impl Serialize) {
    script.clear();
    script.extend(SCRIPT_START.as_bytes());
    // Our values are lists, strings and numbers, which always serialise.
    let _ = serde_json::to_writer(&mut *script, value);
    script.extend(SCRIPT_END.as_bytes());
}

fn script(value: &impl Serialize) -> Vec<u8> {
    let mut script = Vec::new();
    render(&mut script, value);
    script
}

/// Every page loads the list of modules, so it is kept short.
#[derive(Serialize)]
#[serde(untagged)]
enum ModuleRow<'r> {
    /// How many parts it shares with the name before it, and the rest.
    Usual(usize, String),
    /// The same, and a file name that does not follow from the name.
    Renamed(usize, String, &'r str),
    /// The same for another library's module, with the URL of its page, here or elsewhere.
    Installed(usize, String, &'r str, &'r str),
}

pub fn modules_script(records: &Records) -> Vec<u8> {
    let mut rows = Vec::new();
    let mut previous = Vec::new();
    for Record { overview, .. } in records.in_reading_order().chain(records.installed()) {
        let parts: Vec<&str> = overview.name.split('.').collect();
        let folders = &parts[..parts.len() - 1];
        let shared = folders.iter().zip(&previous).take_while(|(a, b)| a == b).count();
        let rest = parts[shared..].join(".");
        rows.push(match &overview.installed {
            Some(installed) => ModuleRow::Installed(
                shared,
                rest,
                &overview.file,
                installed.url.as_deref().unwrap_or(""),
            ),
            None if overview.file.strip_suffix(".html") == Some(&overview.name) => {
                ModuleRow::Usual(shared, rest)
            }
            None => ModuleRow::Renamed(shared, rest, &overview.file),
        });
        previous = parts;
    }
    script(&rows)
}

#[derive(Serialize)]
struct AllNames<'r> {
    /// The word for each letter of a list of names.
    kinds: [&'static str; Kind::ALL.len()],
    examples: Examples,
    modules: Vec<&'r NamesRecord>,
}

#[derive(Serialize, serde::Deserialize)]
struct ByModule<T> {
    modules: Vec<T>,
}

/// The parts of the search's data, by the names of their files. Each is made when it is taken.
pub fn search_scripts(records: &Records) -> impl Iterator<Item = (&str, Vec<u8>)> {
    let all = || records.with_installed();
    [url::NAMES_DATA, url::STATEMENTS_DATA, url::PROSE_DATA].into_iter().map(move |name| {
        let script = match name {
            url::STATEMENTS_DATA => {
                script(&ByModule { modules: all().map(|record| &record.statements).collect() })
            }
            url::PROSE_DATA => {
                script(&ByModule { modules: all().map(|record| &record.prose).collect() })
            }
            _ => script(&AllNames {
                kinds: Kind::ALL.map(Kind::word),
                examples: Examples::new(records),
                modules: all().map(|record| &record.names).collect(),
            }),
        };
        (name, script)
    })
}
