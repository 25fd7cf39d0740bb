//! The table of contents: every module with its titles.

use askama::Template;

use super::{File, Frame};
use crate::site::data::{Record, Records};
use crate::site::html::escape::attribute;
use crate::site::html::{Link, url};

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

/// With the titles down to the level `depth`.
pub fn page(frame: &Frame, records: &Records, depth: u8) -> File {
    let chapters = records.in_reading_order().map(|record| chapter(record, depth)).collect();
    frame.page(url::CONTENTS_PAGE, "Contents", "toc", &Contents { chapters })
}

fn chapter(record: &Record, depth: u8) -> Chapter {
    let page = record.url();
    let shown = record.names.titles.iter().filter(|title| title.level <= depth);
    let titles = shown.map(|title| Entry {
        level: title.level,
        link: Link::new(&title.text, format!("{page}#{}", attribute(&title.id))),
    });
    let name = match &record.overview.subtitle {
        Some(subtitle) => format!("{}: {subtitle}", record.name()),
        None => record.name().to_owned(),
    };
    Chapter { titles: titles.collect(), module: Link::new(name, page) }
}
