//! However the files are saved, the site is the same.

use crate::common::{Scratch, files};

type Saver = fn(&str) -> Vec<u8>;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect()
}

const WAYS: [(&str, Saver); 7] = [
    ("byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16 LE", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
    ("UTF-16 BE", |text| utf16(text, u16::to_be_bytes)),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("no final newline", |text| text.trim_end().into()),
    ("Windows-1252, where it can", |text| match encoding_rs::WINDOWS_1252.encode(text) {
        (bytes, _, false) => bytes.into(),
        _ => text.into(),
    }),
];

fn example() -> Scratch {
    let scratch = Scratch::with_example(".");
    scratch.write(
        "rocqfold.toml",
        scratch.read("rocqfold.toml") + "title = \"Théorèmes\"\nindex-blacklist = \"blacklist\"\n",
    );
    scratch.write("blacklist", "double_*\nhalf\n");
    scratch
}

#[test]
fn the_same_site_from_any_encoding_and_line_end() {
    let reference = example();
    reference.document("--deny-warnings").exits(0);
    for (way, save) in WAYS {
        let scratch = example();
        for name in files(&scratch.path(""))
            .keys()
            .filter(|name| !name.ends_with(".glob") && !name.ends_with(".svg"))
        {
            scratch.write(name, save(&scratch.read(name)));
        }
        scratch.document("--deny-warnings").exits(0);
        assert!(files(&scratch.path("html")) == files(&reference.path("html")), "{way}");
    }
}

#[test]
fn tabs_are_blanks_in_settings_and_a_change_in_a_source() {
    let (reference, scratch) = (example(), example());
    reference.document("").exits(0);
    for name in ["_CoqProject", "rocqfold.toml", "blacklist"] {
        scratch.write(name, scratch.read(name).replace(' ', "\t").replace('\n', "\t\n"));
    }
    scratch.document("").exits(0);
    assert!(files(&scratch.path("html")) == files(&reference.path("html")));

    scratch.write("Basics.v", scratch.read("Basics.v").replace("\n  ", "\n\t"));
    scratch.document("").exits(0).says("Basics.v has changed since it was compiled");
    scratch.assert_sound("html");
    assert!(scratch.read("html/Lib.Basics.html").contains("\n\t| O =&gt; O"));
}

#[test]
fn a_guess_is_told_and_can_be_overruled() {
    let scratch = Scratch::with(&[]);
    scratch.write("A.v", b"(** 5 \xa4 *)");
    assert!(
        scratch.document("A.v --stdout").says("read as Windows-1252: A.v").stdout.contains("5 ¤")
    );
    assert!(scratch.document("A.v --stdout --charset iso-8859-15").stdout.contains("5 €"));
}

#[test]
fn one_old_comment_spoils_neither_the_code_nor_its_links() {
    let scratch = Scratch::with(&[]);
    let source = [&b"(** caf\xe9 *)\r\n"[..], "Definition α := 0. Check α.".as_bytes()].concat();
    let digest = u128::from_be_bytes(<md5::Md5 as md5::Digest>::digest(&source).into());
    scratch.write("A.v", source);
    scratch
        .write("A.glob", format!("DIGEST {digest:032x}\nFA\ndef 24:25 <> α\nR39:40 A <> α def\n"));
    scratch.document("-d out A.v --deny-warnings").exits(0);
    let page = scratch.page("out/A.html");
    assert!(
        page.shows("café")
            && page.pieces.iter().any(|piece| piece.text == "α" && piece.link.is_some())
    );
}
