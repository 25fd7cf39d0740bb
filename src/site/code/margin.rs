//! The marks beside a declaration's line. The style sheet gives them their signs.

use crate::analysis::Assumptions;
use crate::base::assumption::Nature;
use crate::base::span::Lines;
use crate::module::ModuleId;
use crate::site::html::escape::{attribute, push_all};
use crate::site::html::url::ASSUMPTIONS_PAGE;
use crate::site::html::urls::Urls;
use crate::site::notes::{Mark, ModuleNotes, Notes};
use crate::xref::{Library, SymbolId};

/// Writes the marks beside the declarations of one module.
pub struct Margin<'a> {
    library: &'a Library<'a>,
    urls: &'a Urls<'a>,
    assumptions: Option<&'a Assumptions>,
    notes: Option<&'a ModuleNotes>,
    /// Where its source can be read, with `-doc-source-url`.
    source: Option<OnlineSource>,
}

struct OnlineSource {
    url: String,
    lines: Lines,
}

impl<'a> Margin<'a> {
    /// The margin of a module. Without `assumptions`, nothing is marked as resting on one.
    pub fn new(
        library: &'a Library<'a>,
        urls: &'a Urls<'a>,
        assumptions: Option<&'a Assumptions>,
        notes: &'a Notes,
        module: ModuleId,
    ) -> Self {
        let online = |url| OnlineSource { url, lines: Lines::new(&library.module(module).text) };
        let notes = notes.of_module(&library.module(module).name);
        Self { library, urls, assumptions, notes, source: urls.source(module).map(online) }
    }

    /// Appends the marks of a declaration.
    pub fn push(&self, out: &mut String, id: SymbolId) {
        let symbol = self.library.symbol(id);
        if let Some(OnlineSource { url, lines }) = &self.source
            && symbol.kind.is_global()
        {
            let line = lines.number(symbol.span.start);
            push_mark(out, "source", &format!("{url}#L{line}"), "Source");
        }
        let notes = self.notes.and_then(|notes| notes.get(self.urls.anchor(id)));
        if let Some(mark) = notes.into_iter().flatten().find_map(|note| note.mark.as_ref()) {
            push_mark(out, mark.class, &mark.url, &attribute(&mark.title));
        }
        if let Some(mark) = self.assumptions.and_then(|all| mark_of_assumption(all, self.urls, id))
        {
            push_mark(out, mark.class, &mark.url, &mark.title);
        }
    }
}

/// The mark of a declaration that rests on an assumption. An admitted result has one too, since its
/// proof may be hidden or left out.
pub fn mark_of_assumption(assumptions: &Assumptions, urls: &Urls, id: SymbolId) -> Option<Mark> {
    let assumption = assumptions.beneath(id)?;
    let url = [ASSUMPTIONS_PAGE, "#", &urls.assumption_id(assumption)?].concat();
    let is_own = assumption.symbol() == Some(id);
    let (class, title) = match assumption.nature {
        Nature::Admitted if is_own => ("rests admitted", "Admitted"),
        Nature::Admitted => ("rests admitted", "Rests on an admitted proof"),
        Nature::Unchecked if is_own => ("rests", "Made with a check switched off"),
        Nature::Unchecked => ("rests", "Rests on an unchecked definition"),
        Nature::Axiom => ("rests", "Rests on an axiom"),
    };
    Some(Mark { class, url, title: title.into() })
}

fn push_mark(out: &mut String, class: &str, url: &str, title: &str) {
    push_all(out, ["<a class=\"ui ", class, "\" href=\"", url, "\" title=\"", title, "\"></a>"]);
}
