//! What previews show of one module's names, as `assets/data/previews.js` reads it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use super::assumptions;
use super::packed::{Texts, push_number};
use super::routes::Route;
use super::snippets::{
    LONGEST_DEFINITION, LONGEST_STATEMENT, gloss_html, push_code, push_line, type_html,
};
use super::symbol_list::{self, SymbolList, SymbolNumbers};
use crate::analysis::{AssumptionId, User};
use crate::base::digest_map::DigestMap;
use crate::base::kind::Kind;
use crate::base::span::{Offset, Span};
use crate::model::{Code, DeclarationEntry, Deprecated, Details, Documentation, Model};
use crate::module::ModuleId;
use crate::site::deprecation;
use crate::site::hierarchy::HierarchyView;
use crate::site::html::Link;
use crate::site::html::urls::Urls;
use crate::site::notes::Notes;
use crate::syntax::CommentId;
use crate::syntax::notation::readable;
use crate::xref::{SymbolId, Target};

/// A place among the pieces of HTML.
type Piece = usize;

#[derive(Serialize)]
struct Previews<'a> {
    summary: &'a str,
    /// The lines of the contexts, as HTML.
    lines: Texts,
    /// Pieces of HTML and of text, which several names can share. The first is empty.
    html: Texts,
    /// All that use a name of this module, and the results that those use, numbered in this order.
    users: Vec<SymbolList>,
    /// The users whose names are not their anchors, by their numbers.
    renamed: BTreeMap<usize, Cow<'a, str>>,
    /// The numbers of the users whose page, on another site, has no anchor for them.
    unanchored: Vec<usize>,
    names: Columns<'a>,
    /// A plugin's further anchors for each name, by its place. They have its preview.
    synonyms: BTreeMap<usize, Vec<&'a str>>,
}

/// The previews, with a list for each of their fields. Keys on each preview would double the size.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Columns<'a> {
    anchor: Vec<&'a str>,
    /// The name, or nothing if that is the anchor.
    name: Vec<Cow<'a, str>>,
    kind: Vec<Piece>,
    statement: Vec<Piece>,
    doc: Vec<Piece>,
    #[serde(rename = "type", skip_serializing_if = "has_no_piece")]
    inferred_type: Vec<Piece>,
    /// The declarations that use it.
    users: Texts,
    /// The results and definitions that it uses.
    uses: Texts,
    /// An id on the page of assumptions, or nothing.
    #[serde(skip_serializing_if = "has_no_piece")]
    rests_on: Vec<Piece>,
    /// The places among the lines of those above the statement.
    #[serde(serialize_with = "without_repeats")]
    context: Vec<&'a [u32]>,
    /// The same for the hypotheses that it may use besides.
    #[serde(serialize_with = "without_repeats")]
    doubtful: Vec<&'a [u32]>,
    meaning: Vec<Meaning>,
    /// Whether its page has no anchor for it. This list is empty unless that page is another site's.
    is_unanchored: Vec<bool>,
    /// The rest is known of few names, and goes by their places. A structure's short name is first.
    short_name: BTreeMap<usize, &'a str>,
    /// What a structure has, or which structures a type has, line by line.
    facts: BTreeMap<usize, Vec<Piece>>,
    /// The way that a lent name has come. Its `meaning` is then the name that has its text.
    route: BTreeMap<usize, Piece>,
    /// The line that tells of its deprecation.
    deprecation: BTreeMap<usize, Piece>,
    /// The line that names what it rests on.
    assumptions: BTreeMap<usize, Piece>,
    /// What other pages say of it, line by line.
    notes: BTreeMap<usize, Vec<Piece>>,
}

/// Whether a column is left out, since it has only the empty piece.
fn has_no_piece(column: &[Piece]) -> bool {
    column.iter().all(|&piece| piece == 0)
}

/// Writes lists, with a 0 for each that is the same as the one before it.
fn without_repeats<S: Serializer>(lists: &[&[u32]], to: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    #[serde(untagged)]
    enum Entry<'l> {
        Repeat(u8),
        List(&'l [u32]),
    }
    let entry = |at: usize| match at > 0 && lists[at - 1] == lists[at] {
        true => Entry::Repeat(0),
        false => Entry::List(lists[at]),
    };
    to.collect_seq((0..lists.len()).map(entry))
}

/// What a name stands for.
#[derive(Serialize)]
#[serde(untagged)]
enum Meaning {
    /// Its number among the users.
    Numbered(u32),
    /// Its URL, or nothing.
    Url(String),
}

/// The pieces of HTML. The names of one sentence follow each other, and share theirs.
#[derive(Default)]
struct Pieces<'a> {
    html: Texts,
    /// The HTML of each of the module's comments.
    documents: &'a [String],
    last_statement: (Span, Piece),
    last_comment: Option<(CommentId, Piece)>,
    routes: FxHashMap<Route<'a>, Piece>,
    assumptions: FxHashMap<&'a [AssumptionId], Piece>,
    kinds: FxHashMap<(Kind, Option<&'static str>), Piece>,
    /// The pieces that any names can share.
    shared: DigestMap<Piece>,
}

impl<'a> Pieces<'a> {
    fn add_shared(&mut self, text: &str) -> Piece {
        *self.shared.entry(text).or_insert_with(|| self.html.add(text))
    }

    fn kind(&mut self, entry: &DeclarationEntry) -> Piece {
        let (kind, standing) = (entry.kind, entry.standing.word());
        *self.kinds.entry((kind, standing)).or_insert_with(|| match standing {
            Some(word) => self.html.add(&format!("{word} {}", kind.word())),
            None => self.html.add(kind.word()),
        })
    }

    /// The statement from `start` on, if that lies within it.
    fn statement(&mut self, entry: &DeclarationEntry, start: Option<Offset>) -> Piece {
        if entry.statement.span != self.last_statement.0 {
            let is_whole_wanted = entry.kind.is_claim() || entry.kind.has_fields();
            let longest = if is_whole_wanted { LONGEST_STATEMENT } else { LONGEST_DEFINITION };
            let whole = entry.statement.span;
            let span = Span { start: start.unwrap_or(0).clamp(whole.start, whole.end), ..whole };
            let code = Code { span, ..entry.statement };
            self.last_statement = (whole, self.html.write(|html| push_code(html, code, longest)));
        }
        self.last_statement.1
    }

    fn documentation(&mut self, Documentation { gloss, comment }: Documentation) -> Piece {
        let (documents, comment) = (self.documents, comment.map(|(id, _)| id));
        match (gloss, comment, self.last_comment) {
            (Some(gloss), ..) => {
                self.html.add(&(gloss_html(gloss) + comment.map_or("", |id| &documents[id])))
            }
            (None, None, _) => 0,
            (None, Some(id), Some((last, piece))) if id == last => piece,
            (None, Some(id), _) => {
                let piece = self.html.add(&documents[id]);
                self.last_comment = Some((id, piece));
                piece
            }
        }
    }
}

/// Encodes the details of a module's declarations as the script of its previews.
#[derive(Clone, Copy)]
pub struct PreviewWriter<'a> {
    pub model: Model<'a>,
    pub urls: &'a Urls<'a>,
    pub hierarchy: &'a HierarchyView<'a>,
    pub notes: &'a Notes,
}

impl<'a> PreviewWriter<'a> {
    /// Replaces `script`. `documents` has the HTML of each of the module's comments.
    pub fn render(
        self,
        script: &mut Vec<u8>,
        numbers: &mut SymbolNumbers,
        id: ModuleId,
        documents: &[String],
    ) {
        let Model { library, analysis, .. } = self.model;
        let all = self.model.details(id);
        let declarations = &all.declarations[..];
        let related =
            declarations.iter().flat_map(|it| it.entry.users.iter().chain(all.results_used_by(it)));
        let texts =
            declarations.iter().map(|it| &it.entry).filter(|it| it.text != it.id).map(|it| it.text);
        numbers.renumber(related.map(|other| other.id).chain(texts), |other| {
            analysis.catalog.offers(other)
        });

        let html = Texts::with_room(library.module(id).text.len());
        let mut pieces = Pieces { html, documents, ..Pieces::default() };
        pieces.html.add("");
        let mut names = Columns::default();
        for details in declarations {
            self.add(&mut names, details, &mut pieces, numbers);
            names.uses.write(|out| push_steps(out, all.results_used_by(details), numbers));
        }
        self.add_facts(id, declarations, &mut names, &mut pieces);
        self.add_notes(id, &mut names, &mut pieces);
        let mut lines = Texts::default();
        for line in self.model.context_lines(id) {
            lines.write(|html| push_line(html, &line));
        }
        let ids: Vec<SymbolId> = declarations.iter().map(|it| it.entry.id).collect();
        let numbered = || numbers.sorted.iter().copied().enumerate();
        let previews = Previews {
            summary: &analysis.summaries[id],
            lines,
            html: pieces.html,
            users: symbol_list::by_module(library, self.urls, &numbers.sorted, |symbol| {
                ids.binary_search(&symbol).ok()
            }),
            renamed: numbered()
                .filter_map(|(at, user)| Some((at, self.name_unlike_anchor(user)?)))
                .collect(),
            unanchored: numbered()
                .filter(|&(_, user)| self.is_unanchored(user))
                .map(|(at, _)| at)
                .collect(),
            names,
            synonyms: self.synonyms(id, declarations),
        };
        super::render(script, &previews);
    }

    fn add<'d>(
        self,
        columns: &mut Columns<'d>,
        details: &'d Details,
        pieces: &mut Pieces<'d>,
        numbers: &SymbolNumbers,
    ) where
        'a: 'd,
    {
        let (urls, entry) = (self.urls, &details.entry);
        columns.anchor.push(urls.anchor(entry.id));
        columns.name.push(self.name_unlike_anchor(entry.id).unwrap_or_default());
        columns.kind.push(pieces.kind(entry));
        if let Some(route) = Route::of(self.model.library, entry.id) {
            let piece = *pieces
                .routes
                .entry(route)
                .or_insert_with(|| pieces.html.add(&route.html(self.model.library, urls)));
            columns.route.insert(columns.anchor.len() - 1, piece);
        }
        // What a lent name has of its original is loaded with that.
        let is_original = entry.text == entry.id;
        let deprecated = self.model.deprecated(entry);
        // The attribute is told in words.
        let start = deprecated.as_ref().and_then(|it| it.rest);
        columns.statement.push(if is_original { pieces.statement(entry, start) } else { 0 });
        if let Some(deprecated) = deprecated {
            let piece = pieces.add_shared(&self.deprecation_html(&deprecated));
            columns.deprecation.insert(columns.anchor.len() - 1, piece);
        }
        columns.doc.push(if is_original { pieces.documentation(entry.documentation) } else { 0 });
        columns
            .inferred_type
            .push(details.inferred_type.map_or(0, |text| pieces.html.add(&type_html(text))));
        columns.users.write(|out| push_steps(out, entry.users, numbers));
        columns.rests_on.push(
            details
                .assumption
                .and_then(|it| urls.assumption_id(it))
                .map_or(0, |id| pieces.add_shared(&id)),
        );
        if details.assumption.is_some() {
            let beneath = self.model.analysis.assumptions.ids_beneath(entry.id);
            let piece = *pieces
                .assumptions
                .entry(beneath)
                .or_insert_with(|| pieces.html.add(&assumptions::html(self.model, urls, beneath)));
            columns.assumptions.insert(columns.anchor.len() - 1, piece);
        }
        columns.context.push(if is_original { details.context } else { &[] });
        columns.doubtful.push(if is_original { details.doubtful } else { &[] });
        let meaning = if is_original { details.meaning } else { Some(entry.text) };
        columns.meaning.push(match meaning.and_then(|it| numbers.of(it)) {
            Some(number) => Meaning::Numbered(number),
            None => Meaning::Url(meaning.and_then(|it| urls.preview_key(it)).unwrap_or_default()),
        });
        columns
            .is_unanchored
            .extend(urls.is_elsewhere(entry.id.module).then_some(!entry.is_anchored_everywhere));
    }

    fn deprecation_html(self, Deprecated { since, note, heir, .. }: &Deprecated) -> String {
        let link = |id: SymbolId| Link {
            text: self.model.library.symbol(id).name.to_owned(),
            url: self.urls.anywhere(Target::Symbol(id)),
        };
        deprecation::html(since.as_deref(), note.as_deref(), heir.map(link))
    }

    /// Adds what the hierarchy has to say of a module's structures and types.
    fn add_facts(
        self,
        id: ModuleId,
        declarations: &[Details],
        columns: &mut Columns<'a>,
        pieces: &mut Pieces,
    ) {
        let library = self.model.library;
        for (name, html) in self.hierarchy.previews_in(&library.module(id).name) {
            let is_it = |symbol: &SymbolId| library.symbol(*symbol).repeat == name.1;
            let own = library
                .table(id)
                .named(&name.0)
                .iter()
                .map(|&local| SymbolId { module: id, local });
            let Some(symbol) = own.chain(library.lending.named(id, &name.0)).find(is_it) else {
                continue;
            };
            if let Ok(place) = declarations.binary_search_by_key(&symbol, |it| it.entry.id) {
                columns
                    .facts
                    .insert(place, html.split('\n').map(|line| pieces.add_shared(line)).collect());
                columns
                    .short_name
                    .extend(self.model.short_name_of(symbol).map(|short| (place, short)));
            }
        }
    }

    fn add_notes(self, id: ModuleId, columns: &mut Columns, pieces: &mut Pieces) {
        let Some(notes) = self.notes.of_module(&self.model.library.module(id).name) else { return };
        for (place, anchor) in columns.anchor.iter().enumerate() {
            if let Some(notes) = notes.get(*anchor) {
                let lines = notes.iter().map(|note| pieces.add_shared(&note.html));
                columns.notes.insert(place, lines.collect());
            }
        }
    }

    fn synonyms(self, id: ModuleId, declarations: &[Details]) -> BTreeMap<usize, Vec<&'a str>> {
        let mut synonyms: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
        for (synonym, declared) in self.model.synonyms(id) {
            if let Ok(place) = declarations.binary_search_by_key(&declared, |it| it.entry.id) {
                synonyms.entry(place).or_default().push(self.urls.anchor(synonym));
            }
        }
        synonyms
    }

    fn name_unlike_anchor(self, id: SymbolId) -> Option<Cow<'a, str>> {
        if self.urls.is_anchor_its_name(id) {
            return None;
        }
        let symbol = self.model.library.symbol(id);
        let is_unlike = symbol.kind == Kind::Notation || symbol.name != self.urls.anchor(id);
        let written = || is_unlike.then(|| readable(symbol.name));
        self.model.label(id).map(Cow::from).or_else(written)
    }

    fn is_unanchored(self, id: SymbolId) -> bool {
        self.urls.is_elsewhere(id.module) && !self.model.library.is_anchored_everywhere(id)
    }
}

/// Appends some related declarations, in order. Each is written as four times the step from the number
/// of the one before it, plus its role.
fn push_steps(out: &mut String, related: &[User], numbers: &SymbolNumbers) {
    let mut previous = 0;
    for other in related {
        let Some(number) = numbers.of(other.id) else { continue };
        push_number(
            out,
            4 * (number - std::mem::replace(&mut previous, number)) + other.role as u32,
        );
    }
}
