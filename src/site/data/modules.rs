//! The list of modules that every page loads.

use serde::Serialize;

use crate::site::ModuleList;
use crate::site::audit::Audits;
use crate::site::guides::Guides;

/// One module, guide or audit. Every page loads the list, so it is kept short.
#[derive(Serialize)]
#[serde(untagged)]
enum ModuleRow<'l> {
    /// How many parts it shares with the name before it, and the rest.
    Usual(usize, String),
    /// The same, and a file name that does not follow from the name.
    Renamed(usize, String, &'l str),
    /// The same for another library's module, with the URL of its page, here or elsewhere.
    Installed(usize, String, &'l str, String),
    Guide {
        title: &'l str,
        file: &'l str,
    },
    /// An audited result, by the key of its preview, and the file name of its audit.
    Audit {
        result: &'l str,
        file: &'l str,
    },
}

/// The script that lists the guides and the modules in their reading order, and then the installed
/// modules.
pub fn modules_script(list: &ModuleList, guides: &Guides, audits: &Audits) -> Vec<u8> {
    let guides = guides.summaries().map(|it| ModuleRow::Guide { title: &it.title, file: &it.page });
    let mut rows = Vec::from_iter(guides);
    let mut previous = Vec::new();
    for module in list.in_reading_order().chain(list.installed()) {
        let parts: Vec<&str> = module.name().split('.').collect();
        let folders = &parts[..parts.len() - 1];
        let shared = folders.iter().zip(&previous).take_while(|(a, b)| a == b).count();
        let rest = parts[shared..].join(".");
        rows.push(if !module.summary.role.is_own() {
            ModuleRow::Installed(
                shared,
                rest,
                &module.file,
                module.url_anywhere().unwrap_or_default(),
            )
        } else if module.file.strip_suffix(".html") == Some(module.name()) {
            ModuleRow::Usual(shared, rest)
        } else {
            ModuleRow::Renamed(shared, rest, &module.file)
        });
        previous = parts;
    }
    for page in &audits.pages {
        let row = |result| ModuleRow::Audit { result, file: &page.file };
        rows.extend(page.preview.as_deref().map(row));
    }
    super::script(&rows)
}
