//! Links the names in a guide's code, within a line and in a fence.

use super::names::Named;
use super::resolver::Resolver;
use super::table::InRow;
use crate::base::id::only;
use crate::base::name::{short_name, split_name};
use crate::markup::Node;
use crate::markup::paths::WrittenPath;
use crate::site::html::SCROLLS;
use crate::site::html::escape::{push_all, push_text};
use crate::site::prose::push_code_with;
use crate::syntax::snippet::own_names;

/// `A.vo` is a file, and no name of the module `A`.
const FILE_ENDINGS: &str = "aux c coq css dot glob h hs html js json md ml mlg mli native ok \
    opam pdf png py scm sh svg tex toml txt v vio vo vok vos yml";

impl<'a> Resolver<'_, 'a> {
    /// Code within a line.
    pub(super) fn code(&mut self, code: &str) -> Node {
        let mut html = "<code class=\"bracket\">".to_owned();
        if let Some(path) = WrittenPath::of_source(code.trim()) {
            push_text(&mut html, code);
            let shown = Node::Rendered(html + "</code>");
            return if self.in_link { shown } else { self.source_in_text(&path, shown) };
        }
        let own = own_names(code);
        let mut is_first = true;
        push_code_with(&mut html, code, |out, name| {
            let is_all = name.text == code.trim();
            let is_pattern = code[name.span.end as usize..].starts_with(['*', '{']);
            let is_free = !self.in_link && !is_pattern && !own.contains(name.text);
            let attributes = is_free.then(|| self.name_in_line(name.text, is_all, is_first));
            is_first = false;
            push_name(out, name.text, attributes.flatten());
        });
        Node::Rendered(html + "</code>")
    }

    /// A block of code, whose names are linked where only one declaration fits.
    pub(super) fn fence(&mut self, code: &str) -> Node {
        let (names, own) = (&self.site.names, own_names(code));
        let mut html = ["<pre class=\"rocq\"", SCROLLS, ">"].concat();
        push_code_with(&mut html, code, |out, name| {
            let is_free = !own.contains(name.text) && !is_like_variable(name.text, false);
            let found = if is_free { self.in_library(name.text) } else { Vec::new() };
            push_name(out, name.text, only(found.into_iter()).and_then(|it| names.attributes(it)));
        });
        Node::Rendered(html + "</pre>\n")
    }

    /// The attributes of the link on a name. `is_all` tells that the code has nothing else.
    fn name_in_line(&mut self, name: &str, is_all: bool, is_first: bool) -> Option<String> {
        if is_all || !is_like_variable(name, false) {
            match self.in_row(name, is_all) {
                InRow::Declared(named) => return self.cite(named),
                InRow::Warned => return None,
                InRow::Unknown => {}
            }
        }
        if is_like_variable(name, is_all) {
            return None;
        }
        let found = self.in_library(name);
        let named = match found[..] {
            [only] => only,
            _ if self.is_surely_ours(name) => self.only_or_warn(name, &found)?,
            _ => return None,
        };
        if is_first { self.cite(named) } else { self.site.names.attributes(named) }
    }

    /// What a name in code can mean. A module needs a dot, or any word could be one.
    fn in_library(&self, name: &str) -> Vec<Named<'a>> {
        let names = &self.site.names;
        if name.contains('.') {
            return names.anything(name);
        }
        // A name that is local to its file is not the one that prose means.
        let is_local = |id| names.model.library.symbol(id).until.is_some();
        let mut found = names.declarations(name);
        found.retain(|named| !matches!(*named, Named::Symbol(id) if is_local(id)));
        found
    }

    fn is_surely_ours(&self, name: &str) -> bool {
        let is_file = FILE_ENDINGS.split_whitespace().any(|ending| ending == short_name(name));
        let is_family = name.ends_with('_');
        !split_name(name).0.is_empty()
            && !is_file
            && !is_family
            && self.site.names.is_meant_as_own(name)
    }
}

/// In prose, `n` is a variable whatever the library declares, and so is `xs` within a term.
fn is_like_variable(name: &str, is_alone: bool) -> bool {
    name.chars().count() <= if is_alone { 1 } else { 2 }
}

fn push_name(out: &mut String, name: &str, attributes: Option<String>) {
    let Some(attributes) = attributes else { return push_text(out, name) };
    push_all(out, ["<a", &attributes, ">"]);
    push_text(out, name);
    out.push_str("</a>");
}
