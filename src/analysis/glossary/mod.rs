//! Which names the entries of a module's header document.

mod defined;

use rustc_hash::FxHashMap;

use super::meaning_of;
use crate::base::kind::Kind;
use crate::base::span::Span;
use crate::markup::header::{self, Entry, Part};
use crate::markup::{Node, walk};
use crate::module::ModuleId;
use crate::xref::{Library, LocalId, Names, SymbolId, Target};
use defined::{Defined, defined_in};

/// The entries of a module's header, by the names that they document.
#[derive(Default)]
pub struct Glossary {
    entries: Vec<Gloss>,
    /// Places among the entries.
    of_symbol: FxHashMap<LocalId, usize>,
}

/// An entry as plain text.
pub struct Gloss {
    pub term: String,
    /// What the term means, from its mark on: `== s rotated left`.
    pub meaning: String,
}

/// The pieces of an entry's term that name something of the module, in order.
pub fn named_in(term: &str, names: &Names) -> impl Iterator<Item = (Span, Target)> {
    let named = defined_in(term).into_iter().filter_map(move |defined| match defined {
        Defined::Name(name) => Some((name, names.defined_here(name.of(term))?)),
        Defined::NotationWord { word, phrase } => {
            Some((word, names.notation_here(word.of(term), phrase.of(term))?))
        }
        Defined::Symbols(phrase) => Some((phrase, names.notation_spelt(phrase.of(term))?)),
    });
    named.filter(move |(piece, _)| !header::is_in_family(term, piece.range().start))
}

impl Glossary {
    /// Reads the entries in a module's comments.
    pub fn of_module(library: &Library, id: ModuleId) -> Glossary {
        let (mut glossary, names) = (Glossary::default(), Names::new(library, Some(id)));
        for document in &library.module(id).documents {
            walk(&document.nodes, &mut |node| match node {
                Node::Block(kind, text) if kind.has_entries() => {
                    for part in header::read(text) {
                        if let Part::Entry(entry) = part {
                            glossary.add(library, &entry, &names);
                        }
                    }
                }
                _ => {}
            });
        }
        // The entry `\tr A == the trace` is also about the `mxtrace` that this stands for.
        let mut documented: Vec<(LocalId, usize)> =
            glossary.of_symbol.clone().into_iter().collect();
        documented.sort_unstable_by_key(|&(local, entry)| (entry, local));
        for (local, entry) in documented {
            let own = SymbolId { module: id, local };
            let is_sugar = matches!(library.symbol(own).kind, Kind::Notation | Kind::Abbreviation);
            if let Some(meaning) =
                meaning_of(library, own).filter(|found| is_sugar && found.module == id)
            {
                glossary.of_symbol.entry(meaning.local).or_insert(entry);
            }
        }
        glossary
    }

    fn add(&mut self, library: &Library, entry: &Entry, names: &Names) {
        for (_, target) in entry.terms.iter().flat_map(|term| named_in(term, names)) {
            if let Target::Symbol(symbol) = target {
                self.of_symbol
                    .entry(library.documented_as(symbol).local)
                    .or_insert(self.entries.len());
            }
        }
        let meanings = entry.meanings.iter().map(|meaning| [meaning.mark, &meaning.text].join(" "));
        let meaning = meanings.collect::<Vec<_>>().join("\n");
        self.entries.push(Gloss { term: entry.terms.join(", "), meaning });
    }

    /// The entry that documents a name, if one does.
    pub fn of(&self, symbol: LocalId) -> Option<&Gloss> {
        self.of_symbol.get(&symbol).map(|&entry| &self.entries[entry])
    }
}
