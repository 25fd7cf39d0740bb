//! Expands users' LaTeX macros within a budget.
//!
//! KaTeX bounds the number of expansions but not their size, so a macro that doubles its
//! argument would exhaust the memory.

use rustc_hash::FxHashMap;

/// How many tokens a formula may take, macros' bodies included.
const BUDGET: usize = 20_000;

/// A command or a character of a formula.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub at: usize,
    pub text: &'a str,
}

/// Commands, parameters and single characters, without comments.
pub fn tokens(tex: &str) -> impl Iterator<Item = Token<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while tex[at..].starts_with('%') {
            at += tex[at..].find('\n').unwrap_or(tex.len() - at);
        }
        let mut chars = tex[at..].chars();
        let length = match (chars.next()?, chars.next()) {
            ('\\', Some(next)) if next.is_ascii_alphabetic() => {
                2 + chars.take_while(char::is_ascii_alphabetic).count()
            }
            ('\\', Some(next)) | ('#', Some(next @ '1'..='9')) => 1 + next.len_utf8(),
            (first, _) => first.len_utf8(),
        };
        at += length;
        Some(Token { at: at - length, text: &tex[at - length..at] })
    })
}

#[derive(Clone, Default)]
struct Macro {
    parameters: usize,
    /// The value of the first argument where that is optional and absent.
    default: Option<String>,
    body: String,
}

/// The user's macros, by their names.
#[derive(Default)]
pub struct Macros(FxHashMap<String, Macro>);

/// The tokens that are still to be read, the next one last.
struct Input(Vec<String>);

impl Input {
    fn push(&mut self, tex: &str) {
        let start = self.0.len();
        self.0.extend(tokens(tex).map(|token| token.text.to_owned()));
        self.0[start..].reverse();
    }

    fn next_is(&mut self, wanted: impl Fn(&str) -> bool) -> Option<String> {
        while self.0.pop_if(|token| token.trim().is_empty()).is_some() {}
        self.0.pop_if(|token| wanted(token))
    }

    fn until(&mut self, closer: &str) -> Result<String, String> {
        let (mut text, mut depth) = (String::new(), 0);
        loop {
            let token = self.0.pop().ok_or(format!("a `{closer}` is missing"))?;
            if token == closer && depth == 0 {
                return Ok(text);
            }
            depth += i32::from(token == "{") - i32::from(token == "}");
            append(&mut text, &token);
        }
    }

    fn argument(&mut self) -> Result<String, String> {
        let first = self.next_is(|_| true).ok_or("an argument is missing")?;
        if first == "{" { self.until("}") } else { Ok(first) }
    }

    fn optional(&mut self) -> Result<Option<String>, String> {
        self.next_is(|token| token == "[").map(|_| self.until("]")).transpose()
    }

    /// Reads the definition that `command` starts, if it starts one.
    fn definition(&mut self, command: &str) -> Result<Option<(String, Macro)>, String> {
        let is_def = matches!(command, "\\def" | "\\gdef");
        let is_operator = command == "\\DeclareMathOperator";
        if !(is_def
            || is_operator
            || matches!(command, "\\newcommand" | "\\renewcommand" | "\\providecommand"))
        {
            return Ok(None);
        }
        let star = self.next_is(|token| token == "*").unwrap_or_default();
        let name = self.argument()?.trim().to_owned();
        if !name.starts_with('\\') {
            return Err(format!("`{command}` must be followed by a command's name"));
        }
        let mut found = Macro::default();
        if is_def {
            found.parameters =
                std::iter::from_fn(|| self.next_is(|token| token.starts_with('#'))).count();
        } else if let Some(count) = self.optional()? {
            found.parameters = count
                .trim()
                .parse()
                .ok()
                .filter(|&count| count <= 9)
                .ok_or("a macro has from 0 to 9 parameters")?;
            found.default = self.optional()?;
        }
        found.body = self.argument()?;
        if is_operator {
            found.body = format!("\\operatorname{star}{{{}}}", found.body);
        }
        Ok(Some((name, found)))
    }
}

/// Appends a piece without letting its first letter run into a command before it.
fn append(tex: &mut String, piece: &str) {
    let word = tex.bytes().rev().take(40).take_while(u8::is_ascii_alphabetic).count();
    let ends_in_command = word > 0
        && tex[..tex.len() - word].bytes().rev().take(40).take_while(|&byte| byte == b'\\').count()
            % 2
            == 1;
    if ends_in_command && piece.starts_with(|c: char| c.is_ascii_alphabetic()) {
        tex.push(' ');
    }
    tex.push_str(piece);
}

impl Macros {
    /// Reads the definitions of a file. The error has the position of the one that is wrong.
    pub fn read(text: &str) -> Result<Macros, (usize, String)> {
        let positions: Vec<usize> = tokens(text).map(|token| token.at).collect();
        let (mut macros, mut input) = (Macros::default(), Input(Vec::new()));
        input.push(text);
        while let Some(command) = input.next_is(|_| true) {
            let at = positions[positions.len() - input.0.len() - 1];
            match input.definition(&command).map_err(|reason| (at, reason))? {
                Some((name, found)) => drop(macros.0.insert(name, found)),
                // A preamble that is shared with a paper loads packages too.
                None if command == "\\usepackage" => {
                    drop(input.optional().and_then(|_| input.argument()))
                }
                None => return Err((at, format!("`{command}` starts no definition"))),
            }
        }
        Ok(macros)
    }

    /// Adds the commands of LaTeX that comments use and KaTeX lacks.
    pub fn with_latex_extras(mut self) -> Macros {
        for (name, body) in
            [("\\mbox", "\\text{#1}"), ("\\textsc", "\\text{#1}"), ("\\ensuremath", "{#1}")]
        {
            self.0.entry(name.to_owned()).or_insert(Macro {
                parameters: 1,
                default: None,
                body: body.to_owned(),
            });
        }
        self
    }

    /// A formula's own definitions hold to its end.
    pub fn expand(&self, tex: &str) -> Result<String, String> {
        let too_long = || format!("it has more than {BUDGET} tokens, or a macro expands for ever");
        let mut budget = BUDGET.checked_sub(tokens(tex).count()).ok_or_else(too_long)?;
        let (mut own, mut input, mut expanded) =
            (Macros::default(), Input(Vec::new()), String::new());
        input.push(tex);
        while let Some(token) = input.0.pop() {
            if let Some((name, found)) = input.definition(&token)? {
                own.0.insert(name, found);
            } else if let Some(found) = own.0.get(&token).or(self.0.get(&token)) {
                let mut arguments = Vec::new();
                if let Some(default) = &found.default {
                    arguments.push(input.optional()?.unwrap_or_else(|| default.clone()));
                }
                while arguments.len() < found.parameters {
                    arguments.push(input.argument()?);
                }
                let mut body = String::new();
                budget = budget.checked_sub(1).ok_or_else(too_long)?;
                for Token { text, .. } in tokens(&found.body) {
                    let number =
                        text.strip_prefix('#').and_then(|digit| digit.parse::<usize>().ok());
                    let piece = number
                        .and_then(|number| arguments.get(number - 1))
                        .map_or(text, String::as_str);
                    budget =
                        budget.checked_sub(tokens(piece).count().max(1)).ok_or_else(too_long)?;
                    append(&mut body, piece);
                }
                input.push(&body);
            } else {
                append(&mut expanded, &token);
            }
        }
        Ok(expanded)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arguments_defaults_and_operators() {
        let file = "% ours\n\\newcommand{\\pair}[2][x]{\\langle#1,#2\\rangle}\n\\DeclareMathOperator*{\\colim}{colim}\\def\\d#1{#1#1}";
        let expanded =
            Macros::read(file).unwrap().expand("\\pair{y}z\\pair[a]b\\colim\\d\\pi").unwrap();
        assert_eq!(
            expanded,
            "\\langle x,y\\rangle z\\langle a,b\\rangle\\operatorname*{colim}\\pi\\pi"
        );
    }

    #[test]
    fn growth_is_bounded() {
        for tex in
            ["\\def\\a{\\a}\\a", "\\def\\a#1{\\a{#1#1}}\\a x", "\\def\\a#1#2{#1#1{#2#2}}\\a\\a x"]
        {
            assert!(Macros::default().expand(tex).unwrap_err().contains("for ever"), "{tex}");
        }
    }
}
