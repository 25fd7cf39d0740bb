//! What stands around every page's content: the head, the top bar and the sidebar.

use std::fmt::{Display, Write};

use askama::Template;

use super::module_links::ModuleLinks;
use super::surround::Surround;
use super::{File, assets};
use crate::base::text_file::TextFile;
use crate::project::Extras;
use crate::settings::Settings;
use crate::site::html::Link;
use crate::site::html::url::{self, STYLE_SHEETS};
use crate::site::{ExistingFiles, PageId};

pub const GENERATOR: &str = "rocqfold";

/// What stands around the content of every page.
pub struct Frame<'a> {
    pub(super) is_site: bool,
    pub(super) is_body_only: bool,
    style: Style,
    /// The site's title, which leads to the front page if there is one.
    home: Link,
    /// The pages about the whole site.
    places: Vec<Link>,
    pub(super) surround: &'a Surround,
}

struct Style {
    /// What stands in for ours.
    bare: &'static str,
    urls: Vec<String>,
    /// The style that a page which stands alone has within it.
    inline: String,
}

/// One page, but for its content.
#[derive(Template)]
#[template(path = "page.html", blocks = ["opening", "closing"])]
pub struct Page<'p> {
    pub frame: &'p Frame<'p>,
    pub generator: &'static str,
    pub title: &'p str,
    pub surround: Surround,
    /// The class of `<main>`. It starts with `ui-`, so that no rule of a project's for its own `.toc`
    /// takes hold of it.
    pub class: &'p str,
    pub module: Option<&'p ModuleLinks>,
    pub guide: Option<&'p GuideLinks>,
}

/// What a guide's page has around its text.
pub struct GuideLinks {
    /// The file name of its page, which the scripts know it by.
    pub page: String,
    pub previous: Option<Link>,
    pub next: Option<Link>,
}

impl Page<'_> {
    /// The URLs of its style sheets. The user's come last.
    fn style_sheets(&self) -> Vec<&str> {
        let Style { urls, bare, .. } = &self.frame.style;
        let mut urls: Vec<&str> = urls.iter().map(String::as_str).collect();
        if self.frame.is_site && bare.is_empty() && self.module.is_none() {
            urls.insert(1, url::PAGES_STYLE_SHEET);
        }
        urls
    }

    /// The pages before and after it, if it has a place in the order of reading.
    fn neighbours(&self) -> Option<(&Option<Link>, &Option<Link>)> {
        let of_module = self.module.map(|module| (&module.previous, &module.next));
        of_module.or(self.guide.map(|guide| (&guide.previous, &guide.next)))
    }

    /// Appends the page. A module's code is most of the site, so `content` writes it in place.
    pub fn write(&self, out: &mut String, content: impl FnOnce(&mut String)) {
        // Writing to a string cannot fail.
        let _ = self.as_opening().render_into(out);
        content(out);
        let _ = self.as_closing().render_into(out);
    }

    /// The page with a template's content.
    pub fn with_content(&self, content: &dyn Display) -> String {
        let mut page = String::new();
        self.write(&mut page, |out| _ = write!(out, "{content}"));
        page
    }
}

impl<'a> Frame<'a> {
    /// The frame of a site with this title.
    pub fn new(
        title: &str,
        settings: &Settings,
        extras: &Extras,
        surround: &'a Surround,
        existing: &ExistingFiles,
        about_site: &[PageId],
    ) -> Self {
        let Settings { pages, appearance, .. } = settings;
        let front = pages.front.as_deref().filter(|_| pages.is_site());
        let front = front.map(|name| url::to_file(&url::page_named(name)));
        Frame {
            is_site: pages.is_site(),
            is_body_only: pages.is_body_only,
            style: Style::new(
                pages.is_site(),
                appearance.has_style,
                &extras.style_sheets,
                existing,
            ),
            places: about_site
                .iter()
                .filter_map(|page| page.sidebar_link(front.as_deref().unwrap_or("")))
                .collect(),
            home: Link { text: title.to_owned(), url: front },
            surround,
        }
    }

    /// The site's title.
    pub fn title(&self) -> &str {
        &self.home.text
    }

    /// The site's title, as a link to the front page if there is one.
    pub fn home(&self) -> &Link {
        &self.home
    }

    /// A page that is not a module's.
    pub fn page(&self, name: &str, title: &str, class: &str, content: &dyn Display) -> File {
        let surround = self.surround.filled(title, |_| false);
        let title = match title == self.title() {
            true => title.to_owned(),
            false => format!("{title} · {}", self.title()),
        };
        let page = Page {
            frame: self,
            generator: GENERATOR,
            surround,
            title: &title,
            class,
            module: None,
            guide: None,
        };
        File::new(name, page.with_content(content))
    }
}

impl Style {
    fn new(is_site: bool, has_ours: bool, extra: &[TextFile], existing: &ExistingFiles) -> Style {
        let users_own = STYLE_SHEETS.into_iter().find(|name| !has_ours && existing.has(name));
        let main = users_own.unwrap_or(STYLE_SHEETS[0]).to_owned();
        let bare = if has_ours { "" } else { assets::BARE_STYLE };
        if is_site {
            let extra_urls = assets::extra_names(extra).map(|name| url::to_file(&name));
            return Style {
                bare,
                urls: [main].into_iter().chain(extra_urls).collect(),
                inline: String::new(),
            };
        }
        let ours = has_ours.then_some(assets::STYLE);
        let inline: String =
            ours.into_iter().chain(extra.iter().map(|sheet| &*sheet.text)).collect();
        // `</style>` within it would end the element.
        Style {
            bare,
            urls: Vec::from_iter((!has_ours).then_some(main)),
            inline: inline.replace("</", "<\\/"),
        }
    }
}
