//! Rewrites KaTeX's MathML into the subset that every browser draws, MathML Core.

use std::collections::BTreeMap;

use crate::site::html::SCROLLS;
use crate::site::html::escape::push_attribute;

/// Where each variant's capital A and digit 0 stand in Unicode.
const ALPHABETS: [(&str, u32, Option<u32>); 13] = [
    ("bold", 0x1D400, Some(0x1D7CE)),
    ("italic", 0x1D434, None),
    ("bold-italic", 0x1D468, Some(0x1D7CE)),
    ("script", 0x1D49C, None),
    ("bold-script", 0x1D4D0, None),
    ("fraktur", 0x1D504, None),
    ("double-struck", 0x1D538, Some(0x1D7D8)),
    ("bold-fraktur", 0x1D56C, None),
    ("sans-serif", 0x1D5A0, Some(0x1D7E2)),
    ("bold-sans-serif", 0x1D5D4, Some(0x1D7EC)),
    ("sans-serif-italic", 0x1D608, None),
    ("sans-serif-bold-italic", 0x1D63C, None),
    ("monospace", 0x1D670, Some(0x1D7F6)),
];

/// The letters that Unicode had before it had whole alphabets.
const EARLIER: [(&str, &str, &str); 4] = [
    ("italic", "h", "ℎ"),
    ("script", "BEFHILMRego", "ℬℰℱℋℐℒℳℛℯℊℴ"),
    ("fraktur", "CHIRZ", "ℭℌℑℜℨ"),
    ("double-struck", "CHNPQRZ", "ℂℍℕℙℚℝℤ"),
];

fn styled(c: char, variant: &str) -> Option<char> {
    let earlier = EARLIER.iter().find(|earlier| earlier.0 == variant);
    if let Some(letter) =
        earlier.and_then(|(_, plain, letters)| letters.chars().nth(plain.find(c)?))
    {
        return Some(letter);
    }
    let &(_, capital, zero) = ALPHABETS.iter().find(|alphabet| alphabet.0 == variant)?;
    let greek =
        [("bold", 0x1D6A8), ("bold-italic", 0x1D71C)].into_iter().find(|greek| greek.0 == variant);
    let offset = |first: char| c as u32 - first as u32;
    char::from_u32(match c {
        'A'..='Z' => capital + offset('A'),
        'a'..='z' => capital + 26 + offset('a'),
        '0'..='9' => zero? + offset('0'),
        'Α'..='Ω' => greek?.1 + offset('Α'),
        'α'..='ω' => greek?.1 + 26 + offset('α'),
        _ => return None,
    })
}

fn push_styled(out: &mut String, text: &str, variant: &str) {
    let mut in_entity = false;
    for c in text.chars() {
        in_entity = c == '&' || (in_entity && c != ';');
        out.push(if in_entity { c } else { styled(c, variant).unwrap_or(c) });
    }
}

/// Mends KaTeX's MathML for browsers. `tex` becomes the formula's alternative text.
pub fn for_browsers(katex: &str, tex: &str, display: bool) -> String {
    let start = katex.find("<semantics>").map_or(0, |at| at + "<semantics>".len());
    let body = &katex[start..katex.rfind("<annotation").unwrap_or(katex.len())];
    let mut out = String::from("<math");
    if display {
        out.extend([" display=\"block\"", SCROLLS]);
    }
    out.push_str(" alttext=\"");
    push_attribute(&mut out, tex.trim());
    out.push_str("\">");
    // Where each open element's name ends in the output.
    let mut open = Vec::new();
    let mut pieces = body.split('<').skip(1).filter_map(|piece| piece.split_once('>'));
    while let Some((tag, text)) = pieces.next() {
        // A stretched bar needs a font that few systems have. A border needs none.
        if tag == "mo stretchy=\"true\"" && text == "‾" {
            let parent = open.last().copied().unwrap_or(0);
            let side = if out[..parent].ends_with("munder") { "bottom" } else { "top" };
            out.insert_str(
                parent,
                &format!(" style=\"border-{side}:.06em solid;padding-{side}:.12em\""),
            );
            out.push_str("<mrow></mrow>");
            pieces.next();
            continue;
        }
        // `\log n` wants a thin space, which browsers do not add.
        let before_bracket = || {
            pieces
                .clone()
                .nth(1)
                .is_none_or(|(tag, _)| tag.starts_with("mo") || tag.starts_with('/'))
        };
        let tag = if tag == "mo" && text == "\u{2061}" && !before_bracket() {
            "mo rspace=\"0.17em\""
        } else {
            tag
        };
        if tag.starts_with('/') {
            open.pop();
        } else if !tag.ends_with('/') {
            open.push(out.len() + 1 + tag.find(' ').unwrap_or(tag.len()));
        }
        push_tag(&mut out, tag, text);
    }
    out + "</math>"
}

/// Appends a tag and the text after it, with its `mathvariant` spelled out in that text.
fn push_tag(out: &mut String, tag: &str, text: &str) {
    let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
    let (attributes, end) =
        attributes.strip_suffix('/').map_or((attributes, ">"), |attributes| (attributes, "/>"));
    let attributes = attributes.split_terminator('"').map(str::trim).collect::<Vec<_>>();
    // KaTeX gives them in an order that changes from run to run.
    let mut attributes: BTreeMap<&str, &str> =
        attributes.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect();
    let variant = attributes.remove("mathvariant=").unwrap_or("");
    // A lone letter would otherwise turn italic.
    if name == "mi" && !variant.is_empty() && !variant.contains("italic") {
        attributes.insert("mathvariant=", "normal");
    }
    out.extend(["<", name]);
    attributes.iter().for_each(|(name, value)| out.extend([" ", name, "\"", value, "\""]));
    out.push_str(end);
    push_styled(out, text, variant);
}
