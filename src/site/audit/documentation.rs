//! A declaration's documentation, on a page that is not its module's.

use crate::markup::html::{attributes, tags};
use crate::markup::{Document, Node, Tag};
use crate::model::Documentation;
use crate::module::ModuleId;
use crate::site::data::gloss_html;
use crate::site::prose::{Page, Prose, ProseInputs};

/// The HTML of some documentation. Its titles belong to its module's page, and are left out.
pub fn html(inputs: ProseInputs, home: ModuleId, documentation: Documentation) -> String {
    let mut html = documentation.gloss.map(gloss_html).unwrap_or_default();
    if let Some((comment, document)) = documentation.comment {
        let is_prose = |node: &&Node| !matches!(node, Node::Element(Tag::Title(_), _));
        let nodes = document.nodes.iter().filter(is_prose).cloned().collect();
        let mut prose = Prose::new(inputs, Page::of_module(inputs, home));
        let written = prose.render(&Document { nodes, ..Document::default() }, comment, 0, false);
        html.push_str(&moved_from(&written, inputs.urls.page(home)));
    }
    html
}

/// HTML that was written for a page, with its links led back there, and without its ids.
fn moved_from(html: &str, page: &str) -> String {
    let mut elements: Vec<&str> = tags(html).map(|tag| tag.name).collect();
    elements.sort_unstable();
    elements.dedup();
    let ids = elements.iter().flat_map(|element| attributes(html, element, "id"));
    let mut edits: Vec<_> = ids.map(|id| (id.whole, String::new())).collect();
    for name in ["href", "data-preview"] {
        let local = attributes(html, "a", name).into_iter().filter(|it| it.value.starts_with('#'));
        edits.extend(
            local.map(|it| {
                (it.whole, format!(" {name}=\"{page}{}\"", it.value.replace('"', "%22")))
            }),
        );
    }
    edits.sort_by_key(|(range, _)| range.start);
    let (mut moved, mut done) = (String::new(), 0);
    for (range, replacement) in edits {
        let Some(before) = html.get(done..range.start) else { continue };
        moved.extend([before, &replacement]);
        done = range.end;
    }
    moved + &html[done..]
}

#[cfg(test)]
mod tests {
    #[test]
    fn links_lead_home_and_ids_go() {
        let html = r##"<p id="n">id="t" <a href="#f">f</a> <a href="B.html#g">g</a></p>"##;
        let moved = r##"<p>id="t" <a href="A.html#f">f</a> <a href="B.html#g">g</a></p>"##;
        assert_eq!(super::moved_from(html, "A.html"), moved);
    }
}
