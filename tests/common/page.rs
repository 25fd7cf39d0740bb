//! Reads a page as a browser would, by the markup that docs/theming.md promises.

use std::collections::HashSet;

use scraper::{ElementRef, Html};

/// A run of text within `<main>`.
#[derive(Clone, Default)]
pub struct Piece {
    pub text: String,
    /// Not a permalink.
    pub link: Option<String>,
    pub is_code: bool,
    /// Out of sight while proofs are folded.
    pub is_folded: bool,
    in_main: bool,
}

#[derive(Default)]
pub struct Page {
    pub pieces: Vec<Piece>,
    pub ids: HashSet<String>,
    pub repeated_ids: Vec<String>,
    /// Of links, scripts, style sheets and images.
    pub urls: HashSet<String>,
    pub folds: usize,
}

impl Page {
    pub fn parse(html: &str) -> Page {
        let mut page = Page::default();
        page.read(Html::parse_document(html).root_element(), &Piece::default());
        page
    }

    fn read(&mut self, element: ElementRef, around: &Piece) {
        let has_class =
            |wanted: &[&str]| element.value().classes().any(|class| wanted.contains(&class));
        let mut here = around.clone();
        here.in_main |= element.value().name() == "main";
        here.is_code = (here.is_code || has_class(&["code", "proof"]))
            && !has_class(&["comment", "doc", "docright", "ui"]);
        here.link = element
            .attr("href")
            .filter(|_| element.attr("id").is_none_or(|id| id.starts_with("cite-")))
            .map(str::to_owned)
            .or(here.link);
        self.urls.extend(
            ["href", "src"].into_iter().filter_map(|name| element.attr(name)).map(str::to_owned),
        );
        self.repeated_ids.extend(
            element.attr("id").map(str::to_owned).filter(|id| !self.ids.insert(id.clone())),
        );
        let is_fold = has_class(&["proof"]);
        let is_closed = is_fold && element.attr("open").is_none();
        self.folds += usize::from(is_fold);
        for (index, child) in element.children().enumerate() {
            // A fold's first child is its summary.
            here.is_folded = around.is_folded || (is_closed && index > 0);
            match (ElementRef::wrap(child), child.value().as_text()) {
                (Some(inner), _) => self.read(inner, &here),
                (_, Some(text)) if here.in_main => {
                    self.pieces.push(Piece { text: text.to_string(), ..here.clone() })
                }
                _ => {}
            }
        }
    }

    /// The text of some pieces, with each run of blanks as one.
    pub fn text(&self, wanted: impl Fn(&Piece) -> bool) -> String {
        let text: String = self
            .pieces
            .iter()
            .filter(|piece| wanted(piece))
            .map(|piece| piece.text.as_str())
            .collect();
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn shows(&self, text: &str) -> bool {
        self.text(|piece| !piece.is_folded).contains(text)
    }

    pub fn links(&self, text: &str, url: &str) -> bool {
        self.pieces.iter().any(|piece| piece.text == text && piece.link.as_deref() == Some(url))
    }
}
