//! What previews show of one module's names: statement, documentation, type and users.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};
use smallvec::SmallVec;

use super::statements::{
    LONGEST_DEFINITION, LONGEST_STATEMENT, code_html, gloss_html, line_html, type_html,
};
use super::symbol_list::{self, SymbolList, SymbolNumbers};
use crate::analysis::{Analysis, Contexts, LineKey, User, meaning_of};
use crate::base::assumption::Nature;
use crate::base::kind::Kind;
use crate::base::span::Span;
use crate::module::{Module, ModuleId};
use crate::prover::Types;
use crate::site::html::urls::Urls;
use crate::syntax::notation::readable;
use crate::syntax::{CommentId, Declaration};
use crate::xref::{Library, Symbol, SymbolId, Target};

#[derive(Serialize)]
struct Previews<'a> {
    summary: &'a str,
    /// Pieces of HTML, which several names can share. The first is empty.
    html: Vec<Cow<'a, str>>,
    /// All that use a name of this module, and the results that those use, numbered in this order.
    users: Vec<SymbolList>,
    /// The users whose names are not their anchors, by their numbers.
    renamed: BTreeMap<usize, Cow<'a, str>>,
    names: Vec<Preview<'a>>,
}

/// A place among the pieces of HTML.
type Piece = usize;
type Lines = SmallVec<[Piece; 6]>;

struct Preview<'a> {
    anchor: &'a str,
    /// Empty if it is the anchor.
    name: Cow<'a, str>,
    kind: Cow<'a, str>,
    statement: Piece,
    doc: Piece,
    inferred_type: Piece,
    /// Each is four times the step from the number of the user before it, plus its role.
    users: Vec<u32>,
    /// The results and definitions that it uses, in the same form.
    uses: Vec<u32>,
    /// An id on the page of assumptions, or nothing.
    rests_on: String,
    /// The lines above the statement.
    context: Lines,
    /// The hypotheses that it may use besides.
    doubtful: Lines,
    /// The URL of what it stands for, or nothing.
    meaning: String,
}

impl Serialize for Preview<'_> {
    /// As a list, since keys would double the size.
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Preview { anchor, name, kind, statement, doc, inferred_type, users, rests_on, .. } =
            self;
        let Preview { context, meaning, doubtful, uses, .. } = self;
        (
            anchor,
            name,
            kind,
            statement,
            doc,
            inferred_type,
            users,
            rests_on,
            &context[..],
            meaning,
            &doubtful[..],
            uses,
        )
            .serialize(to)
    }
}

/// The pieces of HTML. The names of one sentence follow each other, and share theirs.
struct Pieces<'a> {
    html: Vec<Cow<'a, str>>,
    last_statement: (Span, Piece),
    last_doc: Option<(CommentId, Piece)>,
    lines: FxHashMap<LineKey, Piece>,
}

impl<'a> Pieces<'a> {
    fn add(&mut self, html: impl Into<Cow<'a, str>>) -> Piece {
        self.html.push(html.into());
        self.html.len() - 1
    }

    fn statement(&mut self, module: &Module, span: Span, kind: Kind) -> Piece {
        if span != self.last_statement.0 {
            let is_claim = matches!(kind, Kind::Lemma | Kind::Axiom | Kind::Parameter);
            let longest = if is_claim { LONGEST_STATEMENT } else { LONGEST_DEFINITION };
            self.last_statement = (span, self.add(code_html(module, span, longest)));
        }
        self.last_statement.1
    }

    fn lines(&mut self, module: &Module, contexts: &Contexts, keys: Vec<LineKey>) -> Lines {
        let piece = |key| {
            *self.lines.entry(key).or_insert_with_key(|key| {
                self.html.push(line_html(module, &contexts.line(key)).into());
                self.html.len() - 1
            })
        };
        keys.into_iter().map(piece).collect()
    }

    fn doc(&mut self, documents: &'a [String], comment: CommentId) -> Piece {
        let known = self.last_doc.filter(|&(last, _)| last == comment).map(|(_, piece)| piece);
        let piece = known.unwrap_or_else(|| self.add(&documents[comment]));
        self.last_doc = Some((comment, piece));
        piece
    }
}

#[derive(Clone, Copy)]
pub struct Previewer<'a> {
    pub library: &'a Library<'a>,
    pub analysis: &'a Analysis,
    pub urls: &'a Urls<'a>,
    pub types: &'a Types,
}

impl<'a> Previewer<'a> {
    /// Replaces `script`. `documents` has the HTML of each of the module's comments.
    pub fn render(
        self,
        script: &mut Vec<u8>,
        numbers: &mut SymbolNumbers,
        id: ModuleId,
        documents: &'a [String],
    ) {
        let module = self.library.module(id);
        let has_preview =
            |(_, symbol): &(_, &Symbol)| !symbol.hidden && symbol.kind != Kind::Binder;
        let symbols = || self.library.symbols_of(id).filter(has_preview);
        let users = symbols().flat_map(|(id, _)| self.analysis.uses.users(id)).map(|user| user.id);
        let used_by_each: Vec<Vec<User>> =
            symbols().map(|(id, _)| self.results_used_by(id)).collect();
        let used = used_by_each.iter().flatten().map(|used| used.id);
        numbers.renumber(users.chain(used), |user| self.analysis.catalog.offers(user));
        let users = &*numbers;

        let mut pieces = Pieces {
            html: vec!["".into()],
            last_statement: (Span::default(), 0),
            last_doc: None,
            lines: FxHashMap::default(),
        };
        let contexts = Contexts::new(self.library, id);
        let preview = |((id, symbol), used): ((SymbolId, &Symbol<'a>), &Vec<User>)| {
            let declaration = self.library.declaration(id);
            let sentence = || Some(module.source.sentence_near(symbol.span.start)?.span);
            let statement = declaration.map(|declared| declared.statement).or_else(sentence);
            let doc = declaration.and_then(|declared| declared.doc);
            let context =
                symbol.declaration.map(|declared| contexts.of(declared)).unwrap_or_default();
            let meaning =
                meaning_of(self.library, id).filter(|found| self.analysis.is_in_site[found.module]);
            let beneath = self.analysis.assumptions.beneath(id);
            Preview {
                anchor: self.urls.anchor(id),
                name: self.name_unlike_anchor(id).unwrap_or_default(),
                kind: self.kind_in_words(id),
                statement: pieces.statement(module, statement.unwrap_or_default(), symbol.kind),
                context: pieces.lines(module, &contexts, context.lines),
                doubtful: pieces.lines(module, &contexts, context.doubtful),
                meaning: meaning
                    .and_then(|meaning| self.urls.preview_key(meaning))
                    .unwrap_or_default(),
                doc: match self.analysis.glossaries[id.module].of(id.local) {
                    Some(gloss) => pieces
                        .add(gloss_html(gloss) + doc.map_or("", |comment| &documents[comment])),
                    None => doc.map_or(0, |comment| pieces.doc(documents, comment)),
                },
                inferred_type: self.types.get(&id).map_or(0, |text| pieces.add(type_html(text))),
                users: steps(self.analysis.uses.users(id), users),
                uses: steps(used, users),
                rests_on: beneath
                    .and_then(|found| self.urls.assumption_id(found))
                    .unwrap_or_default(),
            }
        };
        let mut names = Vec::with_capacity(used_by_each.len());
        names.extend(symbols().zip(&used_by_each).map(preview));
        let numbered = users.sorted.iter().enumerate();
        let renamed = numbered.filter_map(|(at, &user)| Some((at, self.name_unlike_anchor(user)?)));
        let previews = Previews {
            summary: &self.analysis.summaries[id],
            html: pieces.html,
            users: symbol_list::by_module(self.library, self.urls, &users.sorted),
            renamed: renamed.collect(),
            names,
        };
        super::render(script, &previews);
    }

    /// The kind, with what a reader must know before using the name: `admitted lemma`.
    fn kind_in_words(self, id: SymbolId) -> Cow<'static, str> {
        let symbol = self.library.symbol(id);
        let source = &self.library.module(id.module).source;
        let is_saved_otherwise = |declared: &Declaration| {
            let owner = source.sentences[declared.sentence].owner;
            owner.is_some_and(|owner| source.declarations[owner].sentence != declared.sentence)
        };
        let own = self.analysis.assumptions.beneath(id).filter(|own| own.symbol() == Some(id));
        let state = match own.map(|own| own.nature) {
            _ if self.library.declaration(id).is_some_and(is_saved_otherwise) && symbol.aborted => {
                "renamed"
            }
            _ if symbol.aborted => "aborted",
            Some(Nature::Admitted) => "admitted",
            Some(Nature::Unchecked) => "unchecked",
            Some(Nature::Axiom) | None => return symbol.kind.word().into(),
        };
        format!("{state} {}", symbol.kind.word()).into()
    }

    fn name_unlike_anchor(self, id: SymbolId) -> Option<Cow<'a, str>> {
        (!self.urls.is_anchor_its_name(id)).then(|| readable(self.library.symbol(id).name))
    }

    /// Notations, constructors and the like are not what a theorem rests on.
    fn results_used_by(self, id: SymbolId) -> Vec<User> {
        let results = self.analysis.uses.made_by(id).iter().filter_map(move |used| {
            let Target::Symbol(id) = used.target else { return None };
            let kind = self.library.symbol(id).kind;
            let is_result = kind.is_recorded()
                && !matches!(
                    kind,
                    Kind::Constructor
                        | Kind::Notation
                        | Kind::Abbreviation
                        | Kind::Module
                        | Kind::ModuleType
                );
            is_result.then_some(User { id, role: used.role })
        });
        let mut results: Vec<User> = results.collect();
        results.sort_unstable_by_key(|used| used.id);
        results
    }
}

/// `related` are in order.
fn steps(related: &[User], numbering: &SymbolNumbers) -> Vec<u32> {
    let mut steps = Vec::with_capacity(related.len());
    let mut previous = 0;
    for other in related {
        let Some(number) = numbering.of(other.id) else { continue };
        steps.push(4 * (number - previous) + other.role as u32);
        previous = number;
    }
    steps
}
