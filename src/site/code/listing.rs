//! Lays out a module's content: blocks of code, with folds and comments in and between them.

use super::Inserts;
use super::answer::push_answer;
use super::events::{Event, Mark, events};
use super::tally::Tally;
use super::writer::CodeWriter;
use crate::base::dialect::Dialect;
use crate::base::span::{Offset, Span, column};
use crate::module::Module;
use crate::settings::Content;
use crate::site::html::escape::{push_all, push_text};
use crate::syntax::{Comment, CommentId, Ending, Proof, Region, Role};

/// What stands for a block's number of lines until that is known.
const LINES_PLACEHOLDER: &str = "0000";

#[derive(Clone, Copy, PartialEq)]
enum Fold {
    /// A proof's opening sentence, which stays in sight.
    Summary,
    Proof,
    /// A fold of details within a block of code.
    InnerDetails,
    /// Around blocks of code.
    OuterDetails,
}

/// An element of the class `code`.
struct Block {
    /// Where its placeholder stands in the output.
    placeholder: usize,
    lines: usize,
}

struct Listing<'s> {
    out: &'s mut String,
    module: &'s Module,
    code: CodeWriter<'s>,
    /// The HTML of each comment's document.
    documents: &'s [String],
    block_style: &'static str,
    content: Content,
    /// How far the text has been read.
    at: Offset,
    /// Blanks that were read and not yet written. What follows decides how many stay.
    gap: String,
    /// Whether the output is at the start of a line without a line break having been written.
    after_block: bool,
    /// Whether an answer has made the next line break already.
    after_answer: bool,
    /// The mark of the sentence that the text is in, and whether a piece of it has been written.
    mark: Option<(Mark, bool)>,
    block: Option<Block>,
    folds: Vec<Fold>,
}

/// Appends a module's content, and gives the count of its links.
pub fn write<'s>(
    out: &'s mut String,
    module: &'s Module,
    code: CodeWriter<'s>,
    inserts: Inserts<'s>,
    content: Content,
) -> Tally {
    let mut listing = Listing {
        out,
        module,
        code,
        documents: inserts.documents,
        block_style: inserts.block_style,
        after_answer: false,
        mark: None,
        content,
        at: 0,
        gap: String::new(),
        after_block: true,
        block: None,
        folds: Vec::new(),
    };
    for (at, event) in events(module, inserts) {
        listing.code_until(at);
        listing.event(at, event);
    }
    listing.code_until(module.text.len() as Offset);
    while !listing.folds.is_empty() {
        listing.end_fold();
    }
    listing.end_block();
    listing.code.tally
}

impl Listing<'_> {
    fn event(&mut self, at: Offset, event: Event) {
        match event {
            Event::Mark(mark) => self.mark = Some((mark, false)),
            Event::EndMark => self.mark = None,
            Event::Answer(text) => self.answer(text),
            Event::Lent(fold) => {
                self.flush();
                self.count_lines("\n");
                self.out.push('\n');
                self.code.write_fold(self.out, fold);
                self.after_answer = true;
            }
            Event::EndSummary => self.end_summary(),
            Event::EndProof | Event::EndDetails => {
                self.end_summary();
                self.end_fold();
            }
            Event::MayEndBlock if !self.is_nested() && at == self.at => self.split_block(),
            Event::MayEndBlock => {}
            Event::Details(details) => self.begin_details(details),
            Event::Proof { proof, shows_opener } => self.begin_proof(proof, shows_opener),
            Event::Omit(span) if span.end > self.at => self.omit(span),
            Event::Comment(id) if at >= self.at => self.comment(id),
            Event::Omit(_) | Event::Comment(_) => {}
        }
    }

    /// Ends the block at the line break before here, if there is one, so that nothing seems to move.
    fn split_block(&mut self) {
        let Some(line_break) = self.gap.rfind('\n') else { return };
        let indent = self.gap.split_off(line_break + 1);
        // The block's end makes one of the line breaks.
        self.gap.pop();
        if self.block.is_some() {
            self.flush();
        }
        self.end_block();
        self.gap = indent;
    }

    /// Whether a fold holds the current block open.
    fn is_nested(&self) -> bool {
        self.folds.iter().any(|&fold| fold != Fold::OuterDetails)
    }

    fn is_within_code(&self, at: Offset) -> bool {
        let sentence = self.module.source.sentence_near(at);
        let is_in_sentence = sentence.is_some_and(|sentence| sentence.span.contains(at));
        self.is_nested() || (self.block.is_some() && is_in_sentence)
    }

    fn code_until(&mut self, end: Offset) {
        if end <= self.at {
            return;
        }
        let (text, span) = (self.module.text.as_str(), Span { start: self.at, end });
        let code = span.trim(text);
        self.gap.push_str(Span { end: code.start, ..span }.of(text));
        if !code.is_empty() {
            self.flush();
            self.count_lines(code.of(text));
            self.write_code(code);
            self.gap.push_str(Span { start: code.end, ..span }.of(text));
        }
        self.at = end;
    }

    /// A comment within a sentence cuts it into pieces. Of a step's, the first has the id.
    fn write_code(&mut self, code: Span) {
        let Some((mark, has_begun)) = &mut self.mark else {
            return self.code.write(self.out, code);
        };
        let attribute =
            if std::mem::replace(has_begun, true) { "data-step=\"" } else { "id=\"step-" };
        match mark {
            Mark::Step(number) => {
                push_all(self.out, ["<span class=\"step\" ", attribute, &number.to_string(), "\">"])
            }
            Mark::Class(class) => push_all(self.out, ["<span class=\"", class, "\">"]),
        }
        self.code.write(self.out, code);
        self.out.push_str("</span>");
    }

    fn answer(&mut self, text: &str) {
        let in_sight = push_answer(self.out, text);
        self.count_lines(&"\n".repeat(in_sight - 1));
        self.after_answer = true;
    }

    fn count_lines(&mut self, text: &str) {
        if !self.is_nested()
            && let Some(block) = &mut self.block
        {
            block.lines += memchr::memchr_iter(b'\n', text.as_bytes()).count();
        }
    }

    /// Writes the pending blanks, within a block.
    fn flush(&mut self) {
        if self.block.is_none() {
            push_all(self.out, ["<div class=\"code\" style=\"", self.block_style, "--lines:"]);
            self.block = Some(Block { placeholder: self.out.len(), lines: 1 });
            push_all(self.out, [LINES_PLACEHOLDER, "\">"]);
        }
        let mut gap = std::mem::take(&mut self.gap);
        let skipped = if std::mem::take(&mut self.after_block) {
            gap.rfind('\n').map_or(0, |newline| newline + 1)
        } else if std::mem::take(&mut self.after_answer) {
            gap.find('\n').map_or(gap.len(), |newline| newline + 1)
        } else {
            0
        };
        if let Some(blanks) = Some(&gap[skipped..]).filter(|blanks| !blanks.is_empty()) {
            self.count_lines(blanks);
            self.out.push_str(blanks);
        }
        gap.clear();
        self.gap = gap;
    }

    fn end_block(&mut self) {
        if let Some(Block { placeholder, lines }) = self.block.take() {
            let place = placeholder..placeholder + LINES_PLACEHOLDER.len();
            self.out.replace_range(place, &format!("{:4}", lines.min(9999)));
            let line_break = if std::mem::take(&mut self.after_answer) { "" } else { "\n" };
            push_all(self.out, [line_break, "</div>\n"]);
        }
        self.gap.clear();
        self.after_block = true;
    }

    /// Leaves a span out, and its line too if nothing else is on it.
    fn omit(&mut self, span: Span) {
        let rest = &self.module.text.as_bytes()[span.end as usize..];
        let blanks = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let ends_line = rest.get(blanks).is_none_or(|&byte| byte == b'\n');
        self.at = span.end + blanks as Offset;
        if ends_line {
            // The line break before the span goes with it; the one after it stays.
            self.gap.truncate(self.gap.rfind('\n').unwrap_or(0));
            // The empty lines between comments that are left out must not add up to a hole.
            if self.gap.ends_with("\n\n") && rest[blanks..].starts_with(b"\n\n") {
                self.gap.pop();
            }
        } else if !self.after_block
            && self.gap.is_empty()
            && (blanks > 0 || !b".,;)".contains(&rest[0]))
        {
            // `a(* b *)c` must not become `ac`.
            self.gap.push(' ');
        }
    }

    fn comment(&mut self, id: CommentId) {
        let (module, html) = (self.module, self.documents[id].as_str());
        let Comment { span, role, .. } = module.source.comments[id];
        let in_summary = self.folds.last() == Some(&Fold::Summary);
        let in_proof = in_summary || self.folds.contains(&Fold::Proof);
        match role {
            Role::Ordinary | Role::Ornament if in_proof || self.content.shows_ordinary_comments => {
                self.as_typed(span)
            }
            Role::Unclosed => self.as_typed(span),
            Role::Doc(_) | Role::Beside if html.is_empty() => self.omit(span),
            Role::Doc(_) | Role::Beside if in_summary => self.as_typed(span),
            Role::Beside => {
                self.flush();
                push_all(self.out, ["<div class=\"docright\">", html, "</div>"]);
                self.at = span.end;
            }
            Role::Doc(dialect) => self.document(span, dialect, html),
            _ => self.omit(span),
        }
    }

    fn as_typed(&mut self, span: Span) {
        self.flush();
        self.count_lines(span.of(&self.module.text));
        self.out.push_str("<span class=\"comment\">");
        push_text(self.out, span.of(&self.module.text));
        self.out.push_str("</span>");
        self.at = span.end;
    }

    fn document(&mut self, span: Span, dialect: Dialect, html: &str) {
        let class = if dialect.is_frame() { "doc ssrdoc" } else { "doc" };
        if self.is_within_code(span.start) {
            let indent = column(&self.module.text, span.start).min(24).to_string();
            let line_break =
                if self.after_block | std::mem::take(&mut self.after_answer) { "" } else { "\n" };
            push_all(self.out, [line_break, "<div class=\"", class, "\""]);
            push_all(self.out, [" style=\"--indent:", &indent, "\">", html, "</div>"]);
            self.gap.clear();
            self.after_block = true;
        } else {
            // Where the author left no empty line above it, the page leaves none.
            let is_close = self.block.is_some() && self.gap.matches('\n').count() < 2;
            let close = if is_close { " data-close" } else { "" };
            self.end_block();
            push_all(self.out, ["<div class=\"", class, "\"", close, ">", html, "</div>\n"]);
        }
        let rest = self.module.text[span.end as usize..].bytes();
        self.at = span.end + rest.take_while(|&byte| byte == b' ').count() as Offset;
    }

    fn begin_proof(&mut self, proof: &Proof, shows_opener: bool) {
        self.end_summary();
        self.flush();
        let open = if self.content.opens_proofs { " open" } else { "" };
        let summary = match proof.ending {
            Ending::Qed => "><summary>",
            Ending::Defined => "><summary data-end=\"Defined\">",
            Ending::Admitted => "><summary data-end=\"Admitted\">",
            Ending::Abort => "><summary data-end=\"Abort\">",
        };
        push_all(self.out, ["<details class=\"proof\"", open, summary]);
        self.folds.push(Fold::Summary);
        if !shows_opener {
            self.out.push_str("<span class=\"ui label\">Proof</span>");
            self.end_summary();
        }
    }

    fn end_summary(&mut self) {
        if let Some(fold @ Fold::Summary) = self.folds.last_mut() {
            *fold = Fold::Proof;
            self.out.push_str("</summary>");
        }
    }

    fn begin_details(&mut self, details: &Region) {
        self.end_summary();
        if self.is_within_code(details.span.start) {
            self.flush();
            self.folds.push(Fold::InnerDetails);
        } else {
            self.end_block();
            self.folds.push(Fold::OuterDetails);
        }
        self.out.push_str("<details class=\"details\"><summary class=\"ui\">");
        let summary = details.summary.of(&self.module.text);
        push_text(self.out, if summary.is_empty() { "Details" } else { summary });
        self.out.push_str("</summary>");
        // The summary has taken the marker's place, and its line.
        if let Some(marker) = self.module.source.comment_at(details.span.start) {
            self.at = self.at.max(marker.span.end);
        }
    }

    fn end_fold(&mut self) {
        match self.folds.pop() {
            Some(Fold::OuterDetails) => self.end_block(),
            Some(_) => self.after_block = false,
            None => return,
        }
        self.out.push_str("</details>");
    }
}
