//! Which names the entries of a module's header document.

mod defined;
mod header;

use rustc_hash::FxHashMap;

use super::meaning_of;
use crate::base::digest_map::DigestMap;
use crate::base::kind::Kind;
use crate::markup::header::Entry;
use crate::markup::{Node, walk};
use crate::module::ModuleId;
use crate::xref::{Library, LocalId, Names, SymbolId, Target};
pub use header::{Header, TermName};

/// The entries of a module's header, by the names that they document.
#[derive(Default)]
pub struct Glossary {
    entries: Vec<Gloss>,
    /// Places among the entries.
    of_symbol: FxHashMap<LocalId, usize>,
    /// Each header by its text, so that the page need not read it again.
    headers: DigestMap<Header>,
}

/// An entry as plain text.
pub struct Gloss {
    pub term: String,
    /// What the term means, from its mark on: `== s rotated left`.
    pub meaning: String,
}

impl Glossary {
    /// Reads the entries in a module's comments.
    pub fn of_module(library: &Library, id: ModuleId) -> Glossary {
        let (mut glossary, names) = (Glossary::default(), Names::new(library, Some(id)));
        for document in &library.module(id).documents {
            walk(&document.nodes, &mut |node| match node {
                Node::Block(kind, text) if kind.has_entries() => {
                    let header = Header::read(text, &names);
                    glossary.add(library, &header);
                    glossary.headers.entry(text).or_insert(header);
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

    fn add(&mut self, library: &Library, header: &Header) {
        for (place, Entry { terms, meanings }) in header.entries() {
            for named in (0..terms.len()).flat_map(|term| header.names_in(place, term)) {
                if let Target::Symbol(symbol) = named.target {
                    let documented = library.documented_as(symbol).local;
                    self.of_symbol.entry(documented).or_insert(self.entries.len());
                }
            }
            let length = meanings.iter().map(|it| it.mark.len() + it.text.len() + 2).sum();
            let mut meaning = String::with_capacity(length);
            meanings.iter().for_each(|it| meaning.extend([it.mark, " ", &it.text, "\n"]));
            meaning.pop();
            self.entries.push(Gloss { term: terms.join(", "), meaning });
        }
    }

    /// The module's header that has this text.
    pub fn header(&self, text: &str) -> Option<&Header> {
        self.headers.get(text)
    }

    /// The entry that documents a name, if one does.
    pub fn of(&self, symbol: LocalId) -> Option<&Gloss> {
        self.of_symbol.get(&symbol).map(|&entry| &self.entries[entry])
    }
}
