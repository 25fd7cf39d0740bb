//! The sentences to show above one statement, cut down to what it takes.

use smallvec::{SmallVec, smallvec};

use super::{Contexts, ItemId, Items};
use crate::base::id::Id;
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span};
use crate::syntax::{
    Binding, BindingKind, Command, DeclarationId, ProofUsing, ScopeKind, Sentence, SentenceId,
    Source,
};
use crate::xref::Symbol;

type Group = SmallVec<[Span; 4]>;
pub type Lines = SmallVec<[LineKey; 6]>;

/// A key that stands for a [`Line`]. Hundreds of statements share one, so each is spelled out only
/// once.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum LineKey {
    /// Some items of one sentence, in order.
    Items(SmallVec<[ItemId; 4]>),
    Whole(Span),
}

/// Whether a symbol is a `Let` or a notation that means something only within its section.
pub fn is_shorthand(source: &Source, symbol: &Symbol) -> bool {
    let Some(declaration) = symbol.declaration.filter(|_| symbol.until.is_some()) else {
        return false;
    };
    let sentence = &source.sentences[source.declarations[declaration].sentence];
    matches!(sentence.command, Command::Let | Command::Notation | Command::Infix)
        && source.scopes[sentence.scope].kind == ScopeKind::Section
}

/// One sentence of a statement's context.
pub enum Line {
    /// Those groups of a sentence that count, each with the spans of it to show.
    Bindings { command: Span, groups: SmallVec<[Group; 2]> },
    /// A `Let` or a notation of the section, or the type that a constructor belongs to.
    Whole(Span),
}

/// What to show above one statement. Many statements share one, so it is cut into lines only once.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Context {
    /// The items that it takes, in order.
    items: Items,
    /// The sentences that are shown whole.
    whole: SmallVec<[Span; 2]>,
    /// The other hypotheses on its variables, in order. A proof's automation may have used them unseen.
    doubtful: Items,
}

impl Contexts<'_, '_> {
    /// The context of a declaration.
    pub fn of(&self, id: DeclarationId) -> Context {
        let source = &self.module.source;
        let declaration = &source.declarations[id];
        let Sentence { span, owner, .. } = source.sentences[declaration.sentence];
        let mut context = Context::default();
        let Context { items, whole, doubtful } = &mut context;
        if !declaration.kind.is_scope() && declaration.kind.is_recorded() {
            if let Some(owner) = owner {
                let taken = self.taken[owner].iter().copied();
                items.extend(taken.filter(|&item| self.is_in_force(item, span.start)));
                self.typed_by[owner].iter().for_each(|&item| self.add_with_needs(item, items));
            }
            self.add_instances(span.start, declaration.kind, items);
            if !self.hypotheses.is_empty() && self.may_use_any_hypothesis(declaration.sentence) {
                let in_force = self.in_force(&self.hypotheses, span.start);
                doubtful
                    .extend(in_force.filter(|it| !items.contains(it) && self.is_about(*it, items)));
                doubtful.sort_unstable();
            }
            items.sort_unstable();
            whole.extend(self.shorthands(span));
        }
        whole.extend(declaration.member_of);
        context
    }

    /// The lines that a context takes, and those that it may take. Both lists are in the order of the
    /// text, and without what the page leaves out, unless that is asked for.
    pub fn lines(&self, context: &Context, with_hidden: bool) -> [Lines; 2] {
        let mut taken = self.lines_of(&context.items);
        taken.extend(context.whole.iter().copied().map(LineKey::Whole));
        let mut both = [taken, self.lines_of(&context.doubtful)];
        both.iter_mut().for_each(|lines| self.keep_shown(lines, with_hidden));
        both
    }

    /// Spells out the line that a key stands for.
    pub fn line(&self, key: &LineKey) -> Line {
        match key {
            LineKey::Items(items) => self.line_of(items),
            LineKey::Whole(span) => Line::Whole(*span),
        }
    }

    fn keep_shown(&self, lines: &mut Lines, with_hidden: bool) {
        let start_of = |key: &LineKey| match key {
            LineKey::Items(items) => self.items[items[0]].binding.command.start,
            LineKey::Whole(span) => span.start,
        };
        lines.retain(|key| with_hidden || !self.module.source.is_omitted(start_of(key)));
        lines.sort_by_key(start_of);
        lines.dedup();
    }

    /// Whether a proof follows the statement, and does not say what it uses.
    fn may_use_any_hypothesis(&self, statement: SentenceId) -> bool {
        let next =
            self.module.source.sentences.get(statement.index() + 1).filter(|next| next.in_proof);
        next.is_some_and(|first| first.using == ProofUsing::Unsaid)
    }

    fn lines_of(&self, items: &[ItemId]) -> Lines {
        let binding = |item: ItemId| self.items[item].binding;
        let sentences = items.chunk_by(|&a, &b| binding(a).sentence == binding(b).sentence);
        sentences.map(|items| LineKey::Items(SmallVec::from_slice(items))).collect()
    }

    /// Adds the instances in the `Context` of what is taken, and those that are about nothing else.
    fn add_instances(&self, at: Offset, kind: Kind, set: &mut Items) {
        if self.instances.is_empty() {
            return;
        }
        let taken = set.len();
        let in_force: Items = self.in_force(&self.instances, at).collect();
        for &id in in_force.iter().rev().filter(|_| kind.is_term()) {
            let instance = &self.items[id];
            let is_beside = set[..taken]
                .iter()
                .any(|&item| self.items[item].binding.sentence == instance.binding.sentence);
            if is_beside || instance.binding.kind == BindingKind::Builder || self.is_about(id, set)
            {
                self.add_with_needs(id, set);
            }
        }
    }

    /// The sentences of the shorthands that a statement uses.
    fn shorthands(&self, statement: Span) -> impl Iterator<Item = Span> {
        let source = &self.module.source;
        let symbols = self.links_in(statement).iter().filter_map(|link| self.own_symbol(link));
        symbols.filter(|&local| self.is_shorthand[local]).filter_map(move |local| {
            let symbol = &self.symbols[local];
            let sentence = source.sentences[source.declarations[symbol.declaration?].sentence].span;
            (symbol.until > Some(statement.start) && sentence != statement).then_some(sentence)
        })
    }

    /// The line for some items of one sentence. Of `(x y : T)`, only the names among `items` are
    /// shown.
    fn line_of(&self, items: &[ItemId]) -> Line {
        let group = |items: &[ItemId]| {
            let Binding { span, names, .. } = self.items[items[0]].binding;
            let shown: Group = items.iter().filter_map(|&item| self.items[item].name).collect();
            match &names[..] {
                [first, .., last] if !shown.is_empty() && shown.len() < names.len() => {
                    let around =
                        [Span { end: first.start, ..*span }, Span { start: last.end, ..*span }];
                    [around[0]].into_iter().chain(shown).chain([around[1]]).collect()
                }
                _ => smallvec![*span],
            }
        };
        let groups =
            items.chunk_by(|&a, &b| self.items[a].binding.span == self.items[b].binding.span);
        Line::Bindings {
            command: self.items[items[0]].binding.command,
            groups: groups.map(group).collect(),
        }
    }
}
