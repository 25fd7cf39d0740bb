//! The data that all pages share: the modules, the names, and what each statement mentions.
//!
//! Each is a script, since `file://` allows no `fetch`. `assets/data.js` describes the formats.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Site;
use super::catalog::readable;
use super::output::Output;
use crate::diagnostic::Result;
use crate::name::short_name;
use crate::source::Kind;
use crate::source::notation::Notation;
use crate::xref::{Role, SymbolId, Target};

/// Replaces `script` by one that hands `value` to the page.
pub fn render(script: &mut String, value: &impl Serialize) {
    let mut bytes = std::mem::take(script).into_bytes();
    bytes.clear();
    bytes.extend(b"document.currentScript.data=");
    // Our values are lists, strings and numbers, which always serialise, and to UTF-8.
    let _ = serde_json::to_writer(&mut bytes, value);
    bytes.extend(b";\n");
    *script = String::from_utf8(bytes).unwrap_or_default();
}

fn write_script(output: &Output, name: &str, value: &impl Serialize) -> Result<()> {
    let mut script = String::new();
    render(&mut script, value);
    output.write(name, script)
}

pub fn write(site: &Site, output: &Output) -> Result<()> {
    write_script(output, "rocqfold-modules.js", &modules(site))?;
    let files = || site.library.files();
    let names = Names {
        kinds: Kind::ALL.map(Kind::word),
        modules: files().map(|file| names(site, file)).collect(),
    };
    write_script(output, "rocqfold-names.js", &names)?;
    write_script(
        output,
        "rocqfold-mentions.js",
        &files().map(|file| mentions(site, file)).collect::<Vec<_>>(),
    )
}

#[derive(Serialize)]
#[serde(untagged)]
enum ModuleRow<'s> {
    /// How many parts it shares with the name before it, and the rest.
    Usual(usize, String),
    /// The same, and a file name that does not follow from the name.
    Renamed(usize, String, &'s str),
}

fn modules<'s>(site: &'s Site) -> Vec<ModuleRow<'s>> {
    let mut previous = "";
    let row = |file| {
        let name = site.library.module(file).name.as_str();
        let parts = || name.split('.');
        let shared = parts()
            .zip(previous.split('.'))
            .take_while(|(a, b)| a == b)
            .count()
            .min(parts().count() - 1);
        let rest = parts().skip(shared).collect::<Vec<_>>().join(".");
        previous = name;
        match site.urls.file_name(file) {
            page if page.strip_suffix(".html") == Some(name) => ModuleRow::Usual(shared, rest),
            page => ModuleRow::Renamed(shared, rest, page),
        }
    };
    site.library.files().map(row).collect()
}

#[derive(Serialize)]
struct Names<'s> {
    kinds: [&'static str; Kind::ALL.len()],
    modules: Vec<ModuleNames<'s>>,
}

#[derive(Serialize)]
struct ModuleNames<'s> {
    /// A line each: a letter for the kind, the name, and after a tab the anchor if that differs.
    names: String,
    titles: Vec<(&'s str, &'s str)>,
}

fn names<'s>(site: &'s Site, file: u32) -> ModuleNames<'s> {
    let mut names = String::new();
    for id in site.catalog.of_module(file) {
        let symbol = site.library.symbol(id);
        let (name, anchor) = (readable(symbol.name), site.urls.anchor(id));
        names.push(char::from(b'a' + symbol.kind as u8));
        names.extend(name.chars().map(|c| if c.is_control() { ' ' } else { c }));
        if anchor != name {
            names.extend(["\t", anchor]);
        }
        names.push('\n');
    }
    let titles =
        site.titles[file as usize].all.iter().map(|title| (title.text.as_str(), title.id.as_str()));
    ModuleNames { names, titles: titles.collect() }
}

#[derive(Serialize)]
struct Mentions<'s> {
    /// The names and notations of other libraries that this module mentions.
    foreign: Vec<Cow<'s, str>>,
    /// For each listed name, the numbers of the names in its statement; from -1 down, of `foreign`.
    of: Vec<Vec<i64>>,
}

fn mentions<'s>(site: &'s Site, file: u32) -> Mentions<'s> {
    let glob = &site.library.module(file).glob;
    let mut foreign = Vec::new();
    let mut foreign_numbers = FxHashMap::default();
    let mut number = |target| match target {
        Target::Symbol(id) => site.catalog.number(id).map(i64::from),
        Target::Page(_) => None,
        Target::External(referent) => Some(*foreign_numbers.entry(referent).or_insert_with(|| {
            let name = glob.referent_name(&glob.referents[referent as usize]).1;
            foreign.push(
                Notation::parse(name)
                    .map_or(short_name(name).into(), |notation| notation.readable().into()),
            );
            -(foreign.len() as i64)
        })),
    };
    let mut uses = site.uses.made_by[file as usize].iter().peekable();
    let of_symbol = |id: SymbolId| {
        while uses.next_if(|found| found.user < id.symbol).is_some() {}
        let own = std::iter::from_fn(|| uses.next_if(|found| found.user == id.symbol));
        own.filter(|found| found.role != Role::Proof)
            .filter_map(|found| number(found.target))
            .collect()
    };
    let of = site.catalog.of_module(file).map(of_symbol).collect();
    Mentions { foreign, of }
}
