//! Names that a command makes on the side.

use super::{Found, Query, Repairer, is_referenced};
use crate::module::Module;
use crate::name::{qualify, split_name};
use crate::source::{Command, Kind};
use crate::xref::Symbol;
use crate::xref::words::Words;

/// What Rocq and its plugins append to a name to make another.
const SUFFIXES: &str = "ind rec rect sind obligation subproof subterm equation elim graph \
    unfold func tcc terminate beq eq unlock unlockable Proper Reflexive Symmetric Transitive";

impl<'a> Repairer<'_, 'a> {
    /// Where the name is written, else the command that makes it.
    pub(super) fn generated(&mut self, query: Query<'a>) -> Option<Found<'a>> {
        let (module, table) = (self.library.module(query.file), self.library.table(query.file));
        let (path, short) = split_name(query.name);
        let generates = |symbol: &Symbol| {
            symbol
                .declaration
                .is_some_and(|index| module.source.declarations[index as usize].generates)
        };
        // Hierarchy Builder wraps each declaration in a module of its name.
        let qualifiers = split_name(query.written).0.rsplit('.').chain(path.rsplit('.'));
        let wrapper = qualifiers
            .take(16)
            .find_map(|part| self.latest(query, table.with_short_name(part), generates));
        let sentence = |symbol: &Symbol| module.source.sentence_near(symbol.span.start);
        let written = self.latest(query, table.with_short_name(short), |symbol| {
            generates(symbol)
                && wrapper.is_none_or(|wrapper| {
                    sentence(self.library.symbol(wrapper)) == sentence(symbol)
                })
        });
        let stems = stems(short).flat_map(|stem| {
            let as_written = qualify(&qualify(path, split_name(query.written).0), stem);
            [as_written, qualify(path, stem)]
        });
        let stem = || {
            stems
                .into_iter()
                .find_map(|name| self.latest(query, table.named(&name), |s| s.kind.is_term()))
        };
        if let Some(maker) = written.or(wrapper).or_else(stem) {
            let maker = self.library.symbol(maker);
            return Some(Self::anchor(query, maker.kind, maker.span, maker.declaration));
        }
        let words = self.strange_words.entry(query.file).or_insert_with(|| strange_words(module));
        let place = words.get(short).first().filter(|&&place| !is_referenced(module, place))?;
        Some(Self::anchor(query, Kind::Definition, *place, None))
    }
}

/// The names that `short` may have been made from, longest first.
fn stems(short: &str) -> impl Iterator<Item = &str> {
    let is_suffix = |rest: &str| {
        let word =
            rest.split('_').next().unwrap_or("").trim_end_matches(|c: char| c.is_ascii_digit());
        SUFFIXES.split(' ').any(|suffix| suffix == word)
    };
    let cuts =
        short.rmatch_indices('_').take(8).filter(move |(cut, _)| is_suffix(&short[cut + 1..]));
    let prefixed = ["Build_", "R_"].into_iter().filter_map(|prefix| short.strip_prefix(prefix));
    prefixed.chain(cuts.map(|(cut, _)| &short[..cut]))
}

fn strange_words(module: &Module) -> Words<'_> {
    let mut words = Words::default();
    for sentence in module.source.sentences.iter().filter(|sentence| !sentence.in_proof) {
        let is_plugin =
            ["Elpi", "HB."].iter().any(|word| sentence.span.of(&module.text).starts_with(word));
        if is_plugin
            || matches!(sentence.command, Command::Unknown | Command::Goal | Command::Scheme)
        {
            words.add_all(&module.text, sentence.span);
        }
    }
    words
}
