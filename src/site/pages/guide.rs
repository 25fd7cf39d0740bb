//! A guide's page.

use super::File;
use super::frame::{Frame, GENERATOR, GuideLinks, Page};
use crate::site::guides::GuideSummary;

/// Makes the page. `html` is its text, with its heading.
pub fn page(frame: &Frame, guide: &GuideSummary, links: &GuideLinks, html: &str) -> File {
    let page = Page {
        frame,
        generator: GENERATOR,
        title: &format!("{} · {}", guide.title, frame.title()),
        surround: frame.surround.filled(&guide.title, |_| false),
        class: "ui-guide",
        module: None,
        guide: Some(links),
    };
    File::new(&guide.page, page.with_content(&format_args!("<div class=\"doc\">{html}</div>")))
}
