//! The named targets of links, such as `.. _Wool: https://…`. Any comment of a file can use them.

use rustc_hash::FxHashMap;

/// How many targets of one file are read. Each costs a search of its prose.
const MOST_TARGETS: usize = 1000;

/// The URL of each target that some link uses, by its name.
#[derive(Default)]
pub struct Targets(FxHashMap<String, String>);

/// A name as it is compared: in lower case, and with single blanks.
fn normal(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// The name and the URL in what follows the two dots. The URL may stand on the next line.
fn definition(text: &str) -> Option<(&str, &str)> {
    let (first, rest) = text.strip_prefix('_')?.split_once('\n').unwrap_or((&text[1..], ""));
    let (name, url) = first.split_once(": ").or_else(|| Some((first.strip_suffix(':')?, rest)))?;
    let is_on_same_line = !first.ends_with(':');
    let url = url.split_whitespace().next().filter(|url| is_on_same_line || url.contains("://"))?;
    (!url.ends_with('_')).then(|| (name.trim_matches('`'), url))
}

impl Targets {
    /// Finds the targets in all the literate comments of a file.
    pub fn in_comments<'t>(comments: impl Iterator<Item = &'t str> + Clone) -> Targets {
        let prose = normal(&comments.clone().collect::<Vec<_>>().join(" "));
        let is_used =
            |name: &str| ["_", "`_"].iter().any(|end| prose.contains(&format!("{name}{end}")));
        let defined = comments.flat_map(|text| text.split(".. ").skip(1)).filter_map(definition);
        let named = defined.take(MOST_TARGETS).map(|(name, url)| (normal(name), url.to_owned()));
        Targets(named.filter(|(name, _)| is_used(name)).collect())
    }

    /// The URL of the target with this name.
    pub fn url_of(&self, name: &str) -> Option<&str> {
        self.0.get(&normal(name)).map(String::as_str)
    }

    /// Whether a line, after its two dots, defines a target that is in use.
    pub fn is_defined_by(&self, line: &str) -> bool {
        let name = line.strip_prefix('_').and_then(|rest| rest.split(':').next());
        name.is_some_and(|name| self.url_of(name.trim_matches('`')).is_some())
    }
}
