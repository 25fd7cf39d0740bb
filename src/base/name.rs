//! Dotted names, such as `Lib.Data.Tree` and `Trees.insert`.

use super::byte_set::ByteSet;

/// Whether a character can be the first of an identifier.
pub fn starts_identifier(c: char) -> bool {
    c == '_' || (!is_operator(c) && c.is_alphabetic())
}

/// Arrows and mathematical operators, which are too frequent to look up in Unicode's tables.
fn is_operator(c: char) -> bool {
    matches!(c, '·' | '\u{2190}'..='\u{23ff}' | '\u{2794}'..='\u{2bff}')
}

/// Whether a character can stand within an identifier.
pub fn continues_identifier(c: char) -> bool {
    match c {
        // The ranges are combining accents.
        '_' | '\'' | '\u{300}'..='\u{36f}' | '\u{1dc0}'..='\u{1dff}' => true,
        // Rocq reads superscript digits as symbols, and subscript ones as digits.
        '²' | '³' | '¹' | '⁰' | '⁴'..='⁹' => false,
        _ => !is_operator(c) && c.is_alphanumeric(),
    }
}

/// Splits a full name into its path and its last part. A notation's last part can hold dots:
/// `M.:::x_'.+1'` is `M` and `:::x_'.+1'`.
pub fn split_name(full: &str) -> (&str, &str) {
    let mut last_dot = None;
    for (at, byte) in full.bytes().enumerate() {
        match byte {
            b'.' => last_dot = Some(at),
            b':' => break,
            _ => {}
        }
    }
    last_dot.map_or(("", full), |dot| (&full[..dot], &full[dot + 1..]))
}

/// The last part of a full name, without a binder's number: `n` for `S.n` and for `n:3`.
pub fn short_name(full: &str) -> &str {
    // Most names end in a plain identifier. A notation's dots are followed by a quote or a colon.
    static MARKS: ByteSet = ByteSet::of(b".:'");
    match full.bytes().rposition(|byte| MARKS.has(byte)) {
        None => return full,
        Some(dot) if full.as_bytes()[dot] == b'.' => return &full[dot + 1..],
        Some(_) => {}
    }
    let mut start = 0;
    for (at, byte) in full.bytes().enumerate() {
        match byte {
            b'.' => start = at + 1,
            b':' if at > start => return &full[start..at],
            // A notation's name starts with a colon.
            b':' => break,
            _ => {}
        }
    }
    &full[start..]
}

/// Splits off a path's first part: `("A", "B.c")` for `A.B.c`.
pub fn split_first(path: &str) -> Option<(&str, &str)> {
    let first = split_name(path).0.split('.').next().filter(|first| !first.is_empty())?;
    Some((first, &path[first.len() + 1..]))
}

/// Joins a path and a name with a dot. Either can be empty.
pub fn qualify(path: &str, name: &str) -> String {
    let dot = if path.is_empty() || name.is_empty() { "" } else { "." };
    let mut full = String::with_capacity(path.len() + dot.len() + name.len());
    full.extend([path, dot, name]);
    full
}

/// Whether `written` is `full` without some of its leading modules, as `List.map` is of
/// `Coq.Lists.List.map`, or all of it.
pub fn is_suffix(written: &str, full: &str) -> bool {
    full.strip_suffix(written).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

/// Whether `module` is `namespace`, or lies within it.
pub fn is_under(module: &str, namespace: &str) -> bool {
    namespace.is_empty()
        || module
            .strip_prefix(namespace)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The folders that a module lies in: `A`, then `A.B`, for `A.B.C`.
pub fn folders_around(module: &str) -> impl Iterator<Item = &str> {
    module.match_indices('.').map(|(dot, _)| &module[..dot])
}

/// The folder that holds a module: `A.B` for `A.B.C`.
pub fn folder_of(module: &str) -> &str {
    module.rsplit_once('.').map_or("", |(folder, _)| folder)
}

/// A module's name within a folder: `B.C` for `A.B.C` in `A`.
pub fn within<'n>(folder: &str, module: &'n str) -> &'n str {
    module.strip_prefix(folder).and_then(|rest| rest.strip_prefix('.')).unwrap_or(module)
}

/// The library that a module belongs to: `A` for `A.B.C`.
pub fn library_of(module: &str) -> &str {
    module.split('.').next().unwrap_or(module)
}

/// The last part of a module's name: `C` for `A.B.C`.
pub fn last_part(module: &str) -> &str {
    within(folder_of(module), module)
}

/// The order in which the modules of a folder stand together.
pub fn compare_modules(a: &str, b: &str) -> std::cmp::Ordering {
    a.split('.').cmp(b.split('.'))
}
