//! The doubtful part of the classic markup: `#…#`, `%…%` and `$…$`.
//!
//! A search for a closing mark stops at the next such mark, so the searches never overlap.

use super::Markup;
use super::html::{
    holds_tag_or_entity, with_capital_tags_lowered, with_real_tags_only, without_tags,
};
use super::tree::Node;
use crate::base::span::Offset;

/// The text between two equal marks.
#[derive(Clone, Copy)]
struct Group<'a> {
    mark: u8,
    content: &'a str,
    end: usize,
}

/// What the mark at `at` starts, and where that ends. `None` if the mark is plain text.
pub fn read(
    text: &str,
    at: usize,
    markup: Markup,
    origin: Offset,
) -> Option<(Option<Node>, usize)> {
    let mark = text.as_bytes()[at];
    if text.as_bytes().get(at + 1) == Some(&mark) {
        return Some(doubled(text, at, markup, origin));
    }
    let first = group(text, at)?;
    if markup == Markup::Coq2html {
        let is_html = mark == b'#' && !first.content.contains('\n');
        return is_html.then(|| (first.node(origin), first.end));
    }
    let twin = twin(text, first);
    if markup == Markup::Auto && twin.is_none() && !first.is_clearly_markup(text) {
        return None;
    }
    // Of twins, the one that was written for HTML is shown.
    Some(match twin {
        Some(twin) if twin.mark == b'#' => (twin.node(origin), twin.end),
        Some(twin) => (first.node(origin), twin.end),
        None => (first.node(origin), first.end),
    })
}

fn doubled(text: &str, at: usize, markup: Markup, origin: Offset) -> (Option<Node>, usize) {
    if markup == Markup::Auto && text[at..].starts_with("$$") {
        let rest = &text[at + 2..];
        let tex = rest.find("$$").map(|end| &rest[..end]);
        if let Some(tex) = tex.filter(|tex| !tex.trim().is_empty() && !spans_paragraphs(tex)) {
            let math = Node::Math { tex: tex.to_owned(), display: true, at: origin };
            return (Some(math), at + tex.len() + 4);
        }
    }
    let kept = if markup == Markup::Coqdoc { 1 } else { 2 };
    (Some(Node::Text(text[at..at + kept].to_owned())), at + 2)
}

fn group(text: &str, at: usize) -> Option<Group<'_>> {
    let bytes = text.as_bytes();
    let mark = *bytes.get(at).filter(|mark| matches!(mark, b'#' | b'%' | b'$'))?;
    let mut end = at;
    loop {
        end += 1 + memchr::memchr(mark, &bytes[end + 1..])?;
        // These do not close: the `#` of `&#945;` or of `href="page#anchor"`, and LaTeX's `\$`.
        let before = &text[at + 1..end];
        let is_inner = match mark {
            b'#' if bytes.get(end + 1) == Some(&b'#') && before.starts_with(['<', '&']) => {
                let in_markup = before.ends_with('&') || in_attribute(before);
                end += usize::from(in_markup);
                in_markup
            }
            b'#' => before.ends_with('&') || (before.starts_with('<') && in_attribute(before)),
            // `%\%` is a whole group, but `%\emph{50\%}%` goes on.
            b'%' => {
                before.ends_with('\\') && before.matches('{').count() > before.matches('}').count()
            }
            _ => before.ends_with('\\') && !before.ends_with("\\\\"),
        };
        // The bound keeps a run of inner marks from being searched again and again.
        if !is_inner || before.len() > 2000 {
            return (!before.is_empty()).then_some(Group { mark, content: before, end: end + 1 });
        }
    }
}

fn in_attribute(html: &str) -> bool {
    let tag = &html[html.rfind('<').unwrap_or(0)..];
    !tag.contains('>') && tag.matches('"').count() % 2 == 1
}

/// The group that says the same as `first` in the other language.
fn twin<'a>(text: &'a str, first: Group) -> Option<Group<'a>> {
    let gap = text[first.end..].bytes().take(40).take_while(u8::is_ascii_whitespace).count();
    let spaced = gap > 0;
    let second = group(text, first.end + gap)?;
    let (html, other) = if first.mark == b'#' { (first, second) } else { (second, first) };
    let is_tidy =
        |group: Group| group.content.trim() == group.content && !group.content.contains('\n');
    let is_pair = html.mark == b'#'
        && other.mark != b'#'
        && (is_tidy(first) || first.is_clearly_markup(text))
        && (is_tidy(second) || second.is_clearly_markup(text))
        && (!spaced || are_spaced_twins(text, first, second));
    // `$x$#<br>#` says two things.
    let replaces_formula =
        || html.content.contains("<img") || !without_tags(html.content).trim().is_empty();
    (is_pair && (other.mark == b'%' || replaces_formula())).then_some(second)
}

/// Whether two groups with a blank between them are one thing, written for LaTeX and for HTML. With
/// a blank between them, two groups can as well be two things: `#<b>Note</b># $x$`.
fn are_spaced_twins(text: &str, first: Group, second: Group) -> bool {
    let says_no_more = |html: Group, formula: Group| {
        let shown = without_tags(&html.content.replace('<', " <"));
        let is_entity = |word: &&str| word.starts_with('&');
        let words = shown.split(|c: char| !c.is_alphabetic() && c != '&');
        let mut words = words.filter(|word| word.len() > 2 && !is_entity(word));
        !html.content.contains("<a ") && words.all(|word| formula.content.contains(word))
    };
    let gap = &text[first.end..second.end - second.content.len()];
    first.is_clearly_markup(text)
        && gap.matches('\n').count() < 2
        && match (first.mark, second.mark) {
            (b'%', _) => true,
            (b'$', _) => says_no_more(second, first),
            (_, b'$') => holds_tag_or_entity(first.content) && says_no_more(first, second),
            _ => false,
        }
}

fn spans_paragraphs(text: &str) -> bool {
    let mut inner_lines = text.split('\n').skip(1).collect::<Vec<_>>();
    inner_lines.pop();
    inner_lines.iter().any(|line| line.trim().is_empty())
}

impl Group<'_> {
    fn node(self, at: Offset) -> Option<Node> {
        match self.mark {
            b'#' if let Some((tex, display)) = for_mathjax(self.content) => {
                Some(Node::Math { tex: tex.to_owned(), display, at })
            }
            b'#' => {
                let html = with_capital_tags_lowered(&self.content.replace("##", "#"));
                Some(Node::Html(with_real_tags_only(&html)))
            }
            b'$' => Some(Node::Math { tex: self.content.to_owned(), display: false, at }),
            _ => None,
        }
    }

    fn is_clearly_markup(self, text: &str) -> bool {
        let content = self.content;
        match self.mark {
            b'#' => {
                let is_contained =
                    content.trim_start().starts_with('<') || !spans_paragraphs(content);
                // `#[#` and `#[0, 1)#` are how coqdoc is made to show a lone bracket.
                let has_lone_bracket = content.len() < 30
                    && content.trim() == content
                    && content.matches('[').count() != content.matches(']').count();
                let is_html = holds_tag_or_entity(&with_capital_tags_lowered(content));
                has_lone_bracket || ((is_html || for_mathjax(content).is_some()) && is_contained)
            }
            b'%' => {
                let before = &text[..self.end - content.len() - 2];
                let stands_apart = !before.ends_with(|c: char| c.is_alphanumeric() || c == ')');
                starts_as_latex(content)
                    || is_cross_reference(content)
                    || (stands_apart && is_latex_remark(content))
            }
            _ => reads_as_mathematics(content, text[self.end..].chars().next()),
        }
    }
}

/// The formula in HTML that leaves it to MathJax, as `\(x^2\)` does, and whether it is displayed.
fn for_mathjax(html: &str) -> Option<(&str, bool)> {
    let marks =
        [("\\[", "\\]", true), ("\\(", "\\)", false), ("$$", "$$", true), ("$", "$", false)];
    marks.into_iter().find_map(|(opener, closer, display)| {
        let tex = html.trim().strip_prefix(opener)?.strip_suffix(closer)?;
        (!tex.trim().is_empty() && !tex.contains(closer)).then_some((tex, display))
    })
}

/// Whether a text is words for the printed book alone, which show that by a command such as `\emph{`.
fn is_latex_remark(content: &str) -> bool {
    let is_command = |rest: &str| {
        let after_name = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        rest.len() > after_name.len() + 1 && after_name.starts_with('{')
    };
    let has_code = content.matches('[').count() != content.matches(']').count();
    content.starts_with(char::is_alphabetic)
        && content.split('\\').skip(1).any(is_command)
        && !has_code
        && !spans_paragraphs(content)
}

/// Whether a text starts as LaTeX does: `\emph{`, `}`, `~\cite{a}`, and `\index{a}` after a blank.
/// The ` of 20` of `10% of 20%` does not.
fn starts_as_latex(content: &str) -> bool {
    let command = content.trim_start_matches(['~', ' ', '\n']).strip_prefix('\\');
    content.starts_with(['\\', '{', '}'])
        || content == "~"
        || command.is_some_and(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()))
}

/// Whether a text is like `Section~\ref{a}`, which means nothing outside LaTeX.
fn is_cross_reference(content: &str) -> bool {
    let refers =
        ["~\\ref{", "~\\pageref{", "~\\cite{"].iter().any(|command| content.contains(command));
    refers && content.split_whitespace().count() < 10 && !spans_paragraphs(content)
}

/// Whether the text between two dollars is a formula. `$5 or $6`, `$HOME/$USER`, `f $ g $ x` and a
/// sentence are not.
fn reads_as_mathematics(tex: &str, next: Option<char>) -> bool {
    let padding = (tex.starts_with(char::is_whitespace), tex.ends_with(char::is_whitespace));
    let has_commands = tex.contains('\\') || tex.contains("_{") || tex.contains("^{");
    let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    let words: Vec<&str> = tex.split_whitespace().collect();
    let is_prose = !has_commands && words.windows(3).any(|run| run.iter().all(is_word));
    let runs_on = next.is_some_and(|next| {
        next.is_ascii_digit() || (next.is_alphabetic() && tex.ends_with(['/', ':', '-', ',', '(']))
    });
    let is_padded_well = match padding {
        (false, false) => true,
        (true, true) => tex.contains(['\\', '^', '=']),
        _ => has_commands,
    };
    is_padded_well && !is_prose && !runs_on && !spans_paragraphs(tex)
}
