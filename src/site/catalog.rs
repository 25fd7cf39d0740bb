//! The names that indexes and search offer, numbered across the site.

use std::borrow::Cow;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use rayon::prelude::*;

use crate::diagnostic::{Diagnostic, Result};
use crate::name::short_name;
use crate::project::TextFile;
use crate::source::notation::Notation;
use crate::xref::{Library, Symbol, SymbolId};

pub struct Catalog {
    /// By module, the symbols that are listed.
    listed: Vec<Vec<u32>>,
    /// By module and symbol, its number among all that are listed.
    numbers: Vec<Vec<Option<u32>>>,
}

/// A name as people read it: `M.f`, or `_ ++ _`.
pub fn readable(name: &str) -> Cow<'_, str> {
    Notation::parse(name).map_or(name.into(), |notation| notation.readable().into())
}

fn blacklist(file: &TextFile) -> Result<GlobSet> {
    let fault = |error: globset::Error| {
        Box::new(Diagnostic::error("blacklist", error.to_string()).in_file(&file.path))
    };
    let mut patterns = GlobSetBuilder::new();
    for line in file.text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let mut pattern = line.split('*').map(globset::escape).collect::<Vec<_>>().join("*");
        // To the matcher, `**` is about folders.
        while pattern.contains("**") {
            pattern = pattern.replace("**", "*");
        }
        patterns.add(GlobBuilder::new(&pattern).backslash_escape(false).build().map_err(fault)?);
    }
    patterns.build().map_err(fault)
}

impl Catalog {
    pub fn new(library: &Library, file: Option<&TextFile>) -> Result<Catalog> {
        let blacklist = file.map(blacklist).transpose()?;
        let list = |file: u32| -> Vec<u32> {
            let is_barred = |symbol: &Symbol| {
                blacklist.as_ref().is_some_and(|blacklist| {
                    let in_full = format!("{}.{}", library.module(file).name, symbol.name);
                    [short_name(symbol.name), &readable(symbol.name), &in_full]
                        .iter()
                        .any(|name| blacklist.is_match(name))
                })
            };
            let listed = library
                .symbols_of(file)
                .filter(|(_, symbol)| symbol.is_listed() && !is_barred(symbol));
            listed.map(|(id, _)| id.symbol).collect()
        };
        let listed: Vec<Vec<u32>> = library.files().into_par_iter().map(list).collect();
        let mut next = 0..;
        let number = |listed: &Vec<u32>| {
            let mut numbers = vec![None; listed.last().map_or(0, |&last| last as usize + 1)];
            listed.iter().for_each(|&symbol| numbers[symbol as usize] = next.next());
            numbers
        };
        Ok(Catalog { numbers: listed.iter().map(number).collect(), listed })
    }

    pub fn of_module(&self, module: u32) -> impl Iterator<Item = SymbolId> {
        self.listed[module as usize].iter().map(move |&symbol| SymbolId { module, symbol })
    }

    pub fn all(&self) -> impl Iterator<Item = SymbolId> {
        (0..self.listed.len() as u32).flat_map(|module| self.of_module(module))
    }

    pub fn number(&self, id: SymbolId) -> Option<u32> {
        *self.numbers[id.module as usize].get(id.symbol as usize)?
    }
}
