//! Follows a statement through the definitions that it is made of, and stops at opaque proofs and
//! at other libraries.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::kernel;
use super::passage::{Passage, Passages};
use crate::analysis::Role;
use crate::base::id::with_ids;
use crate::base::kind::Kind;
use crate::base::name::{short_name, split_name};
use crate::base::span::Span;
use crate::glob::Sort;
use crate::model::Model;
use crate::module::ModuleId;
use crate::syntax::{Command, SentenceId};
use crate::xref::{SymbolId, Target, is_machinery};

/// All that must be read besides the results and their assumptions.
#[derive(Default)]
pub struct Reading<'a> {
    /// Each comes after those that it needs: by imports, and then as in its module.
    pub passages: Vec<Passage<'a>>,
    /// The lemmas within those, whose proofs cannot matter.
    pub lemmas: BTreeSet<SymbolId>,
    /// The project's constants for which this run has no text, by their full names.
    pub unwritten: BTreeSet<String>,
    /// The names of other libraries, by their modules and their names within those.
    pub foreign: BTreeMap<String, BTreeMap<String, Foreign>>,
}

/// What is known of another library's name.
#[derive(Clone, Copy)]
pub enum Foreign {
    /// It is in a module that this run has read.
    Read(SymbolId),
    /// Its module is known.
    Placed,
    /// Where its module's name ends is not known.
    Unplaced,
}

/// One walk.
pub struct Reader<'a> {
    model: Model<'a>,
    passages: &'a Passages<'a>,
    pending: Vec<SymbolId>,
    visited: FxHashSet<SymbolId>,
    /// The sentences that have been met. Those that are shown apart have no passage here.
    met: FxHashMap<(ModuleId, SentenceId), Option<Passage<'a>>>,
    /// The files of other libraries that the project's modules refer to.
    known_files: FxHashSet<&'a str>,
    reading: Reading<'a>,
}

impl<'a> Reader<'a> {
    /// Has read nothing yet.
    pub fn new(model: Model<'a>, passages: &'a Passages<'a>) -> Self {
        let files = model.library.modules.iter().flat_map(|module| &module.glob.libraries);
        Reader {
            model,
            passages,
            pending: Vec::new(),
            visited: FxHashSet::default(),
            met: FxHashMap::default(),
            known_files: files.map(String::as_str).collect(),
            reading: Reading::default(),
        }
    }

    /// Gives the passage of a result or an assumption, which the reading will not repeat, and adds
    /// what that needs.
    pub fn set_apart(&mut self, id: SymbolId) -> Option<Passage<'a>> {
        let library = self.model.library;
        let text = library.text_of(id);
        let sentence = self.passages.sentence_of(text)?;
        let mut passage = self.passages.of(text.module, sentence);
        let is_lemma = library.symbol(id).kind == Kind::Lemma;
        passage.spans.truncate(if is_lemma { 1 } else { usize::MAX });
        passage.lent_as.extend((library.symbol(id).is_lent()).then_some(id));
        self.visited.extend([id, text]);
        self.met.insert((text.module, sentence), None);
        self.follow_substituted(id, passage.spans.len() > 1);
        if library.module(text.module).is_own() {
            self.follow(&passage);
        }
        Some(passage)
    }

    /// Adds a constant that the kernel has named.
    pub fn add_constant(&mut self, full: &str) {
        let library = self.model.library;
        match library.own_module_of(full) {
            Some((module, name)) => match kernel::source_of(library, module, name) {
                Some(id) => self.pending.push(id),
                None => _ = self.reading.unwritten.insert(full.to_owned()),
            },
            None => {
                let mut splits =
                    full.rmatch_indices('.').map(|(dot, _)| (&full[..dot], &full[dot + 1..]));
                match splits.find(|(file, _)| self.known_files.contains(file)) {
                    Some((file, name)) => self.add_foreign(file, name, Foreign::Placed),
                    None => {
                        self.add_foreign(split_name(full).0, split_name(full).1, Foreign::Unplaced)
                    }
                }
            }
        }
    }

    /// Follows all that has been added.
    pub fn finish(mut self) -> Reading<'a> {
        while let Some(id) = self.pending.pop() {
            self.visit(id);
        }
        self.add_registrations();
        let order = self.model.library.imports_first();
        let rank: FxHashMap<ModuleId, usize> = order.into_iter().zip(0..).collect();
        let mut passages: Vec<Passage> = self.met.into_values().flatten().collect();
        passages.sort_by_key(|passage| (rank[&passage.module], passage.sentence));
        for passage in &mut passages {
            passage.lent_as.sort_unstable();
        }
        Reading { passages, ..self.reading }
    }

    fn visit(&mut self, id: SymbolId) {
        let library = self.model.library;
        let symbol = library.symbol(id);
        let is_read =
            symbol.kind.is_term() || matches!(symbol.kind, Kind::Notation | Kind::Abbreviation);
        // A section's variables stand above what takes them.
        if !is_read || !self.visited.insert(id) {
            return;
        }
        let (module, text) = (library.module(id.module), library.text_of(id));
        if !module.is_own() {
            let shown = library.documented_as(id);
            self.add_foreign(&module.name, library.symbol(shown).name, Foreign::Read(shown));
        } else if module.text.is_empty() {
            self.reading.unwritten.insert(library.compiled_name(id));
        } else if symbol.kind == Kind::Lemma && !self.passages.has_transparent_proof(text) {
            self.reading.lemmas.insert(id);
        } else if symbol.is_lent() {
            self.visit_lent(id, text);
        } else {
            self.read_sentence_of(id);
        }
    }

    fn visit_lent(&mut self, id: SymbolId, text: SymbolId) {
        let library = self.model.library;
        self.follow_substituted(id, self.passages.has_transparent_proof(text));
        if let Some((file, path)) = library.foreign_lender(id).filter(|(file, _)| !file.is_empty())
        {
            self.add_foreign(file, path, Foreign::Placed);
        }
        let has_own_text = text != id && library.module(text.module).is_own();
        self.pending.push(text);
        // Of another library's text, only the command that lends it can be shown.
        let passage = self.read_sentence_of(if has_own_text { text } else { id });
        if let Some(passage) = passage.filter(|_| !library.symbol(id).is_part()) {
            passage.lent_as.push(id);
        }
        // A type comes with its constructors.
        let step_of = |id| library.lending.of(id).map(|lent| lent.step);
        for part in library.declared_with(text).filter(|&part| !library.symbol(part).implied) {
            let copies = library.lending.with_text(id.module, part).iter();
            let copies = copies.map(|&local| SymbolId { local, ..id });
            self.pending.extend(copies.filter(|&copy| step_of(copy) == step_of(id)));
        }
    }

    /// Adds what the arguments of a functor put into a lent name.
    fn follow_substituted(&mut self, id: SymbolId, enters_proof: bool) {
        let library = self.model.library;
        let mut lent = Some(id).filter(|&id| library.symbol(id).is_lent());
        while let Some(current) = lent.take() {
            for used in self.model.analysis.uses.made_by(current) {
                let Target::Symbol(target) = used.target else { continue };
                match used.role {
                    Role::Loan => lent = Some(target).filter(|&it| library.symbol(it).is_lent()),
                    Role::Proof if !enters_proof => {}
                    _ => self.pending.push(target),
                }
            }
        }
    }

    /// Gives the passage, unless it is shown apart.
    fn read_sentence_of(&mut self, id: SymbolId) -> Option<&mut Passage<'a>> {
        let key = (id.module, self.passages.sentence_of(id)?);
        if !self.met.contains_key(&key) {
            let mut passage = self.passages.of(key.0, key.1);
            // What a proof uses unseen changes no meaning but that of a result.
            passage.doubtful.clear();
            self.follow(&passage);
            self.met.insert(key, Some(passage));
        }
        self.met.get_mut(&key)?.as_mut()
    }

    /// Adds all that a passage names.
    fn follow(&mut self, passage: &Passage) {
        let (library, home) = (self.model.library, passage.module);
        let shown: Vec<Span> = passage.all_spans().collect();
        let is_shown_here = |id: SymbolId| {
            id.module == home
                && shown.iter().any(|span| span.contains(library.symbol(id).span.start))
        };
        let glob = &library.module(home).glob;
        for link in shown.iter().flat_map(|&span| library.links_in(home, span)) {
            match link.target() {
                Target::Symbol(id) if library.symbol(id).kind == Kind::Binder => {}
                Target::Symbol(id) if !is_shown_here(id) => self.pending.push(id),
                Target::External(referent) => {
                    let referent = &glob.referents[referent];
                    let (file, name) =
                        (glob.referent_module(referent), glob.referent_name(referent));
                    if matches!(referent.sort, Sort::Term | Sort::Notation) {
                        self.add_foreign(file, name, Foreign::Placed);
                    }
                }
                Target::Symbol(_) | Target::Page(_) => {}
            }
        }
    }

    fn add_foreign(&mut self, file: &str, name: &str, known: Foreign) {
        let is_notation = name.contains(':');
        if is_notation || !is_machinery(Kind::Definition, short_name(name)) {
            let names = self.reading.foreign.entry(file.to_owned()).or_default();
            let entry = names.entry(name.to_owned()).or_insert(known);
            *entry = if matches!(known, Foreign::Read(_)) { known } else { *entry };
        }
    }

    /// Adds each `Coercion f : A >-> B`, `Canonical s` and `Existing Instance i` whose name is read,
    /// since those tell why a statement has it.
    fn add_registrations(&mut self) {
        let library = self.model.library;
        let modules: BTreeSet<ModuleId> = self.met.keys().map(|&(module, _)| module).collect();
        for module in modules {
            let source = &library.module(module).source;
            let registrations = with_ids(&source.sentences)
                .filter(|(_, it)| it.command == Command::Registration && it.owner.is_none());
            let instances = source.existing_instances.iter();
            let instances = instances.filter_map(|(name, _)| source.sentence_id_near(name.start));
            for sentence in registrations.map(|(id, _)| id).chain(instances) {
                let first = library.links_in(module, source.sentences[sentence].span).first();
                if let Some(Target::Symbol(id)) = first.map(|link| link.target())
                    && self.visited.contains(&id)
                {
                    let passage = || Some(self.passages.of(module, sentence));
                    self.met.entry((module, sentence)).or_insert_with(passage);
                }
            }
        }
    }
}
