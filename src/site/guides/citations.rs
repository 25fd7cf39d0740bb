//! The way back: a declaration says where it is cited.

use rustc_hash::FxHashMap;

use super::GuideSummary;
use super::summary::{Citation, CitingPlace};
use crate::site::html::{Link, url};
use crate::site::notes::{Mark, Note, Notes};

/// The most places that one preview names.
const MOST_SHOWN: usize = 5;

/// Adds a note to each declaration that a guide cites.
pub fn add_notes<'g>(notes: &mut Notes, guides: impl Iterator<Item = &'g GuideSummary>) {
    let mut places: FxHashMap<(&str, &str), Vec<(&GuideSummary, &Citation)>> = FxHashMap::default();
    for guide in guides {
        for citation in &guide.citations {
            places.entry((&citation.module, &citation.anchor)).or_default().push((guide, citation));
        }
    }
    for ((module, anchor), mut places) in places {
        // What a paper calls it matters most.
        places.sort_by_key(|(_, citation)| !matches!(citation.place, CitingPlace::Row(_)));
        let links: Vec<Link> = places.iter().take(MOST_SHOWN).map(link_to).collect();
        let shown = Vec::from_iter(links.iter().map(Link::to_string)).join("; ");
        let more = match places.len() - links.len() {
            0 => String::new(),
            count => format!("; and {count} more"),
        };
        let Link { text, url } = links[0].clone();
        let mark =
            url.map(|url| Mark { class: "cited", url, title: format!("Cited: {text}").into() });
        notes.add(module, anchor, Note { html: format!("Cited: {shown}{more}"), mark });
    }
}

fn link_to((guide, citation): &(&GuideSummary, &Citation)) -> Link {
    let text = match &citation.place {
        CitingPlace::Row(label) => format!("{label} ({})", guide.title),
        CitingPlace::Title(title) if title.is_empty() || *title == guide.title => {
            guide.title.clone()
        }
        CitingPlace::Title(title) => format!("{} › {title}", guide.title),
    };
    Link::new(text, url::to_anchor(&guide.url(), &citation.id()))
}
