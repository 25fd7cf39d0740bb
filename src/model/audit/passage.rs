//! One sentence as an audit shows it: whole, with its context, and with the proofs that are its body.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::analysis::ContextTable;
use crate::base::id::Id;
use crate::base::span::{Lines, Span};
use crate::model::{ContextLine, Documentation, Model};
use crate::module::ModuleId;
use crate::syntax::{Ending, SentenceId};
use crate::xref::{Library, SymbolId};

/// A sentence to read. Nothing of it is left out, though its module's page may hide it.
pub struct Passage<'a> {
    pub module: ModuleId,
    pub sentence: SentenceId,
    /// What it declares first, if it declares anything.
    pub declared: Option<SymbolId>,
    /// The sentence, and then each transparent proof that belongs to it.
    pub spans: Vec<Span>,
    /// The sentences that it takes from its sections.
    pub context: Vec<ContextLine<'a>>,
    /// The other hypotheses on its variables, which its proof's automation may have used unseen.
    pub doubtful: Vec<ContextLine<'a>>,
    pub documentation: Option<Documentation<'a>>,
    /// The names under which an `Include` or a functor lends it to the statement.
    pub lent_as: Vec<SymbolId>,
}

/// Makes the passages of any module.
pub struct Passages<'a> {
    model: Model<'a>,
    modules: Vec<OnceLock<Prepared>>,
}

struct Prepared {
    /// The transparent proofs, by the sentences that they belong to.
    bodies: FxHashMap<SentenceId, Vec<Span>>,
    /// The contexts, unless those of the analysis are whole.
    contexts: Option<ContextTable>,
}

impl<'a> Passages<'a> {
    /// Has looked at no module yet.
    pub fn new(model: Model<'a>) -> Self {
        Passages { model, modules: model.library.module_ids().map(|_| OnceLock::new()).collect() }
    }

    fn prepared(&self, id: ModuleId) -> &Prepared {
        self.modules[id].get_or_init(|| {
            let Model { library, analysis, .. } = self.model;
            let source = &library.module(id).source;
            let mut bodies: FxHashMap<SentenceId, Vec<Span>> = FxHashMap::default();
            for proof in source.proofs.iter().filter(|proof| proof.ending == Ending::Defined) {
                let Some(owner) = proof.owner else { continue };
                bodies.entry(source.declarations[owner].sentence).or_default().push(proof.span);
            }
            let is_partial = !source.omitted.is_empty() || !analysis.is_in_site[id];
            Prepared {
                bodies,
                contexts: is_partial.then(|| ContextTable::with_hidden(library, id)),
            }
        })
    }

    /// The sentence that makes a symbol. A lent name is made by the command that lends it.
    pub fn sentence_of(&self, id: SymbolId) -> Option<SentenceId> {
        let library = self.model.library;
        let source = &library.module(id.module).source;
        let near = source.sentence_id_near(library.symbol(id).span.start)?;
        let own = library.declaration(id).map_or(near, |declared| declared.sentence);
        let proved = source.sentences[own].owner.filter(|_| source.sentences[own].in_proof);
        Some(proved.map_or(own, |owner| source.declarations[owner].sentence))
    }

    /// Whether tactics build a body for a symbol, and the kernel can look into that.
    pub fn has_transparent_proof(&self, id: SymbolId) -> bool {
        self.sentence_of(id).is_some_and(|it| self.prepared(id.module).bodies.contains_key(&it))
    }

    /// The passage of a sentence.
    pub fn of(&self, id: ModuleId, sentence: SentenceId) -> Passage<'a> {
        let Model { library, analysis, .. } = self.model;
        let (module, prepared) = (library.module(id), self.prepared(id));
        let table = prepared.contexts.as_ref().unwrap_or(&analysis.contexts[id]);
        let lines = |places: &[u32]| {
            places.iter().map(|&at| ContextLine::new(module, &table.lines[at as usize])).collect()
        };
        let owner = module.source.sentences[sentence].owner;
        let owner = owner.filter(|&it| module.source.declarations[it].sentence == sentence);
        let declared = owner.map(|owner| library.symbol_of(id, owner));
        let mut spans = vec![module.source.sentences[sentence].span];
        spans.extend(prepared.bodies.get(&sentence).into_iter().flatten());
        Passage {
            module: id,
            sentence,
            declared,
            spans,
            context: owner.map_or(Vec::new(), |owner| lines(table.taken_by(owner))),
            doubtful: owner.map_or(Vec::new(), |owner| lines(table.doubtful_for(owner))),
            documentation: declared.map(|it| self.model.declaration(it).documentation),
            lent_as: Vec::new(),
        }
    }
}

impl Passage<'_> {
    /// The spans of all its code.
    pub fn all_spans(&self) -> impl Iterator<Item = Span> {
        let lines = self.context.iter().chain(&self.doubtful);
        lines.flat_map(ContextLine::spans).chain(self.spans.iter().copied())
    }
}

/// How many distinct lines of the project's sources some passages show.
pub fn count_lines<'p>(
    library: &Library,
    passages: impl Iterator<Item = &'p Passage<'p>>,
) -> usize {
    let (mut tables, mut shown) = (FxHashMap::default(), BTreeSet::new());
    for passage in passages.filter(|it| library.module(it.module).is_own()) {
        let text = &library.module(passage.module).text;
        let lines = tables.entry(passage.module).or_insert_with(|| Lines::new(text));
        for span in passage.all_spans() {
            let numbers = lines.number(span.start)..=lines.number(span.end.saturating_sub(1));
            shown.extend(numbers.map(|number| (passage.module.index(), number)));
        }
    }
    shown.len()
}
