//! The words of a preview that tell how a lent name has come to its module.

use crate::site::html::Link;
use crate::site::html::escape::push_text;
use crate::site::html::urls::Urls;
use crate::xref::{Lender, Library, Passage, StepId, SymbolId, Target};

/// The most modules of one way that are looked at, and that are shown.
const MOST_PASSAGES: usize = 64;
const MOST_SHOWN: usize = 7;
/// The most aliases that are followed.
const MOST_STEPS: usize = 4;

/// The way of a lent name, which all the names of one module share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Route<'a> {
    /// Its own step, and then that of each name that it is an alias of.
    steps: [Option<StepId>; MOST_STEPS],
    /// The file of another library that it starts in.
    foreign: Option<&'a str>,
}

impl<'a> Route<'a> {
    /// The way of a name, if it is lent.
    pub fn of(library: &'a Library, id: SymbolId) -> Option<Route<'a>> {
        let mut loans =
            std::iter::successors(Some(library.lending.of(id)?), |lent| match lent.lender {
                Lender::Alias(lender) => library.lending.of(lender),
                _ => None,
            });
        let steps = [(); MOST_STEPS].map(|()| loans.next().map(|lent| lent.step));
        Some(Route { steps, foreign: library.foreign_lender(id).map(|(file, _)| file) })
    }

    /// Reads `It comes from Add, by way of Basic and Extra. In Add, N is Nat.`
    pub fn html(self, library: &Library, urls: &Urls) -> String {
        let steps = self.steps.into_iter().flatten().rev();
        let passages: Vec<Passage> =
            steps.flat_map(|step| library.passages(step).take(MOST_PASSAGES)).collect();
        let link = |passage: &Passage| {
            let target = passage.symbol.map_or(Target::Page(passage.module), Target::Symbol);
            Link { text: passage.name.to_owned(), url: urls.anywhere(target) }.to_string()
        };
        let mut names: Vec<String> = match self.foreign {
            Some("") => vec!["another library".to_owned()],
            Some(file) => {
                vec![Link { text: file.to_owned(), url: urls.foreign(file, "") }.to_string()]
            }
            None => Vec::new(),
        };
        names.extend(passages.iter().map(link));
        if names.len() > MOST_SHOWN {
            names.splice(MOST_SHOWN / 2..names.len() - MOST_SHOWN / 2, ["…".to_owned()]);
        }
        let mut html = match &names[..] {
            [] => String::new(),
            [home] => format!("It comes from {home}."),
            [home, way @ ..] => format!("It comes from {home}, by way of {}.", way.join(", ")),
        };
        if let Some(functor) = passages.iter().find(|passage| !passage.arguments.is_empty()) {
            html.push_str(" In ");
            push_text(&mut html, functor.name);
            for (parameter, argument) in &functor.arguments {
                html.push_str(", <code>");
                push_text(&mut html, &format!("{parameter} := {argument}"));
                html.push_str("</code>");
            }
            html.push('.');
        }
        html
    }
}
