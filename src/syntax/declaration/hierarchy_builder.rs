//! What Hierarchy Builder's commands declare.

use super::Declarer;
use crate::base::kind::Kind;
use crate::base::name::short_name;
use crate::syntax::command::Generator;
use crate::syntax::lexer::Token;
use crate::syntax::shape::Shape;

impl Declarer<'_> {
    /// Reads what follows `HB.instance Definition`. One that is called `_` stands at the `keyword`.
    pub(super) fn structure_instance(&mut self, shape: &Shape, keyword: &Token) {
        match shape.has_name(0) {
            true => self.named(shape, 0, Kind::Instance),
            // A builder's instances are about its variable, and so are no facts about a type.
            false if self.scopes.is_in_builder() => {}
            false => _ = self.unnamed_instance("HB", keyword.span, Kind::Instance),
        }
    }

    /// Completes what a command has declared, from the place `first` on.
    pub(super) fn generated(&mut self, generator: Generator, first: usize, attributes: &[Token]) {
        let Some(main) = self.found.get_mut(first) else { return };
        main.kind = match generator {
            Generator::Mixin => Kind::Mixin,
            Generator::Factory => Kind::Factory,
            Generator::Structure => Kind::Structure,
            Generator::Instance | Generator::Lock => return,
        };
        let exports = format!("{}.Exports.", short_name(&main.name));
        // The short names of `#[short(type="ringType", pack="RingType")]`.
        for words in attributes.windows(3) {
            if matches!(words[0].text, "type" | "pack") && words[1].text == "=" {
                let name = words[2].text.trim_matches('"');
                // The first is its true name. The second is an anchor that other sites link to.
                for name in [&[&exports, name].concat(), name] {
                    let short = self.push(name, words[2].span, Kind::Abbreviation);
                    (short.implied, short.names_its_type) = (true, words[0].text == "type");
                }
            }
        }
    }
}
