//! Joins and minifies the files of `assets/`, for `src/site/pages/assets.rs` to embed.
//!
//! What a file holds follows from the `require`s. One at the top level of a script brings the other
//! script into the same file. One within a function is of a feature that loads at its first use:
//! that script and what it needs make `rocqfold-<its folder>.js`. The folder's `widget.css` goes
//! there too, so a page starts without it, and the widget has its layout under any style sheet.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The version that each script and each data file states. Raise it when the form of any data
/// changes, or what one file of scripts gives to another. `assets/data/load.js` refuses a mixture.
const VERSION: u32 = 2;

/// One script, with the scripts that it requires. All names count from `assets/`.
struct Script {
    text: String,
    required_at_once: Vec<String>,
    required_later: Vec<String>,
}

fn main() {
    println!("cargo::rerun-if-changed=assets");
    let stated = format!("document.currentScript.version={VERSION};");
    let core = with_required(["site.js".to_owned()]);
    let mut files =
        vec![("rocqfold.js".to_owned(), format!("{stated}{}", program(&core, "site.js")))];
    for (folder, scripts) in features(&core) {
        let text = format!("{stated}{}{}", widget_style(&folder), definitions(&scripts));
        files.push((format!("rocqfold-{folder}.js"), text));
    }
    let page_script = program(&with_required(["page.js".to_owned()]), "page.js");
    let data_start = format!("{stated}document.currentScript.value=");
    let constants = [
        ("The style sheet.", "STYLE: &str", format!("{:?}", style("style.css"))),
        (
            "That of the pages besides the modules'.",
            "PAGES_STYLE: &str",
            format!("{:?}", style("pages.css")),
        ),
        (
            "The script of a page that stands alone.",
            "PAGE_SCRIPT: &str",
            format!("{page_script:?}"),
        ),
        ("What each data file starts with.", "DATA_START: &str", format!("{data_start:?}")),
        (
            "The scripts of a site, by their names.",
            "SCRIPTS: &[(&str, &str)]",
            format!("&{files:?}"),
        ),
    ];
    let code =
        constants.map(|(about, name, value)| format!("/// {about}\npub const {name} = {value};\n"));
    let folder = std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    fs::write(Path::new(&folder).join("assets.rs"), code.concat())
        .expect("OUT_DIR can be written to");
}

fn read(name: &str) -> String {
    let path = Path::new("assets").join(name);
    let text =
        fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    text.replace("\r\n", "\n")
}

/// The name that a relative path has in the file `from`.
fn resolved(from: &str, relative: &str) -> String {
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in relative.split('/') {
        match part {
            "." => {}
            ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

impl Script {
    /// Reads a script, and gives its `require`s the names that the loader knows.
    fn read(name: &str) -> Script {
        let mut script = Script {
            text: String::new(),
            required_at_once: Vec::new(),
            required_later: Vec::new(),
        };
        for line in read(name).split_inclusive('\n') {
            let mut pieces = line.split("require(\"");
            let before = pieces.next().unwrap_or("");
            let is_top_level =
                before.is_empty() || (!before.starts_with(' ') && before.ends_with(" = "));
            script.text.push_str(before);
            for (relative, after) in pieces.filter_map(|piece| piece.split_once('"')) {
                let other = resolved(name, relative);
                script.text.push_str(&format!("require(\"{other}\"{after}"));
                if is_top_level {
                    &mut script.required_at_once
                } else {
                    &mut script.required_later
                }
                .push(other);
            }
        }
        script
    }
}

/// Some scripts, and all that they require at their top level.
fn with_required(names: impl IntoIterator<Item = String>) -> BTreeMap<String, Script> {
    let (mut scripts, mut pending) = (BTreeMap::new(), Vec::from_iter(names));
    while let Some(name) = pending.pop() {
        scripts.entry(name).or_insert_with_key(|name| {
            let script = Script::read(name);
            pending.extend(script.required_at_once.clone());
            script
        });
    }
    scripts
}

/// The scripts of each feature, by its folder, without those that are in the `core`.
fn features(core: &BTreeMap<String, Script>) -> BTreeMap<String, BTreeMap<String, Script>> {
    let mut features: BTreeMap<String, BTreeMap<String, Script>> = BTreeMap::new();
    let mut pending: Vec<String> =
        core.values().flat_map(|script| script.required_later.clone()).collect();
    let mut seen = BTreeSet::new();
    while let Some(entry) = pending.pop() {
        if seen.insert(entry.clone()) {
            let folder = entry.split('/').next().unwrap_or("").to_owned();
            let mut scripts = with_required([entry]);
            scripts.retain(|name, _| !core.contains_key(name));
            pending.extend(scripts.values().flat_map(|script| script.required_later.clone()));
            features.entry(folder).or_default().extend(scripts);
        }
    }
    features
}

/// Hands each script to the loader.
fn definitions(scripts: &BTreeMap<String, Script>) -> String {
    let definition = |(name, script): (&String, &Script)| {
        format!("rocqfold.define({name:?},(require,module)=>{{{}}});\n", minified(&script.text))
    };
    scripts.iter().map(definition).collect()
}

/// The loader and some scripts, of which `entry` is run.
fn program(scripts: &BTreeMap<String, Script>, entry: &str) -> String {
    let loader = minified(&read("core/loader.js"));
    format!("{loader}\n{}rocqfold.run({entry:?});\n", definitions(scripts))
}

/// The files that a style sheet imports, as one.
fn style(sheet: &str) -> String {
    let imports = read(sheet);
    let names =
        imports.lines().filter_map(|line| line.strip_prefix("@import \"")?.strip_suffix("\";"));
    let whole: String = names.map(|name| read(&resolved(sheet, name))).collect();
    minified_style(&whole)
}

/// The statement that hands a feature's own style to `assets/data/load.js`, if it has any.
fn widget_style(folder: &str) -> String {
    let name = format!("{folder}/widget.css");
    if !Path::new("assets").join(&name).exists() {
        return String::new();
    }
    format!("document.currentScript.css={:?};", minified_style(&read(&name)))
}

fn minified_style(style: &str) -> String {
    minifier::css::minify(style).expect("the style sheet is valid").to_string()
}

fn minified(script: &str) -> String {
    minifier::js::minify(script).expect("the script is valid").to_string()
}
