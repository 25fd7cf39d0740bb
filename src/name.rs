//! Dotted names, such as `Lib.Data.Tree` and `Trees.insert`.

/// Splits a full name into its path and its last part, which for a notation can hold dots.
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

/// The last part of a full name, without a binder's number.
pub fn short_name(full: &str) -> &str {
    let last = split_name(full).1;
    match last.bytes().position(|byte| byte == b':') {
        Some(colon @ 1..) => &last[..colon],
        _ => last,
    }
}

/// `("A", "B.c")` for `A.B.c`.
pub fn split_first(path: &str) -> Option<(&str, &str)> {
    let first = split_name(path).0.split('.').next().filter(|first| !first.is_empty())?;
    Some((first, &path[first.len() + 1..]))
}

/// `A.b` for `A` and `b`. Either can be empty.
pub fn qualify(path: &str, name: &str) -> String {
    if path.is_empty() || name.is_empty() {
        [path, name].concat()
    } else {
        [path, ".", name].concat()
    }
}

/// Whether `written` is `full`, or `full` without some of its leading modules.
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
