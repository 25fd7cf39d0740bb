//! What a statement takes from the sections around it, and so does not say itself.

mod lines;
mod mentions;
mod names;
mod table;

use std::ops::Range;

pub use lines::Line;
use mentions::{Mentions, UnlinkedWords};
pub use names::section_names;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
pub use table::ContextTable;

use crate::base::id::{Id, id_type, push_with_id, with_ids};
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span};
use crate::module::{Module, ModuleId};
use crate::syntax::{
    Binding, BindingKind, DeclarationId, ProofUsing, ScopeKind, Sentence, SentenceId, stem_of,
};
use crate::xref::{Library, Link, LocalId, Symbol, Target};

/// The most items that a statement takes. No real one has more, and the bound keeps a chain of
/// variables from taking quadratic room.
const MOST_ITEMS: usize = 200;

id_type!(ItemId);

/// A set of items. Most are small, and then need no allocation.
type Items = SmallVec<[ItemId; 14]>;

/// The items that bind each name, in order.
type ByName<'a> = FxHashMap<&'a str, SmallVec<[ItemId; 4]>>;

/// One name of a binding, or all of `` `{Monoid A} ``.
struct Item<'a> {
    binding: &'a Binding,
    name: Option<Span>,
    /// Where its section or module ends.
    until: Offset,
    /// The items that its type needs, directly or not.
    needs: Items,
}

/// What a use of a symbol brings with it.
#[derive(Clone, Copy)]
enum Brings {
    Nothing,
    Item(ItemId),
    /// All that this declaration of the same section takes.
    AllOf(DeclarationId),
}

/// The contexts of one module's declarations.
struct Contexts<'l, 'a> {
    module: &'a Module,
    symbols: &'l [Symbol<'a>],
    library: &'l Library<'a>,
    id: ModuleId,
    /// All that the module's sections bind, in the order of the text.
    items: Vec<Item<'a>>,
    /// What a use of each symbol brings with it.
    brings: Vec<Brings>,
    /// Whether each symbol is a `Let` or a notation of a section. Every link in a statement asks.
    is_shorthand: Vec<bool>,
    /// For each declaration that owns its sentence, the items that it takes.
    taken: Vec<Items>,
    variables: ByName<'a>,
    implicit_types: ByName<'a>,
    /// For each declaration that owns its sentence, the `Implicit Types` that its statement takes.
    typed_by: Vec<SmallVec<[ItemId; 4]>>,
    /// The items that Rocq can use where they are not written.
    instances: Vec<ItemId>,
    hypotheses: Vec<ItemId>,
}

fn add(set: &mut Items, item: ItemId) {
    if set.len() < MOST_ITEMS && !set.contains(&item) {
        set.push(item);
    }
}

impl<'l, 'a> Contexts<'l, 'a> {
    /// Works out what each declaration of a module takes from its sections.
    fn new(library: &'l Library<'a>, id: ModuleId) -> Self {
        let (module, symbols) = (library.module(id), &library.table(id).symbols[..]);
        let mut contexts = Contexts {
            module,
            symbols,
            library,
            id,
            items: Vec::new(),
            brings: Vec::new(),
            is_shorthand: symbols
                .iter()
                .map(|it| lines::is_shorthand(&module.source, it))
                .collect(),
            taken: vec![Items::new(); module.source.declarations.len()],
            variables: FxHashMap::default(),
            implicit_types: FxHashMap::default(),
            typed_by: vec![SmallVec::new(); module.source.declarations.len()],
            instances: Vec::new(),
            hypotheses: Vec::new(),
        };
        if !module.source.bindings.is_empty() {
            module.source.bindings.iter().for_each(|binding| contexts.add_items(binding));
            contexts.brings =
                contexts.symbols.iter().map(|symbol| contexts.brought_by(symbol)).collect();
            contexts.follow_the_text();
        }
        contexts
    }

    fn add_items(&mut self, binding: &'a Binding) {
        let library = self.library;
        let until = self.module.source.scope_of(binding.sentence).span.end;
        let is_class = |link: &Link| matches!(link.target(), Target::Symbol(id) if library.symbol(id).kind == Kind::Class);
        let is_unnamed = matches!(binding.kind, BindingKind::Instances | BindingKind::Builder);
        let is_whole = is_unnamed || binding.names.is_empty();
        let type_start = binding.names.last().map_or(binding.span.start, |name| name.end);
        let has_class =
            self.links_in(Span { start: type_start, ..binding.span }).first().is_some_and(is_class);
        let is_instance = is_unnamed || (binding.kind == BindingKind::Variables && has_class);
        let names = binding.names.iter().map(|&name| Some(name));
        for name in names.filter(|_| !is_whole).chain(is_whole.then_some(None)) {
            let id =
                push_with_id(&mut self.items, Item { binding, name, until, needs: Items::new() });
            let by_name = match binding.kind {
                BindingKind::ImplicitTypes => &mut self.implicit_types,
                _ => &mut self.variables,
            };
            for name in name.as_ref().map_or(&binding.names[..], std::slice::from_ref) {
                by_name.entry(name.of(&self.module.text)).or_default().push(id);
            }
            self.instances.extend(is_instance.then_some(id));
            self.hypotheses.extend(self.is_hypothesis(id).then_some(id));
        }
    }

    fn brought_by(&self, symbol: &Symbol) -> Brings {
        let source = &self.module.source;
        if symbol.is_lent() {
            return Brings::Nothing;
        }
        if matches!(symbol.kind, Kind::Variable | Kind::Binder) {
            let at = symbol.span.start;
            let place = |item: &Item| item.name.unwrap_or(item.binding.span);
            let next = self.items.partition_point(|item| place(item).end <= at);
            if self.items.get(next).is_some_and(|item| place(item).contains(at)) {
                return Brings::Item(ItemId::new(next));
            }
        }
        let owner = symbol
            .declaration
            .and_then(|id| source.sentences[source.declarations[id].sentence].owner);
        owner.map_or(Brings::Nothing, Brings::AllOf)
    }

    /// Works out what each sentence takes from its sections. Each sentence needs only what came
    /// before it, so one pass closes every set.
    fn follow_the_text(&mut self) {
        let source = &self.module.source;
        let mut next_item = 0;
        let links = self.library.links(self.id);
        let words = UnlinkedWords::new(self.module, links);
        let mut ahead = words.with(links);
        for (id, sentence) in with_ids::<SentenceId, _>(&source.sentences) {
            let mentions = ahead.take(sentence.span);
            while let Some(item) =
                self.items.get(next_item).filter(|item| item.binding.sentence == id)
            {
                let type_start = item
                    .name
                    .and(item.binding.names.last())
                    .map_or(item.binding.span.start, |name| name.end);
                let mut needs = Items::new();
                let its_type = Span { start: type_start, ..item.binding.span };
                self.gather(its_type.start, { mentions }.take(its_type), &mut needs);
                needs.retain(|need| need.index() < next_item);
                self.items[next_item].needs = needs;
                next_item += 1;
            }
            if let Some(owner) =
                sentence.owner.filter(|&owner| source.declarations[owner].sentence == id)
            {
                self.typed_by[owner] =
                    self.implicit_types_of(mentions.untyped, sentence.span.start);
            }
            if let Some(owner) =
                sentence.owner.filter(|_| source.scopes[sentence.scope].kind == ScopeKind::Section)
            {
                let mut taken = std::mem::take(&mut self.taken[owner]);
                self.gather(sentence.span.start, mentions, &mut taken);
                match sentence.in_proof {
                    true => self.add_proof_using(sentence, &mut taken),
                    false => {
                        self.typed_by[owner].iter().for_each(|&id| self.add_needs(id, &mut taken))
                    }
                }
                self.taken[owner] = taken;
            }
        }
    }

    fn links_in(&self, span: Span) -> &'l [Link] {
        self.library.links_in(self.id, span)
    }

    fn own_symbol(&self, link: &Link) -> Option<LocalId> {
        match link.target() {
            Target::Symbol(id) if id.module == self.id => Some(id.local),
            _ => None,
        }
    }

    /// Adds what the code that starts at `at` refers to.
    fn gather(&self, at: Offset, Mentions { links, variables, .. }: Mentions, set: &mut Items) {
        for symbol in links.iter().filter_map(|link| self.own_symbol(link)) {
            match self.brings[symbol] {
                Brings::Nothing => {}
                Brings::Item(item) => self.add_with_needs(item, set),
                Brings::AllOf(other) => {
                    for &item in &self.taken[other] {
                        if at < self.items[item].until {
                            add(set, item);
                        } else if let Some(again) = self.assumed_again(item, at)
                            && self.is_about(again, set)
                        {
                            self.add_with_needs(again, set);
                        }
                    }
                }
            }
        }
        for word in variables {
            let variable = self.latest(&self.variables, word.of(&self.module.text), word.start);
            variable.into_iter().for_each(|item| self.add_with_needs(item, set));
        }
    }

    /// The hypothesis that stands for a closed section's one at a later place. A lemma of a closed
    /// section asks for its hypotheses. Where one is assumed again under its name, `by` or `auto`
    /// passes that on without a word.
    fn assumed_again(&self, item: ItemId, at: Offset) -> Option<ItemId> {
        let text = &self.module.text;
        let name = self.items[item].name.filter(|_| self.is_hypothesis(item))?;
        self.latest(&self.variables, name.of(text), at).filter(|&again| self.is_hypothesis(again))
    }

    fn is_hypothesis(&self, item: ItemId) -> bool {
        self.items[item].binding.is_hypothesis
    }

    /// Whether it speaks of nothing but what is in `set`.
    fn is_about(&self, item: ItemId, set: &[ItemId]) -> bool {
        self.items[item].needs.iter().all(|need| set.contains(need))
    }

    fn add_with_needs(&self, item: ItemId, set: &mut Items) {
        if !set.contains(&item) {
            add(set, item);
            self.add_needs(item, set);
        }
    }

    fn add_needs(&self, item: ItemId, set: &mut Items) {
        self.items[item].needs.iter().for_each(|&need| add(set, need));
    }

    fn is_in_force(&self, item: ItemId, at: Offset) -> bool {
        (self.items[item].binding.span.end..self.items[item].until).contains(&at)
    }

    fn latest(&self, by_name: &ByName, name: &str, at: Offset) -> Option<ItemId> {
        self.in_force(by_name.get(name)?, at).next()
    }

    /// The latest first.
    fn in_force(&self, items: &[ItemId], at: Offset) -> impl Iterator<Item = ItemId> {
        let before = items.partition_point(|&item| self.items[item].binding.span.end <= at);
        items[..before]
            .iter()
            .rev()
            .take(MOST_ITEMS)
            .copied()
            .filter(move |&item| self.is_in_force(item, at))
    }

    /// The `Implicit Types` that give a type to some words of the statement that starts at `at`.
    fn implicit_types_of(&self, words: &[Span], at: Offset) -> SmallVec<[ItemId; 4]> {
        let stems = words.iter().map(|word| stem_of(word.of(&self.module.text)));
        stems.filter_map(|stem| self.latest(&self.implicit_types, stem, at)).collect()
    }

    /// Adds what a `Proof using All` or a `Proof using Type*` takes.
    fn add_proof_using(&self, sentence: &Sentence, set: &mut Items) {
        if !matches!(sentence.using, ProofUsing::Closure | ProofUsing::All) {
            return;
        }
        let before =
            self.items.partition_point(|item| item.binding.span.end <= sentence.span.start);
        let recent: Range<usize> = before.saturating_sub(10 * MOST_ITEMS)..before;
        for id in recent.map(ItemId::new).filter(|&id| self.is_in_force(id, sentence.span.start)) {
            let item = &self.items[id];
            let is_meant = sentence.using == ProofUsing::All
                || item.needs.iter().any(|need| set.contains(need));
            if is_meant && item.binding.kind != BindingKind::ImplicitTypes {
                self.add_with_needs(id, set);
            }
        }
    }
}
