//! Reads the head of a sentence: its attributes, its prefixes and its command.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::lexer::{Token, TokenKind};

/// How a proof ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Qed,
    Defined,
    Admitted,
    Abort,
}

/// What a sentence does, as far as a page needs to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Theorem,
    Definition,
    Fixpoint,
    /// `Canonical` and `Coercion`, which define a name only when they have a body.
    Registration,
    Let,
    Instance,
    Inductive,
    Record,
    Class,
    Scheme,
    Axiom,
    Variable,
    Context,
    Notation,
    Infix,
    Ltac,
    Ltac2,
    Ltac2Type,
    /// `Rewrite Rule` and `Rewrite Rules`.
    RewriteRule,
    Module,
    Section,
    /// `HB.builders`, a section without a name.
    Builders,
    End,
    Require,
    Import,
    Include,
    /// States a goal in another way than by a name and a type: `Goal`, `Add Morphism`.
    Goal,
    Proof,
    /// A whole proof in one sentence: `Proof term.`
    ProofTerm,
    Obligation,
    AdmitObligations,
    Close(Ending),
    /// A notation for a tactic, in Ltac or in Ltac2.
    TacticNotation,
    /// Holds a tactic after its `:=`.
    TacticSetting,
    Hint,
    /// `Opaque`, `Transparent` and `Implicit`.
    Setting,
    Other,
    /// Any command under `Fail` or `Succeed`.
    Undone,
    /// `-`, `++`, `{`, `2: {` or `}`: a sentence without a dot.
    Bullet,
    /// A tactic, or a command that we do not know.
    Unknown,
}

impl Command {
    /// Whether `--light` leaves it out.
    pub fn is_clutter(self) -> bool {
        use Command::*;
        matches!(self, Require | Import | Hint | Section | Variable | End | Ltac | Setting)
    }
}

/// The command of Hierarchy Builder's that a definition stands under. Each makes further names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generator {
    Mixin,
    Factory,
    Structure,
    Instance,
    /// `HB.lock`, or any other that leaves a definition what it is.
    Lock,
}

impl Generator {
    fn of(word: &str) -> Option<Generator> {
        match word {
            "HB.mixin" => Some(Generator::Mixin),
            "HB.factory" => Some(Generator::Factory),
            "HB.structure" => Some(Generator::Structure),
            "HB.instance" => Some(Generator::Instance),
            _ => (word.starts_with("HB.") || word == "mlock").then_some(Generator::Lock),
        }
    }
}

/// What the first words of a sentence say.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    pub command: Command,
    /// Where the command's first word stands among the tokens.
    pub word: usize,
    /// The first token after the command's words.
    pub body: usize,
    /// Whether it is under `Local` or `#[local]`.
    pub local: bool,
    /// Whether it is under `Program` or `#[program]`, so that obligations may follow.
    pub program: bool,
    /// Whether it is under `Declare`, and so stated and not defined.
    pub assumed: bool,
    /// Whether it is under `Global`, `#[global]` or `#[export]`, and so outlasts its section.
    pub global: bool,
    pub generator: Option<Generator>,
    /// Whether it is under `Fail` or `Succeed`, which undo the command.
    pub undone: bool,
    /// Whether it has the attribute `deprecated`.
    pub deprecated: bool,
}

/// The text of a token, or nothing past the end.
pub fn text_at<'a>(tokens: &[Token<'a>], index: usize) -> &'a str {
    tokens.get(index).map_or("", |token| token.text)
}

/// The first token from `index` that is not part of an attribute.
pub fn skip_attributes(tokens: &[Token], mut index: usize) -> usize {
    while text_at(tokens, index) == "#" && text_at(tokens, index + 1) == "[" {
        let rest = &tokens[index..];
        index += rest.iter().position(|token| token.text == "]").map_or(rest.len(), |end| end + 1);
    }
    index
}

/// Whether the tokens are a whole bullet or brace. `next` is the byte after them.
pub fn is_bullet(tokens: &[Token], next: Option<u8>) -> bool {
    match tokens {
        [brace] if matches!(brace.text, "{" | "}") => true,
        // `-`, `--`, `***`: a run of one sign, which the lexer gives one by one.
        [first, .., last] | [first @ last] if matches!(first.text, "-" | "+" | "*") => {
            last.text == first.text && next != Some(first.text.as_bytes()[0])
        }
        // `2: {`
        [goal, colon, brace] => {
            goal.kind == TokenKind::Number && colon.text == ":" && brace.text == "{"
        }
        // `[name]: {`
        [open, _, _, colon, brace] => open.text == "[" && colon.text == ":" && brace.text == "{",
        _ => false,
    }
}

impl Head {
    /// The head of a command with no words and no prefixes.
    pub fn of(command: Command) -> Head {
        Head {
            command,
            word: 0,
            body: 0,
            local: false,
            program: false,
            assumed: false,
            global: false,
            generator: None,
            undone: false,
            deprecated: false,
        }
    }

    /// Reads the head of a sentence.
    pub fn read(tokens: &[Token]) -> Head {
        let mut head = Head::of(Command::Unknown);
        if text_at(tokens, 0).starts_with(|c: char| c == '#' || c.is_ascii_uppercase()) {
            head.read_prefixes(tokens);
            head.read_command(tokens);
        }
        head
    }

    fn read_prefixes(&mut self, tokens: &[Token]) {
        loop {
            let word = skip_attributes(tokens, self.word);
            for attribute in &tokens[self.word..word] {
                self.local |= attribute.text == "local";
                self.global |= matches!(attribute.text, "global" | "export");
                self.program |= attribute.text == "program";
                self.deprecated |= attribute.text == "deprecated";
            }
            self.word = word;
            match (text_at(tokens, word), text_at(tokens, word + 1)) {
                ("Local", _) => self.local = true,
                ("Global", _) => self.global = true,
                ("Program", _) => self.program = true,
                ("Fail" | "Succeed", _) => self.undone = true,
                ("Declare", "Module" | "Instance") => self.assumed = true,
                // These take an argument: `Timeout 5 Check x.`
                ("Timeout" | "Redirect", _) if word + 2 < tokens.len() => self.word += 1,
                ("Export", "Set" | "Unset")
                | (
                    "Time" | "Instructions" | "Polymorphic" | "Monomorphic" | "Cumulative"
                    | "NonCumulative" | "Private",
                    _,
                ) => {}
                // `HB.mixin Record isMonoid := …`
                (prefix, "Definition" | "Record" | "Structure")
                    if Generator::of(prefix).is_some() =>
                {
                    self.generator = Generator::of(prefix);
                }
                _ => return,
            }
            self.word += 1;
        }
    }

    fn read_command(&mut self, tokens: &[Token]) {
        let word = |ahead| text_at(tokens, self.word + ahead);
        let alone = tokens.get(self.word + 1).is_none_or(|next| next.kind == TokenKind::Stop);
        let (command, words) = match (word(0), word(1)) {
            ("Proof", "Mode") => (Command::Other, 2),
            ("Proof", "using" | "with") => (Command::Proof, 2),
            ("Proof", _) if alone => (Command::Proof, 1),
            ("Proof", _) => (Command::ProofTerm, 1),
            ("Next" | "Final", "Obligation") => (Command::Obligation, 2),
            ("Obligation", "Tactic") => (Command::TacticSetting, 2),
            ("Tactic" | "Ltac2", "Notation") => (Command::TacticNotation, 2),
            ("Obligation", _) => (Command::Obligation, 1),
            ("Admit", "Obligations") => (Command::AdmitObligations, 2),
            ("Abort", "All") => (Command::Close(Ending::Abort), 2),
            ("Add", "Morphism") => (Command::Goal, 2),
            ("Add", "Parametric") if word(2) == "Morphism" => (Command::Goal, 3),
            ("Derive", _) if derives_by_proof(tokens) => (Command::Goal, 1),
            ("Canonical", "Structure") | ("Identity", "Coercion") => (Command::Registration, 2),
            ("Let", "Fixpoint" | "CoFixpoint") => (Command::Let, 2),
            ("Combined" | "Functional", "Scheme") => (Command::Scheme, 2),
            ("HB.builders", "Context") => (Command::Builders, 2),
            ("Module", "Type") => (Command::Module, 2),
            ("Include", "Type") => (Command::Include, 2),
            ("Ltac2", "Abbreviation") => (Command::Ltac2, 2),
            ("Ltac2", "Type") => (Command::Ltac2Type, 2),
            ("Rewrite", "Rule" | "Rules") => (Command::RewriteRule, 2),
            ("Ltac2", "Eval" | "Set" | "Check" | "Globalize" | "Custom" | "Import") => {
                (Command::Other, 2)
            }
            (first, _) => match command_of(first) {
                Command::Unknown => (Command::Unknown, 0),
                command @ (Command::Other | Command::Hint | Command::Setting) => {
                    let further_words = (1..3).take_while(|&n| continues_command(word(n))).count();
                    (command, 1 + further_words)
                }
                command => (command, 1),
            },
        };
        self.command = command;
        self.body = self.word + words;
    }
}

/// Whether a `Derive` states a goal. `Derive x in P as name.` wants a proof. A plugin's `Derive
/// Signature for t.` does not.
fn derives_by_proof(tokens: &[Token]) -> bool {
    matches!(tokens, [.., mark, _name, _stop] if matches!(mark.text, "as" | "As"))
}

fn command_of(word: &str) -> Command {
    use Command::*;
    match word {
        "Qed" | "Save" => Close(Ending::Qed),
        "Defined" => Close(Ending::Defined),
        "Admitted" => Close(Ending::Admitted),
        "Abort" => Close(Ending::Abort),
        "Lemma" | "Theorem" | "Fact" | "Remark" | "Corollary" | "Proposition" | "Property" => {
            Theorem
        }
        "Definition" | "Example" | "SubClass" | "Primitive" | "Equations" => Definition,
        "Fixpoint" | "CoFixpoint" | "Function" => Fixpoint,
        "Canonical" | "Coercion" => Registration,
        "Let" => Let,
        "Instance" => Instance,
        "Inductive" | "CoInductive" | "Variant" => Inductive,
        "Record" | "Structure" => Record,
        "Class" => Class,
        "Scheme" => Scheme,
        "Axiom" | "Axioms" | "Parameter" | "Parameters" | "Conjecture" | "Conjectures"
        | "Symbol" | "Symbols" => Axiom,
        "Variable" | "Variables" | "Hypothesis" | "Hypotheses" => Variable,
        "Context" => Context,
        "Notation" | "Abbreviation" => Notation,
        "Infix" => Infix,
        "Ltac" => Ltac,
        "Ltac2" => Ltac2,
        "Module" => Module,
        "Section" => Section,
        "HB.builders" => Builders,
        "End" | "HB.end" => End,
        "Require" | "From" => Require,
        "Import" | "Export" => Import,
        "Include" => Include,
        "Goal" => Goal,
        "Hint" => Hint,
        "Opaque" | "Transparent" | "Implicit" => Setting,
        "About" | "Attributes" | "Back" | "Cd" | "Check" | "Collection" | "Comments"
        | "Compute" | "Constraint" | "Derive" | "Disable" | "Elpi" | "Enable" | "Eval"
        | "Focus" | "Guarded" | "Identity" | "Inspect" | "Load" | "Locate" | "Number"
        | "Obligations" | "Optimize" | "Preterm" | "Print" | "Pwd" | "Reset" | "Restart"
        | "Rewrite" | "Search" | "SearchPattern" | "SearchRewrite" | "Show" | "Solve" | "Sort"
        | "Sorts" | "Strategy" | "String" | "Test" | "Undelimit" | "Undo" | "Unfocus"
        | "Unfocused" | "Universe" | "Universes" | "Unshelve" | "Validate" => Other,
        _ if is_setup_word(word) => Other,
        _ if word.starts_with("HB.") => Other,
        _ => Unknown,
    }
}

/// Whether a word starts one of the further commands that only set things up.
pub fn is_setup_word(word: &str) -> bool {
    matches!(
        word,
        "Add"
            | "Arguments"
            | "Bind"
            | "Close"
            | "Create"
            | "Declare"
            | "Delimit"
            | "Existing"
            | "Extract"
            | "Extraction"
            | "Generalizable"
            | "Open"
            | "Prenex"
            | "Recursive"
            | "Register"
            | "Remove"
            | "Reserved"
            | "Separate"
            | "Set"
            | "Typeclasses"
            | "Unset"
    )
}

/// Whether a word belongs to the command before it, as in `Open Scope` and `Hint Resolve`.
fn continues_command(word: &str) -> bool {
    static KNOWN: LazyLock<FxHashSet<&str>> = LazyLock::new(|| WORDS.split(' ').collect());
    const WORDS: &str = "All Arguments Assumptions Class Coercion Constant Constructors Custom \
        Entry Extern Extraction Field HintDb Hints Immediate Implicit Implicits Inductive Infix \
        Inlined Instance Instances Ltac ML Mode Module Notation Obligations Opaque Parametric \
        Printing Relation Resolve Rewrite Ring Rule Rules Scope Strict Transparent Types Unfold \
        Variables View";
    KNOWN.contains(word)
}
