//! A sentence as nested brackets, without those that change nothing.

use crate::base::diagnostic::NESTING_LIMIT;
use crate::syntax::lexer::{Token, TokenKind};

/// A token, or what stands within a pair of brackets.
#[derive(Clone)]
pub enum Item<'t> {
    Word(&'t str),
    /// A number or a string.
    Literal(&'t str),
    /// A run of symbols, or a word after a backslash.
    Sign(&'t str),
    /// The opening bracket, and the content.
    Group(&'t str, Vec<Item<'t>>),
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
    Neither,
}

const APPLICATION: u8 = 10;
/// The level of `forall` and `fun`, which reach as far to the right as they can.
const BINDER: u8 = 200;
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("{", "}"), ("[", "]")];

/// The level of an operator whose level the prelude or all libraries agree on, and the side that it
/// associates to.
fn operator(sign: &str) -> Option<(u8, Side)> {
    Some(match sign {
        "^" => (30, Side::Right),
        "*" | "/" | "&&" => (40, Side::Left),
        "+" | "-" | "||" => (50, Side::Left),
        "::" | "++" => (60, Side::Right),
        "=" | "<>" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "≠" | "≤" | "≥" | "≡" | "∈"
        | "\\in" => (70, Side::Neither),
        "/\\" | "∧" => (80, Side::Right),
        "\\/" | "∨" => (85, Side::Right),
        "<->" | "↔" => (95, Side::Neither),
        "->" | "→" => (99, Side::Right),
        _ => return None,
    })
}

impl<'t> Item<'t> {
    /// Its text, or nothing for a group.
    pub fn text(&self) -> &'t str {
        match *self {
            Item::Word(text) | Item::Literal(text) | Item::Sign(text) => text,
            Item::Group(..) => "",
        }
    }

    /// Whether names are bound after it.
    pub fn is_quantifier(&self) -> bool {
        matches!(self.text(), "forall" | "fun" | "exists" | "exists2" | "∀" | "∃" | "λ")
    }

    /// Whether it ends the term before it, or starts one after it.
    fn is_delimiter(&self) -> bool {
        let words = ["then", "else", "with", "end", "in", "if", "match"];
        words.contains(&self.text()) || matches!(self.text(), "," | ":" | ":=" | "=>" | ";")
    }

    fn is_operand(&self) -> bool {
        let is_keyword = self.is_quantifier() || matches!(self.text(), "let" | "fix" | "is" | "as");
        !matches!(self, Item::Sign(_)) && !self.is_delimiter() && !is_keyword
    }
}

/// Nests the tokens of a text. A bracket without its partner, as in `]a, b[`, is a sign.
pub fn nest<'t>(text: &'t str, tokens: &[Token<'t>]) -> Vec<Item<'t>> {
    let (mut items, mut open) = (Vec::new(), Vec::<usize>::new());
    let is_bracket =
        |it: &Token| BRACKETS.iter().any(|pair| it.text == pair.0 || it.text == pair.1);
    let is_sign = |it: &Token| it.kind == TokenKind::Symbol && !is_bracket(it) && it.text != ",";
    let joins = |a: &Token, b: &Token| {
        a.span.end == b.span.start && is_sign(a) && (is_sign(b) || (a.text == "\\" && b.is_name()))
    };
    for run in tokens.chunk_by(joins) {
        let written = run[0].span.to(run[run.len() - 1].span).of(text);
        let opener = BRACKETS.iter().find(|pair| pair.1 == written).map(|pair| pair.0);
        let partner = open.iter().rposition(|&at| Some(Item::text(&items[at])) == opener);
        // Only a round bracket closes over others that are left open.
        if let Some(partner) = partner.filter(|&it| it + 1 == open.len() || written == ")") {
            let content = items.split_off(open[partner] + 1);
            open.truncate(partner);
            let opener = items.pop().map_or("", |it| it.text());
            items.push(Item::Group(opener, without_idle_brackets(content)));
            continue;
        }
        if BRACKETS.iter().any(|pair| pair.0 == written) {
            // Past the limit nothing more is nested.
            if open.len() == NESTING_LIMIT {
                return tokens.iter().map(|token| Item::Literal(token.text)).collect();
            }
            open.push(items.len());
        }
        items.push(match run[0].kind {
            // Both give an argument that has no name.
            TokenKind::Name if written == "of" => Item::Sign("&"),
            TokenKind::Name => Item::Word(written),
            TokenKind::Symbol => Item::Sign(written),
            _ => Item::Literal(written),
        });
    }
    without_idle_brackets(items)
}

fn without_idle_brackets(items: Vec<Item>) -> Vec<Item> {
    let is_idle: Vec<bool> = (0..items.len()).map(|at| is_idle(&items, at)).collect();
    let mut kept = Vec::with_capacity(items.len());
    for (item, is_idle) in items.into_iter().zip(is_idle) {
        match item {
            Item::Group(_, content) if is_idle => kept.extend(content),
            _ => kept.push(item),
        }
    }
    kept
}

/// Whether the item at a place is a pair of round brackets without which the term reads the same.
fn is_idle(items: &[Item], at: usize) -> bool {
    let Item::Group("(", content) = &items[at] else { return false };
    let (before, after) = (at.checked_sub(1).map(|it| &items[it]), items.get(at + 1));
    if let [only] = &content[..] {
        // `'N(G)` and `\sum_(i)` are notations.
        return only.is_operand() && !before.is_some_and(|it| it.text().ends_with(['_', '`']));
    }
    let Some(level) = level_of(content) else { return false };
    let is_free = |side: Option<&Item>| side.is_none_or(Item::is_delimiter);
    let yields_to = |sign: Option<&Item>, side| {
        sign.and_then(|it| operator(it.text())).is_some_and(|(own, associates)| {
            level.is_some_and(|level| level < own || (level == own && associates == side))
        })
    };
    let follows_infix = at >= 2 && items[at - 2].is_operand();
    let ends_arrow =
        level == Some(BINDER) && before.is_some_and(|it| matches!(it.text(), "->" | "→"));
    let follows_not =
        before.is_some_and(|it| matches!(it.text(), "~" | "¬")) && level.is_some_and(|it| it < 75);
    let is_free_left = is_free(before)
        || ends_arrow
        || follows_not
        || (follows_infix && yields_to(before, Side::Right));
    is_free_left && (is_free(after) || yields_to(after, Side::Left))
}

/// The level of a term, or `Some(None)` if it has an unknown notation. It is `None` for what needs its
/// brackets anywhere: a pair, a cast, a binder.
fn level_of(content: &[Item]) -> Option<Option<u8>> {
    let before_binder = content.iter().take_while(|it| !it.is_quantifier()).count();
    let start = &content[..before_binder];
    if content.is_empty()
        || start.iter().any(|it| matches!(it.text(), "," | ":" | ":=" | ";" | "|"))
    {
        return None;
    } else if before_binder < content.len() {
        return Some(Some(BINDER));
    }
    let level_at = |(at, item): (usize, &Item)| match item.text() {
        _ if item.is_operand() => Some(APPLICATION),
        "~" | "¬" => Some(75),
        sign if at > 0 && at + 1 < content.len() && content[at - 1].is_operand() => {
            operator(sign).map(|(level, _)| level)
        }
        _ => None,
    };
    // `(=)` and `(.+ 1)` are notations themselves.
    let has_ends = [content.first(), content.last()].into_iter().flatten().any(Item::is_operand);
    has_ends
        .then(|| content.iter().enumerate().try_fold(0, |most, it| Some(most.max(level_at(it)?))))
}
