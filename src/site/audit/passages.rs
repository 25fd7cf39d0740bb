//! Writes the sentences of an audit, whose names lead to each other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::documentation;
use crate::base::span::Span;
use crate::model::audit::{Audit, Passage};
use crate::model::{Code, ContextLine, Model};
use crate::module::ModuleId;
use crate::site::code::ExcerptWriter;
use crate::site::data::Route;
use crate::site::html::SCROLLS;
use crate::site::html::escape::{push_all, push_text};
use crate::site::prose::ProseInputs;
use crate::syntax::{ScopeId, SentenceId};
use crate::xref::{SymbolId, Target};

/// The most names under which one passage says that it is lent.
const MOST_LOANS: usize = 6;

/// Writes the passages of one page.
pub struct PassageWriter<'a> {
    model: Model<'a>,
    prose: ProseInputs<'a>,
    /// The number of each passage on the page.
    numbers: FxHashMap<(ModuleId, SentenceId), usize>,
    /// The numbers whose ids are taken. An admitted result is shown twice.
    written: FxHashSet<usize>,
    /// The documentation so far. A header's entry belongs to a notation and to its definition alike.
    documented: FxHashSet<String>,
}

impl<'a> PassageWriter<'a> {
    /// Numbers the passages of an audit.
    pub fn new(model: Model<'a>, prose: ProseInputs<'a>, audit: &Audit) -> Self {
        let numbers = audit.passages().map(|it| (it.module, it.sentence)).zip(1..).collect();
        let (written, documented) = Default::default();
        PassageWriter { model, prose, numbers, written, documented }
    }

    /// A name with a link to its module's page.
    pub fn link(&self, id: SymbolId, text: &str) -> String {
        let mut html = String::new();
        let writer = ExcerptWriter::new(self.model, self.prose.urls);
        let is_link = writer.open_link(&mut html, id.module, Target::Symbol(id));
        html.push_str(if is_link { "\">" } else { "" });
        push_text(&mut html, text);
        html + if is_link { "</a>" } else { "" }
    }

    /// A result or an assumption, with all that it takes from its sections.
    pub fn alone(&mut self, passage: &Passage, shows_doubts: bool) -> String {
        let mut html = String::new();
        self.push(&mut html, passage, &mut FxHashSet::default());
        if shows_doubts && !passage.doubtful.is_empty() {
            html.push_str(
                "<p class=\"aside\">Its proof may use these too, and then it assumes them:</p>",
            );
            push_all(&mut html, ["<pre class=\"rocq\"", SCROLLS, ">"]);
            self.with_writer(|writer| {
                writer.push_lines(&mut html, passage.module, &passage.doubtful)
            });
            html.push_str("</pre>");
        }
        html
    }

    /// The passages of one module. Within a section, a line of context is shown only once.
    pub fn of_module(&mut self, passages: &[Passage]) -> String {
        let (library, mut html) = (self.model.library, String::new());
        let scope_of = |it: &Passage| library.module(it.module).source.sentences[it.sentence].scope;
        for run in passages.chunk_by(|a, b| scope_of(a) == scope_of(b)) {
            let (source, scope) = (&library.module(run[0].module).source, scope_of(&run[0]));
            html.push_str("<div class=\"run\">");
            if scope != ScopeId::FILE {
                html.push_str("<p class=\"aside\">In ");
                push_text(&mut html, &source.scopes[scope].full_path);
                html.push_str("</p>");
            }
            let mut shown = FxHashSet::default();
            run.iter().for_each(|passage| self.push(&mut html, passage, &mut shown));
            html.push_str("</div>\n");
        }
        html
    }

    /// Appends a passage, without the lines of context that are `shown` already.
    fn push(&mut self, out: &mut String, passage: &Passage, shown: &mut FxHashSet<Vec<Span>>) {
        let (home, module) = (passage.module, self.model.library.module(passage.module));
        let number = self.numbers[&(home, passage.sentence)];
        let id = if self.written.insert(number) {
            format!(" id=\"read-{number}\"")
        } else {
            String::new()
        };
        push_all(out, ["<div class=\"passage\"", &id, ">"]);
        let documentation =
            passage.documentation.map(|it| documentation::html(self.prose, home, it));
        out.extend(documentation.filter(|html| self.documented.insert(html.clone())));
        // A section's notation need not come again as a line of context.
        shown.insert(vec![passage.spans[0]]);
        push_all(out, ["<pre class=\"rocq\"", SCROLLS, ">"]);
        let is_new = |line: &&ContextLine| shown.insert(line.spans().collect());
        self.with_writer(|writer| {
            writer.push_lines(out, home, passage.context.iter().filter(is_new));
            for (index, &span) in passage.spans.iter().enumerate() {
                out.push_str(if index == 0 { "" } else { "\n" });
                let declared = passage.declared.filter(|_| index == 0);
                writer.push_code(out, home, Code { module, span }, declared);
            }
        });
        out.push_str("</pre>");
        self.push_loans(out, &passage.lent_as);
        out.push_str("</div>\n");
    }

    /// Appends the names that users write for a text in a functor, and what its parameters are.
    fn push_loans(&self, out: &mut String, lent: &[SymbolId]) {
        let library = self.model.library;
        for &id in lent.iter().take(MOST_LOANS) {
            let route = Route::of(library, id).map(|it| it.html(library, self.prose.urls));
            let name = self.link(id, library.symbol(id).name);
            push_all(out, ["<p class=\"aside\">This is <code>", &name, "</code>. "]);
            push_all(out, [&route.unwrap_or_default(), "</p>"]);
        }
        if let Some(more) = lent.get(MOST_LOANS..).filter(|more| !more.is_empty()) {
            let names: Vec<String> =
                more.iter().map(|&id| self.link(id, library.symbol(id).name)).collect();
            push_all(
                out,
                ["<p class=\"aside\">It is also <code>", &names.join(", "), "</code>.</p>"],
            );
        }
    }

    fn with_writer(&self, write: impl FnOnce(ExcerptWriter)) {
        let library = self.model.library;
        let place_of = |id: SymbolId| {
            let text = library.text_of(id);
            let number = self.numbers.get(&(text.module, library.declaration(text)?.sentence))?;
            Some(format!("read-{number}"))
        };
        let plain = ExcerptWriter::new(self.model, self.prose.urls);
        write(ExcerptWriter { is_whole: true, place_of: &place_of, ..plain });
    }
}
