//! The list of changes as Markdown, laid out as a changelog is.

use std::fmt::Write;

use crate::base::name::short_name;
use crate::model::changes::{Change, Changes, Group, Title};

/// What the list says if it has nothing.
const NO_CHANGE: &str = "No declaration has changed.";
const WIDTH: usize = 80;

/// A title for each sort of change that there is, and under it the names by their files.
pub fn markdown(changes: &Changes) -> String {
    let mut parts = Vec::new();
    for title in Title::ALL {
        let groups = changes.groups(title);
        parts.extend((!groups.is_empty()).then(|| format!("### {}\n", title.word())));
        parts.extend(groups.iter().map(of_group));
    }
    if parts.is_empty() { format!("{NO_CHANGE}\n") } else { parts.join("\n") }
}

fn of_group(group: &Group) -> String {
    let mut out = match group.from {
        Some(from) if group.is_whole_file => {
            return format!("- all of {} to {}\n", code(from), code(group.source));
        }
        Some(from) => format!("- from {} to {}:\n", code(from), code(group.source)),
        None => format!("- in {}:\n", code(group.source)),
    };
    // Neighbours of one kind share a line, unless there is something to say of each.
    let share_line = |a: &&Change, b: &&Change| {
        a.latest.kind == b.latest.kind && remark(a).is_none() && remark(b).is_none()
    };
    for run in group.changes.chunk_by(share_line) {
        let mut line = format!("  + {}", kind_of(run));
        for (index, change) in run.iter().enumerate() {
            let entry = remark(change).unwrap_or_else(|| code(&change.latest.title()));
            line.push_str(if index == 0 { "" } else { "," });
            if index > 0 && line.len() + entry.len() >= WIDTH {
                _ = writeln!(out, "{}", std::mem::replace(&mut line, "   ".to_owned()));
            }
            line.extend([" ", &entry]);
        }
        _ = writeln!(out, "{line}");
    }
    out
}

/// The word for the kind of some declarations. An index may be a stranger's, so only letters count.
fn kind_of(run: &[&Change]) -> String {
    let letters = run[0].latest.kind.chars().filter(|c| c.is_ascii_alphanumeric() || *c == ' ');
    match String::from_iter(letters.take(20)) {
        kind if run.len() == 1 => kind,
        kind if kind == "class" => "classes".to_owned(),
        kind if kind == "factory" => "factories".to_owned(),
        kind => kind + "s",
    }
}

/// The entry of a change of which there is more to say than its name.
fn remark(change: &Change) -> Option<String> {
    let name = code(&change.latest.title());
    let old = change.old.map(|it| it.title()).filter(|old| *old != change.latest.title());
    match change.title {
        Title::Renamed | Title::Moved => Some(format!("{} -> {name}", code(&old?))),
        Title::Changed => Some(format!("{name} ({})", change.difference.parts().join(", "))),
        Title::Deprecated => {
            let heir = change.latest.deprecated.as_ref()?.heir.as_ref()?;
            Some(format!("{name} (use {})", code(short_name(heir))))
        }
        Title::Added | Title::Removed => None,
    }
}

/// A text as code. One that has a backtick is written in HTML, so that every backtick in the list
/// stands around a name.
fn code(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    if !text.contains('`') && !text.trim().is_empty() {
        return format!("`{text}`");
    }
    let escaped = |c: char| match c.is_ascii_punctuation() {
        true => format!("&#{};", u32::from(c)),
        false => c.to_string(),
    };
    format!("<code>{}</code>", String::from_iter(text.chars().map(escaped)))
}
