//! Writes items as a normal form, with a number in place of each bound variable.

use rustc_hash::FxHashMap;

use super::Part;
use super::tree::Item;
use crate::base::diagnostic::NESTING_LIMIT;
use crate::syntax::lexer::is_name;
use crate::syntax::stem_of;

/// The prelude's constructors that take no argument, and so look like variables in a pattern.
const CONSTANTS: [&str; 8] = ["true", "false", "nil", "tt", "xH", "eq_refl", "erefl", "isT"];

/// Writes one normal form.
pub struct Writer<'w, 't> {
    pub parts: Vec<Part<'t>>,
    own: &'t str,
    is_constructor: &'w dyn Fn(&str) -> bool,
    /// The variables in scope, and for each name its places among those.
    scope: Vec<&'t str>,
    places: FxHashMap<&'t str, Vec<usize>>,
    /// What `Implicit Types` gives to each stem.
    types: FxHashMap<&'t str, &'w [Item<'t>]>,
    /// How many more items may be written. A type is written once for each of its variables, which
    /// nesting would multiply without end.
    budget: usize,
    depth: usize,
}

fn position(items: &[Item], texts: &[&str]) -> Option<usize> {
    items.iter().position(|item| texts.contains(&item.text()))
}

/// The names and the type of `x y : T`.
fn typed<'i, 't>(items: &'i [Item<'t>]) -> Option<(&'i [Item<'t>], &'i [Item<'t>])> {
    let names = items.iter().take_while(|item| matches!(item, Item::Word(_))).count();
    let has_colon = names > 0 && items.get(names).is_some_and(|it| it.text() == ":");
    has_colon.then(|| (&items[..names], &items[names + 1..]))
}

impl<'w, 't> Writer<'w, 't> {
    /// A writer for the declaration named `own`, whose text has `size` bytes.
    pub fn new(own: &'t str, is_constructor: &'w dyn Fn(&str) -> bool, size: usize) -> Self {
        let (parts, scope, places, types) = Default::default();
        Writer {
            parts,
            own,
            is_constructor,
            scope,
            places,
            types,
            budget: 1000 + 20 * size,
            depth: 0,
        }
    }

    /// Whether the form is unfinished, since it would be too large.
    pub fn has_given_up(&self) -> bool {
        self.budget == 0
    }

    /// Notes the types of `Implicit Types (x y : T) (n : nat)`.
    pub fn implicit_types(&mut self, items: &'w [Item<'t>]) {
        let items = &items[usize::from(items.first().is_some_and(|it| it.text() == "Type"))..];
        let groups = items.iter().filter_map(|item| match item {
            Item::Group(_, content) => typed(content),
            _ => None,
        });
        for (names, given) in typed(items).map_or_else(|| groups.collect(), |only| vec![only]) {
            self.types.extend(names.iter().map(|name| (stem_of(name.text()), given)));
        }
    }

    /// Writes `name binders : type := body`, and gives where the body starts. Unless it `is_global`,
    /// the name is a variable from then on.
    pub fn declaration(&mut self, items: &[Item<'t>], is_global: bool) -> Option<usize> {
        let start = items.iter().take_while(|it| it.text() == "|").count();
        let (name, rest) = match &items[start..] {
            [Item::Word(name), rest @ ..] => (Some(*name), rest),
            [Item::Literal(pattern), rest @ ..] => (None, self.notation(pattern, rest)),
            all => (None, all),
        };
        self.parts.extend(name.filter(|&name| is_global && name != self.own).map(Part::Free));
        let body = position(rest, &[":="]).unwrap_or(rest.len());
        let colon = position(&rest[..body], &[":", ":>", "::", "&"]).unwrap_or(body);
        let outer = self.scope.len();
        self.binders("forall", &rest[..colon]);
        let after_colon = colon + usize::from(rest.get(colon).is_some_and(|it| it.text() == ":"));
        self.term(&rest[after_colon..body]);
        let body_start = (body < rest.len()).then_some(self.parts.len());
        self.term(&rest[body..]);
        // The parameters of a type hold for its constructors, which are written next.
        if body_start.is_some() && body + 1 < rest.len() {
            self.leave(outer);
        }
        name.filter(|_| !is_global).into_iter().for_each(|name| self.bind(name));
        body_start
    }

    /// Binds the variables in a notation's pattern, and gives the items that follow it.
    fn notation<'i>(&mut self, pattern: &'t str, rest: &'i [Item<'t>]) -> &'i [Item<'t>] {
        for word in pattern.trim_matches('"').split_whitespace() {
            if is_name(word) { self.bind(word) } else { self.parts.push(Part::Text(word)) }
        }
        rest
    }

    /// Writes what stands between a quantifier and its comma, one variable at a time.
    pub fn binders(&mut self, quantifier: &'t str, items: &[Item<'t>]) {
        if let Some((names, given)) = typed(items) {
            return self.variables(quantifier, "(", names, Some(given));
        }
        let mut previous = "";
        for item in items {
            match item {
                Item::Word(_) => self.variables(quantifier, "(", std::slice::from_ref(item), None),
                Item::Group(bracket, content) => match typed(content) {
                    Some((names, given)) => self.variables(quantifier, bracket, names, Some(given)),
                    None if previous == "'" => self.pattern(content),
                    None if previous != "`" && content.iter().all(|it| is_name(it.text())) => {
                        let is_measure = content.first().is_some_and(|it| it.text() == "struct");
                        if is_measure {
                            self.term(content)
                        } else {
                            self.variables(quantifier, bracket, content, None)
                        }
                    }
                    None => self.item(item),
                },
                _ => self.item(item),
            }
            previous = item.text();
        }
    }

    fn variables(
        &mut self,
        quantifier: &'t str,
        bracket: &'t str,
        names: &[Item<'t>],
        given: Option<&[Item<'t>]>,
    ) {
        for name in names.iter().map(Item::text) {
            self.parts.extend([Part::Text(quantifier), Part::Text(bracket)]);
            let implicit = self.types.get(stem_of(name)).copied();
            self.term(given.or(implicit).unwrap_or(&[]));
            self.parts.push(Part::Text(","));
            self.bind(name);
        }
    }

    /// Writes a pattern. A word is a variable unless it is applied, or looks like a constructor.
    fn pattern(&mut self, items: &[Item<'t>]) {
        let is_term = |item: Option<&Item>| {
            item.is_some_and(|it| !matches!(it, Item::Sign(_)) && it.text() != "as")
        };
        for (at, item) in items.iter().enumerate() {
            let is_applied =
                is_term(items.get(at + 1)) && !is_term(at.checked_sub(1).map(|it| &items[it]));
            match item {
                Item::Word(word) if !is_applied && self.may_be_variable(word) => {
                    self.parts.push(Part::Text("_"));
                    self.bind(word);
                }
                Item::Group(bracket, content) => {
                    self.parts.push(Part::Text(bracket));
                    self.pattern(content);
                    self.parts.push(Part::Text(")"));
                }
                _ => self.item(item),
            }
        }
    }

    fn may_be_variable(&self, word: &str) -> bool {
        let is_plain = !word.starts_with(char::is_uppercase) && !word.contains('.') && word != "as";
        is_plain && !CONSTANTS.contains(&word) && !(self.is_constructor)(word)
    }

    /// Writes a term. What it binds goes out of scope at its end.
    pub fn term(&mut self, mut items: &[Item<'t>]) {
        self.depth += 1;
        self.budget = if self.depth > 2 * NESTING_LIMIT { 0 } else { self.budget };
        let (outer, mut open_matches) = (self.scope.len(), Vec::new());
        while let Some((first, rest)) = items.split_first().filter(|_| self.budget > 0) {
            // Looking ahead is bounded, so that a long term takes linear time.
            let until = |ends: &[&str]| position(&rest[..rest.len().min(200)], ends);
            let text = first.text();
            let is_branch =
                text == "is" || (!open_matches.is_empty() && matches!(text, "with" | "|"));
            items = rest;
            if let Some(end) = first.is_quantifier().then(|| until(&[",", "=>"])).flatten() {
                self.binders(spelt_out(text), &rest[..end]);
                items = &rest[end + 1..];
            } else if let Some(end) = (text == "let").then(|| until(&[":="])).flatten() {
                self.parts.push(Part::Text("let"));
                let colon = position(&rest[..end], &[":"]).filter(|&at| at > 0).unwrap_or(end);
                self.pattern(&rest[..colon]);
                items = &rest[colon..];
            } else if let Some(end) = is_branch.then(|| until(&["=>", "then"])).flatten() {
                self.leave(
                    open_matches.last().copied().filter(|_| text != "is").unwrap_or(usize::MAX),
                );
                self.parts.push(Part::Text("|"));
                self.pattern(&rest[usize::from(end > 0 && rest[0].text() == "|")..end]);
                items = &rest[end..];
            } else if let [Item::Group("(", content), ..] = rest
                && text.ends_with('_')
            {
                // The index of `\sum_(i < n) F i` holds for what follows the brackets.
                self.item(first);
                content
                    .iter()
                    .take(1)
                    .filter(|_| binds_first(content, &["<", "<-", ":", "in", "|"]))
                    .for_each(|it| self.bind(it.text()));
            } else {
                match text {
                    "match" => open_matches.push(self.scope.len()),
                    "end" => self.leave(open_matches.pop().unwrap_or(usize::MAX)),
                    _ => {}
                }
                self.item(first);
            }
        }
        self.leave(outer);
        self.depth -= 1;
    }

    fn item(&mut self, item: &Item<'t>) {
        self.budget = self.budget.saturating_sub(1);
        match *item {
            Item::Word(word) => {
                self.parts.push(match self.places.get(word).and_then(|it| it.last()) {
                    Some(&place) => Part::Bound((self.scope.len() - place) as u32),
                    None if word == self.own => Part::Own,
                    None => Part::Free(word),
                })
            }
            Item::Literal(text) => self.parts.push(Part::Text(text)),
            // Blanks between symbols are layout.
            Item::Sign(text) => self.parts.extend(text.split_inclusive(|_| true).map(Part::Text)),
            Item::Group(bracket, ref content) => {
                let outer = self.scope.len();
                let variable = match bracket {
                    "{" if binds_first(content, &["|", "&"]) || is_typed_subset(content) => {
                        content.first()
                    }
                    "[" if content.len() > 1 && is_comprehension(content) => content.get(1),
                    _ => None,
                };
                variable.into_iter().for_each(|it| self.bind(it.text()));
                self.parts.push(Part::Text(bracket));
                self.term(content);
                self.parts.push(Part::Text(")"));
                self.leave(outer);
            }
        }
    }

    fn bind(&mut self, name: &'t str) {
        // A wildcard counts, so that to name it changes nothing.
        let name = if name == "_" { "" } else { name };
        self.places.entry(name).or_default().push(self.scope.len());
        self.scope.push(name);
    }

    /// Ends the scope of all but the first `count` variables.
    fn leave(&mut self, count: usize) {
        for name in self.scope.drain(count.min(self.scope.len())..) {
            self.places.entry(name).or_default().pop();
        }
    }
}

fn spelt_out(quantifier: &str) -> &str {
    match quantifier {
        "∀" => "forall",
        "∃" => "exists",
        "λ" => "fun",
        _ => quantifier,
    }
}

/// Whether some items are a word, one of `marks`, and more.
fn binds_first(items: &[Item], marks: &[&str]) -> bool {
    matches!(items, [Item::Word(_), mark, _, ..] if marks.contains(&mark.text()))
}

/// Whether some items read `x : T | P`, which a record's fields do not.
fn is_typed_subset(items: &[Item]) -> bool {
    binds_first(items, &[":"])
        && position(items, &["|", "&", ";"]).is_some_and(|at| items[at].text() != ";")
}

/// Whether some items read `set x | P` or `pred x : T | P`.
fn is_comprehension(items: &[Item]) -> bool {
    let has_bar = position(items, &["|"]).is_some() && position(items, &["<-"]).is_none();
    matches!(items[0].text(), "set" | "pred")
        && binds_first(&items[1..], &["|", ":", "in"])
        && has_bar
}
