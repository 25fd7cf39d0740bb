//! Tells HTML from text that only looks like it.

/// The elements that can stand within a page's content.
const ELEMENTS: &str = "a abbr address area article aside audio b bdi bdo big blockquote br button \
    canvas caption center cite code col colgroup data dd del details dfn div dl dt em embed \
    fieldset figcaption figure font footer form h1 h2 h3 h4 h5 h6 header hr i iframe img input \
    ins kbd label legend li link map mark math menu meter nav noscript object ol optgroup option \
    output p picture pre progress q rp rt ruby s samp script section select small source span \
    strike strong style sub summary sup svg table tbody td template textarea tfoot th thead time \
    tr track tt u ul var video wbr \
    circle clippath defs ellipse g line lineargradient marker path polygon polyline rect stop \
    text tspan use \
    mfrac mi mn mo mover mroot mrow mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr \
    munder munderover";

/// A tag, as found by [`tags`].
pub struct TagName<'a> {
    pub at: usize,
    pub name: &'a str,
    pub closes: bool,
}

impl TagName<'_> {
    /// Whether HTML has such an element. `<T>` and `<A>` are types.
    pub fn is_element(&self) -> bool {
        let is_type = matches!(self.name.as_bytes(), [b'A'..=b'Z']);
        !is_type && ELEMENTS.split(' ').any(|known| known.eq_ignore_ascii_case(self.name))
    }
}

/// Whatever a browser would read as the start of a tag.
pub fn tags(html: &str) -> impl Iterator<Item = TagName<'_>> {
    memchr::memchr_iter(b'<', html.as_bytes()).filter_map(|at| {
        let closes = html[at + 1..].starts_with('/');
        let rest = &html[at + 1 + usize::from(closes)..];
        let end = rest.find(|c: char| c.is_ascii_whitespace() || matches!(c, '/' | '>' | '<'));
        let name = &rest[..end.unwrap_or(rest.len())];
        name.starts_with(|c: char| c.is_ascii_alphabetic()).then_some(TagName { at, name, closes })
    })
}

/// An attribute with a value.
pub struct Attribute<'a> {
    /// Where the attribute stands, with the blank before it.
    pub whole: std::ops::Range<usize>,
    pub value: &'a str,
}

/// The attribute `name` of each `element`, in any case and with any quotes.
pub fn attributes<'a>(html: &'a str, element: &str, name: &str) -> Vec<Attribute<'a>> {
    let openers = tags(html).filter(|tag| !tag.closes && tag.name.eq_ignore_ascii_case(element));
    let attribute = |tag: TagName| {
        let inside = &html[tag.at + 1..];
        let inside = &inside[..inside.find(['<', '>'])?];
        let lower = inside.to_ascii_lowercase();
        let is_its_name = |&at: &usize| {
            inside[..at].ends_with(char::is_whitespace)
                && inside[at + name.len()..].trim_start().starts_with('=')
        };
        let at = lower.match_indices(name).map(|(at, _)| at).find(is_its_name)?;
        let written = inside[at..].split_once('=')?.1.trim_start();
        let (value, after) = match written.chars().next()? {
            quote @ ('"' | '\'') => written[1..].split_once(quote)?,
            _ => written.split_at(written.find(char::is_whitespace).unwrap_or(written.len())),
        };
        let start = tag.at + 1 + inside[..at].trim_end().len();
        Some(Attribute { whole: start..tag.at + 1 + inside.len() - after.len(), value })
    };
    openers.filter_map(attribute).collect()
}

/// Puts the names of tags into lower case. Within `#…#`, the `<A HREF=…>`, `<B>` and `</B>` of
/// older authors are tags. `List<A>` is none.
pub fn with_capital_tags_lowered(html: &str) -> String {
    let mut lowered = html.to_owned();
    let mut is_closed = [false; 128];
    let capitals = || tags(html).filter(|tag| matches!(tag.name.as_bytes(), [b'A'..=b'Z']));
    let letter = |tag: &TagName| usize::from(tag.name.as_bytes()[0]);
    capitals().filter(|tag| tag.closes).for_each(|tag| is_closed[letter(&tag)] = true);
    for tag in capitals() {
        let name = tag.at + 1 + usize::from(tag.closes);
        let follows_tag = tag.at == 0 || html[..tag.at].trim_ascii_end().ends_with('>');
        let has_attribute = html[name + 1..].starts_with(' ');
        if follows_tag || has_attribute || is_closed[letter(&tag)] {
            lowered[name..=name].make_ascii_lowercase();
        }
    }
    lowered
}

/// Whether a text has a tag or an entity of HTML.
pub fn holds_tag_or_entity(text: &str) -> bool {
    let last_close = text.rfind('>').unwrap_or(0);
    let is_entity = |rest: &str| {
        let length = rest.bytes().take_while(|b| b.is_ascii_alphanumeric() || *b == b'#').count();
        length > 1 && rest[length..].starts_with(';')
    };
    tags(text).any(|tag| tag.at < last_close && tag.is_element())
        || text.split('&').skip(1).any(is_entity)
        || (text.starts_with("<!--") && text.ends_with("-->"))
}

/// Escapes what would be read as a tag that HTML does not have, or as one that never ends.
pub fn with_real_tags_only(html: &str) -> String {
    let last_close = html.rfind('>').unwrap_or(0);
    let mut kept = String::with_capacity(html.len());
    let mut done = 0;
    for tag in tags(html).filter(|tag| !tag.is_element() || tag.at >= last_close) {
        kept.push_str(&html[done..tag.at]);
        kept.push_str("&lt;");
        done = tag.at + 1;
    }
    kept + &html[done..]
}

/// The text of some HTML.
pub fn without_tags(html: &str) -> String {
    let mut in_tag = false;
    let is_text = |&c: &char| {
        let was_in_tag = in_tag;
        in_tag = if in_tag { c != '>' } else { c == '<' };
        !in_tag && !was_in_tag
    };
    html.chars().filter(is_text).collect()
}
