//! A real library: its code, folds and links, held against a reading of our own.

use crate::common::{GEN, Scratch, files, run};
use crate::tools::real_library;

/// Blanks the comments, and keeps every other byte in its place.
fn without_comments(source: &[u8]) -> Vec<u8> {
    let mut code = source.to_vec();
    let (mut at, mut depth, mut in_string) = (0, 0, false);
    while at < source.len() {
        let step = match &source[at..] {
            [b'(', b'*', ..] if !in_string => 1,
            [b'*', b')', ..] if !in_string && depth > 0 => -1,
            _ => 0,
        };
        in_string ^= source[at] == b'"';
        let length = if step == 0 { 1 } else { 2 };
        if depth > 0 || step != 0 {
            code[at..at + length].fill(b' ');
        }
        (at, depth) = (at + length, depth + step);
    }
    code
}

#[test]
fn stdpp() {
    let scratch = Scratch::with(&[]);
    let (name, library) = real_library(&scratch);
    let options = format!("-d out -base {name} --verbose");
    let run = run(scratch.command(GEN, &options).arg(&library)).exits(0);
    assert!(name != "stdpp" || !run.stderr.contains("warning"), "{}", run.stderr);
    run.says(" 0 sent to a page only");
    scratch.assert_sound("out");

    let files = files(&library);
    let (mut folds, mut references) = (0, 0);
    for (module, source) in
        files.iter().filter_map(|(name, source)| Some((name.strip_suffix(".v")?, source)))
    {
        let page = scratch.page(&format!("out/{name}.{}.html", module.replace('/', ".")));
        // Each byte of code, with the piece of the page that shows it.
        let code = without_comments(source);
        let written = code.iter().enumerate().filter(|(_, byte)| !byte.is_ascii_whitespace());
        let shown = page
            .pieces
            .iter()
            .filter(|piece| piece.is_code)
            .flat_map(|piece| piece.text.bytes().map(move |byte| (byte, piece)));
        let shown: Vec<_> = shown.filter(|(byte, _)| !byte.is_ascii_whitespace()).collect();
        assert!(
            written.clone().map(|(_, byte)| byte).eq(shown.iter().map(|(byte, _)| byte)),
            "{module}"
        );
        let piece_at: std::collections::HashMap<_, _> =
            written.zip(&shown).map(|((at, _), (_, piece))| (at, piece)).collect();

        for (at, word) in code.windows(6).enumerate() {
            assert!(&word[1..] != b"Qed.\n" || piece_at[&(at + 1)].is_folded, "{module}: {at}");
            assert!(word != b"\nLemma" || !piece_at[&(at + 1)].is_folded, "{module}: {at}");
        }
        folds += page.folds;

        let glob = String::from_utf8_lossy(&files[&format!("{module}.glob")]);
        for line in glob.lines().filter(|line| line.ends_with(" thm") || line.ends_with(" class")) {
            let [span, _, _, name, _] = line[1..].split(' ').collect::<Vec<_>>()[..] else {
                panic!("{line}")
            };
            let [start, end] =
                [0, 1].map(|side| span.split(':').nth(side).unwrap().parse::<usize>().unwrap());
            if source[start..=end].ends_with(name.as_bytes()) && name.is_ascii() {
                assert!(
                    piece_at[&start].link.as_ref().is_some_and(|url| url.ends_with(name)),
                    "{module}: {line}"
                );
                references += 1;
            }
        }
    }
    let least = if name == "stdpp" { (2000, 5000) } else { (10, 5) };
    assert!(folds > least.0 && references > least.1, "{folds} folds, {references} references");
}
