//! The URL of each module, symbol and other library of one run.

use std::borrow::Cow;
use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::escape::push_attribute;
use super::url;
use crate::analysis::{Assumed, Assumption};
use crate::base::id::Id;
use crate::base::kind::Kind;
use crate::base::name::is_under;
use crate::base::parallel::heaviest_first;
use crate::base::span::Span;
use crate::glob::ReferentId;
use crate::module::ModuleId;
use crate::settings::{ExternalSite, Links, Pages};
use crate::site::PageId;
use crate::xref::{Library, Symbol, SymbolId, Target};

/// More bytes than most URLs have, so that few need to grow.
const USUAL_URL: usize = 120;

/// Knows the URL of everything that a link can lead to.
pub struct Urls<'a> {
    library: &'a Library<'a>,
    /// The page of each module.
    pages: Vec<Page>,
    /// The modules that only earlier runs into the folder know, by their names.
    earlier: FxHashMap<String, EarlierPage>,
    /// The longest namespace first. Each URL ends in `/`.
    sites: Vec<ExternalSite>,
    source_base: Option<String>,
    is_single_page: bool,
}

struct EarlierPage {
    url: String,
    anchors: FxHashSet<String>,
}

/// The address of one module's page, and its anchors. Every link reads these, so the anchors stand
/// in a row that fits the processor's cache.
struct Page {
    file: String,
    /// Where its URL stands in `text`.
    url: Span,
    /// Where the page is, for another library's module that the site has none for.
    elsewhere: Option<Elsewhere>,
    /// Its URL and its anchors.
    text: String,
    /// Where each symbol's anchor stands in `text`.
    places: Vec<AnchorPlace>,
}

struct Elsewhere {
    /// The URL of its page on that library's own site, if that is known.
    url: Option<String>,
}

#[derive(Clone, Copy)]
struct AnchorPlace {
    span: Span,
    is_safe_in_url: bool,
    is_the_name: bool,
    /// Whether it has an anchor, and is not lent.
    is_written: bool,
}

impl Page {
    fn new(file: String, symbols: &[Symbol]) -> Page {
        let mut text = url::to_file(&file);
        let url = Span::new(0, text.len());
        text.reserve(symbols.iter().map(|symbol| symbol.name.len()).sum());
        let mut page =
            Page { url, file, elsewhere: None, text, places: Vec::with_capacity(symbols.len()) };
        for symbol in symbols {
            // An anchor that is the name itself is borrowed. Nearly every one is, and is safe too.
            let is_usual = symbol.repeat == 0 && url::is_safe_in_url(symbol.name);
            let anchor = match (symbol.hidden, is_usual) {
                (true, _) => "".into(),
                (false, true) => symbol.name.into(),
                (false, false) => url::repeated_anchor(symbol.name, symbol.repeat),
            };
            let start = page.text.len();
            page.text.push_str(&anchor);
            page.places.push(AnchorPlace {
                span: Span::new(start, page.text.len()),
                is_safe_in_url: is_usual || url::is_safe_in_url(&anchor),
                is_the_name: matches!(anchor, Cow::Borrowed(name) if !name.is_empty())
                    && !matches!(symbol.kind, Kind::Notation | Kind::Instance)
                    && !symbol.is_in_builder,
                is_written: !anchor.is_empty() && !symbol.is_lent(),
            });
        }
        page
    }
}

fn as_base(url: &str) -> String {
    if url.is_empty() { String::new() } else { url::foreign(url.trim_end_matches('/')) + "/" }
}

fn page_on(sites: &[ExternalSite], module: &str) -> Option<String> {
    let site = sites.iter().find(|site| is_under(module, &site.namespace))?;
    let mut page = String::with_capacity(USUAL_URL);
    page.extend([&site.url, &url::to_file(module), ".html"]);
    Some(page)
}

impl<'a> Urls<'a> {
    /// Names the page of each module, and the anchor of each symbol.
    pub fn new(library: &'a Library<'a>, links: &Links, pages: &Pages) -> Self {
        let mut sites = links.sites.clone();
        sites.retain(|site| site.only_beside.is_none_or(|namespace| library.refers_to(namespace)));
        sites.iter_mut().for_each(|site| site.url = as_base(&site.url));
        sites.sort_by_key(|site| Reverse(site.namespace.len()));
        let page = |id: ModuleId| {
            let module = library.module(id);
            let file = url::module_page(&module.name, pages.front.as_deref());
            let elsewhere =
                module.is_elsewhere().then(|| Elsewhere { url: page_on(&sites, &module.name) });
            Page { elsewhere, ..Page::new(file, &library.table(id).symbols) }
        };
        let all = heaviest_first(library.sizes(), |(), index| page(Id::new(index)));
        Urls {
            library,
            pages: all,
            earlier: FxHashMap::default(),
            sites,
            source_base: links.source_url.as_deref().map(as_base),
            is_single_page: pages.is_single,
        }
    }

    /// Adds a module that only an earlier run knows, with the anchors of its page.
    pub fn add_earlier(&mut self, module: &str, file: &str, anchors: FxHashSet<String>) {
        self.earlier.insert(module.to_owned(), EarlierPage { url: url::to_file(file), anchors });
    }

    /// The file name of a module's page.
    pub fn file_name(&self, module: ModuleId) -> &str {
        &self.pages[module].file
    }

    /// The URL of a module's page on this site.
    pub fn page(&self, module: ModuleId) -> &str {
        let page = &self.pages[module];
        page.url.of(&page.text)
    }

    /// Whether a module is another library's, and this site has no page for it.
    #[inline]
    pub fn is_elsewhere(&self, module: ModuleId) -> bool {
        self.pages[module].elsewhere.is_some()
    }

    /// What the scripts know a preview by: its URL, as if this site had the page.
    pub fn preview_key(&self, id: SymbolId) -> Option<String> {
        let mut key = String::with_capacity(USUAL_URL);
        self.has_anchor(id).then(|| self.push_symbol(&mut key, PageId::Front, id)).map(|()| key)
    }

    /// The URL of an installed library's name on that library's own site.
    fn on_its_own_site(&self, id: SymbolId) -> Option<String> {
        let page = self.pages[id.module].elsewhere.as_ref()?.url.as_ref()?;
        let has_anchor = self.library.is_anchored_everywhere(id);
        Some(if has_anchor { url::to_anchor(page, self.anchor(id)) } else { page.clone() })
    }

    /// A symbol's anchor. It is empty for a hidden one.
    #[inline]
    pub fn anchor(&self, id: SymbolId) -> &str {
        let page = &self.pages[id.module];
        page.places[id.local].span.of(&page.text)
    }

    /// Appends a symbol's anchor within an attribute.
    pub fn push_anchor(&self, out: &mut String, id: SymbolId) {
        let page = &self.pages[id.module];
        match page.places[id.local] {
            AnchorPlace { span, is_safe_in_url: true, .. } => span.push_to(out, &page.text),
            AnchorPlace { span, .. } => push_attribute(out, span.of(&page.text)),
        }
    }

    /// Whether a symbol has an anchor. This is quicker than asking for it, which mostly misses the
    /// cache.
    #[inline]
    pub fn has_anchor(&self, id: SymbolId) -> bool {
        !self.pages[id.module].places[id.local].span.is_empty()
    }

    /// Whether a link to a symbol is just one to its anchor on this site: it is not hidden, lent or
    /// another site's.
    #[inline(always)]
    pub fn is_ordinary(&self, id: SymbolId) -> bool {
        let page = &self.pages[id.module];
        page.places[id.local].is_written && page.elsewhere.is_none()
    }

    /// The URL of a name in a file of another library, or of that file if the name is empty.
    pub fn foreign(&self, module: &str, name: &str) -> Option<String> {
        if let Some(page) = self.earlier.get(module) {
            let anchor = Some(url::anchor(name)).filter(|anchor| page.anchors.contains(&**anchor));
            return Some(
                anchor.map_or(page.url.clone(), |anchor| url::to_anchor(&page.url, &anchor)),
            );
        }
        let mut url = page_on(&self.sites, module)?;
        if !name.is_empty() {
            url::push_fragment(&mut url, &url::anchor(name));
        }
        Some(url)
    }

    /// Whether a symbol's anchor is surely its name as people read it. A notation's key never is, and
    /// an instance or a builder's name may have a label. This is quicker than asking the symbol.
    pub fn is_anchor_its_name(&self, id: SymbolId) -> bool {
        self.pages[id.module].places[id.local].is_the_name
    }

    /// Appends the URL of a symbol that is not hidden, as seen from the page of `from`.
    #[inline(always)]
    pub fn push_symbol(&self, out: &mut String, from: PageId, id: SymbolId) {
        let page = &self.pages[id.module];
        let is_here = matches!(from, PageId::Module(module) if module == id.module);
        if !is_here {
            page.url.push_to(out, &page.text);
        }
        let place = page.places[id.local];
        if place.is_safe_in_url {
            out.push('#');
            place.span.push_to(out, &page.text);
        } else {
            url::push_fragment(out, self.anchor(id));
        }
    }

    /// The URL of a target, as seen from a page. A hidden symbol has none, nor has a library
    /// without a known site.
    pub fn of(&self, from: PageId, target: Target) -> Option<String> {
        match target {
            // The user names a page that stands alone.
            Target::Page(module) if self.is_single_page && from == PageId::Module(module) => None,
            Target::Page(module) => match &self.pages[module].elsewhere {
                Some(elsewhere) => elsewhere.url.clone(),
                None => Some(self.page(module).to_owned()),
            },
            Target::Symbol(id) if self.is_elsewhere(id.module) => self.on_its_own_site(id),
            Target::Symbol(id) if self.library.symbol(id).hidden => None,
            Target::Symbol(id) => {
                let mut url = String::with_capacity(USUAL_URL);
                self.push_symbol(&mut url, from, id);
                Some(url)
            }
            Target::External(referent) => self.external(from.module()?, referent),
        }
    }

    /// The URL of a target that holds on any page.
    pub fn anywhere(&self, target: Target) -> Option<String> {
        self.of(PageId::Front, target)
    }

    fn external(&self, from: ModuleId, referent: ReferentId) -> Option<String> {
        let glob = &self.library.module(from).glob;
        let referent = &glob.referents[referent];
        self.foreign(glob.referent_module(referent), glob.referent_name(referent))
    }

    /// A module's source, with `-doc-source-url`.
    pub fn source(&self, module: ModuleId) -> Option<String> {
        let base = self.source_base.as_ref().filter(|_| self.library.module(module).is_own())?;
        let path = &self.library.module(module).project_path;
        // What dune generates is in no repository.
        (!path.split('/').any(|part| part == "_build"))
            .then(|| format!("{base}{}", url::to_path(path)))
    }

    /// Its row on the page of assumptions. Nothing rests on one without a name, so that needs none.
    pub fn assumption_id(&self, assumption: &Assumption) -> Option<String> {
        match &assumption.what {
            Assumed::Symbol(id) => {
                let symbol = self.library.symbol(*id);
                let anchor = url::repeated_anchor(symbol.name, symbol.repeat);
                Some(url::assumption_id(&self.library.module(id.module).name, &anchor))
            }
            Assumed::Foreign { printed, .. } => Some(url::assumption_id("", printed)),
            Assumed::Unnamed(_) => None,
        }
    }
}
