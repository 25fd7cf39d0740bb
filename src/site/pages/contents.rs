//! The table of contents: every guide and every module with its titles.

use askama::Template;

use super::{File, Frame};
use crate::site::guides::{GuideSummary, Guides};
use crate::site::html::escape::attribute;
use crate::site::html::{Link, url};
use crate::site::{ListedModule, ModuleList};

#[derive(Template)]
#[template(path = "toc.html")]
struct Contents {
    chapters: Vec<Chapter>,
}

struct Chapter {
    module: Link,
    titles: Vec<Entry>,
}

struct Entry {
    level: u8,
    link: Link,
}

/// Makes the page, with the titles down to the level `depth`.
pub fn page(frame: &Frame, list: &ModuleList, guides: &Guides, depth: u8) -> File {
    let of_guides = guides.summaries().map(|guide| chapter_of_guide(guide, depth));
    let chapters = of_guides.chain(list.in_reading_order().map(|it| chapter(it, depth))).collect();
    frame.page(url::CONTENTS_PAGE, "Contents", "ui-toc", &Contents { chapters })
}

fn chapter_of_guide(guide: &GuideSummary, depth: u8) -> Chapter {
    let shown = guide.sections.iter().filter(|section| (1..=depth).contains(&section.level));
    let titles = shown.map(|section| Entry {
        level: section.level,
        link: Link::new(&section.title, url::to_anchor(&guide.url(), &section.id())),
    });
    Chapter { titles: titles.collect(), module: guide.link() }
}

fn chapter(module: &ListedModule, depth: u8) -> Chapter {
    let page = module.url();
    let shown = module.summary.titles.iter().filter(|title| title.level <= depth);
    let titles = shown.map(|title| Entry {
        level: title.level,
        link: Link::new(
            &*title.text,
            format!("{page}#{}", attribute(&url::title_id(&title.slug.0, title.slug.1 as usize))),
        ),
    });
    let name = match &module.summary.subtitle {
        Some(subtitle) => format!("{}: {subtitle}", module.name()),
        None => module.name().to_owned(),
    };
    Chapter { titles: titles.collect(), module: Link::new(name, page) }
}
