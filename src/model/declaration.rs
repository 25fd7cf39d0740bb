//! The entry of one declaration.

use super::{Code, Model};
use crate::analysis::{Gloss, Role, User};
use crate::base::assumption::Nature;
use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::base::span::{Offset, Span};
use crate::markup::{Document, Node, Tag, plain_text};
use crate::module::{Module, ModuleId};
use crate::syntax::{CommentId, Declaration};
use crate::xref::{Lender, Provenance, Symbol, SymbolId};

/// What is known of a declaration without further work. [`super::Details`] has the rest.
pub struct DeclarationEntry<'a> {
    /// What stands for it within this run.
    pub id: SymbolId,
    /// Its name within its module, as the compiler records it: `M.x`.
    pub name: &'a str,
    /// How many declarations of the module have this name before it.
    pub repeat: u32,
    pub kind: Kind,
    pub standing: Standing,
    /// Where its name is written, or the command that lends it.
    pub place: Span,
    /// The declaration whose text it has, which is itself unless it is lent.
    pub text: SymbolId,
    /// Where its name ends within its statement.
    name_end: Offset,
    /// Its sentence, or for a constructor or a field, its own part of that.
    pub statement: Code<'a>,
    pub documentation: Documentation<'a>,
    /// Whether the indexes and the search offer it.
    pub is_listed: bool,
    /// Whether a site that another tool made of its module has an anchor for it.
    pub is_anchored_everywhere: bool,
    /// The declarations that use it.
    pub users: &'a [User],
}

/// What a reader must know before relying on a declaration.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Ordinary,
    Admitted,
    /// It is made while a check of the kernel is switched off.
    Unchecked,
    /// Its proof is given up, so that it does not exist.
    Aborted,
    /// Its proof is saved under another name, so that only that exists.
    Renamed,
}

/// What its module says of a declaration in words.
#[derive(Clone, Copy)]
pub struct Documentation<'a> {
    /// Its entry in the module's header.
    pub gloss: Option<&'a Gloss>,
    /// Its own comment.
    pub comment: Option<(CommentId, &'a Document)>,
}

impl Standing {
    /// The word that goes before the kind, as in `admitted lemma`.
    pub fn word(self) -> Option<&'static str> {
        match self {
            Standing::Ordinary => None,
            Standing::Admitted => Some("admitted"),
            Standing::Unchecked => Some("unchecked"),
            Standing::Aborted => Some("aborted"),
            Standing::Renamed => Some("renamed"),
        }
    }
}

impl Documentation<'_> {
    /// Whether nothing is said.
    pub fn is_empty(self) -> bool {
        self.gloss.is_none() && self.comment.is_none()
    }

    /// Its paragraphs as plain text, each on one line. Titles belong to the page, and are left out.
    pub fn paragraphs(self) -> impl Iterator<Item = String> {
        let entry = self.gloss.map(|Gloss { term, meaning }| {
            let mut line = String::with_capacity(term.len() + meaning.len() + 2);
            let words = term.split_whitespace().chain(meaning.split_whitespace());
            words.for_each(|word| line.extend([word, " "]));
            line.pop();
            line
        });
        let blocks = self.comment.into_iter().flat_map(|(_, document)| &document.nodes);
        let prose = blocks.filter(|block| !matches!(block, Node::Element(Tag::Title(_), _)));
        let texts = prose.map(|block| plain_text(std::slice::from_ref(block)));
        entry.into_iter().chain(texts).filter(|text| !text.is_empty())
    }
}

impl<'a> DeclarationEntry<'a> {
    /// The part of its statement that follows its name: `s : size (rev s) = size s.`
    pub fn after_name(&self) -> Code<'a> {
        let Span { end, .. } = self.statement.span;
        Code { span: Span { start: self.name_end.min(end), end }, ..self.statement }
    }

    /// How many bytes of its statement are worth showing, given so many for a claim and for a body.
    pub fn room(&self, for_claim: Offset, for_body: Offset) -> Offset {
        if self.kind.is_claim() { for_claim } else { for_body }
    }
}

impl<'a> Model<'a> {
    /// The entry of each name that a module's page shows, but for bound variables and what a plugin
    /// makes on the side.
    pub fn declarations(self, module: ModuleId) -> impl Iterator<Item = DeclarationEntry<'a>> {
        let symbols = self.library.symbols_of(module);
        let shown = symbols.filter(|(_, symbol)| {
            let is_own_entry = matches!(symbol.provenance, Provenance::Declared | Provenance::Lent);
            !symbol.hidden && symbol.kind != Kind::Binder && is_own_entry
        });
        shown.map(move |(id, _)| self.declaration(id))
    }

    /// A plugin's further names for a module's declarations, each with the one that it is a name of.
    pub fn synonyms(self, module: ModuleId) -> impl Iterator<Item = (SymbolId, SymbolId)> {
        let symbols = self.library.symbols_of(module);
        let shown = symbols.filter(|(_, it)| it.provenance == Provenance::Synonym && !it.hidden);
        shown.map(move |(id, _)| (id, self.library.maker(id)))
    }

    pub(super) fn declaration(self, id: SymbolId) -> DeclarationEntry<'a> {
        let Model { library, analysis, .. } = self;
        let (symbol, text) = (library.symbol(id), library.text_of(id));
        let (module, original) = (library.module(text.module), library.symbol(text));
        let written = library.declaration(text);
        let sentence = || Some(module.source.sentence_near(original.span.start)?.span);
        let statement = written.map(|written| written.statement).or_else(sentence);
        let comment = written.and_then(|written| written.doc);
        let users = analysis.uses.users(id);
        DeclarationEntry {
            id,
            name: symbol.name,
            repeat: symbol.repeat,
            kind: symbol.kind,
            standing: self.standing(text),
            place: symbol.span,
            text,
            name_end: original.span.end,
            statement: Code { module, span: statement.unwrap_or_default() },
            documentation: Documentation {
                gloss: analysis.glossaries[text.module].of(text.local),
                comment: comment.map(|comment| (comment, &module.documents[comment])),
            },
            is_listed: analysis.catalog.offers(id),
            is_anchored_everywhere: library.is_anchored_everywhere(id),
            users,
        }
    }

    /// Whether a name comes last among equals: it is deprecated, or nobody wrote it, as with
    /// `Monoid_instance_0`.
    pub(super) fn is_minor(self, entry: &DeclarationEntry) -> bool {
        let (original, written) =
            (self.library.symbol(entry.text), self.library.declaration(entry.text));
        is_minor(entry.statement.module, original, written)
            || self.is_second_best(entry.id, entry.users)
    }

    /// Whether another name for the same thing is the one to offer first. That is so for an alias
    /// that nothing uses, and for a functor's field, which nobody can write.
    fn is_second_best(self, id: SymbolId, users: &[User]) -> bool {
        let is_loan = |user: &User| user.role == Role::Loan;
        match self.library.lending.of(id).map(|lent| lent.lender) {
            Some(Lender::Alias(_)) => users.iter().all(is_loan),
            Some(_) => false,
            None => {
                let has_loans = !self.library.lending.is_empty() && users.iter().any(is_loan);
                has_loans && self.library.is_in_template(id)
            }
        }
    }

    fn standing(self, id: SymbolId) -> Standing {
        let source = &self.library.module(id.module).source;
        let is_saved_otherwise = |written: &Declaration| {
            let owner = source.sentences[written.sentence].owner;
            owner.is_some_and(|owner| source.declarations[owner].sentence != written.sentence)
        };
        if self.library.symbol(id).aborted {
            let is_renamed = self.library.declaration(id).is_some_and(is_saved_otherwise);
            return if is_renamed { Standing::Renamed } else { Standing::Aborted };
        }
        let own = self.analysis.assumptions.beneath(id).filter(|own| own.symbol() == Some(id));
        match own.map(|own| own.nature) {
            Some(Nature::Admitted) => Standing::Admitted,
            Some(Nature::Unchecked) => Standing::Unchecked,
            Some(Nature::Axiom) | None => Standing::Ordinary,
        }
    }
}

fn is_minor(module: &Module, symbol: &Symbol, written: Option<&Declaration>) -> bool {
    let Some(written) = written else { return !module.text.is_empty() && !symbol.is_lent() };
    let is_spelt_out = || symbol.name.ends_with(short_name(symbol.span.of(&module.text)));
    written.is_deprecated || symbol.is_in_builder || (symbol.kind.is_term() && !is_spelt_out())
}
