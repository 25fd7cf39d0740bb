//! `--serve`, as an author and a browser use it.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::common::{GEN, Page, Scratch, files, run};
use crate::tools::{compile, line_by_line, shell, with_toplevel};

struct Server {
    child: Child,
    port: u16,
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

#[track_caller]
fn eventually(holds: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !holds() {
        assert!(Instant::now() < deadline);
        std::thread::sleep(Duration::from_millis(20));
    }
}

impl Server {
    fn start(scratch: &Scratch, options: &str) -> Server {
        Server::of(scratch, scratch.command(GEN, &format!("--serve 0 {options}")))
    }

    /// Its messages go to the file `log`, among the sources.
    fn of(scratch: &Scratch, mut command: Command) -> Server {
        let log = std::fs::File::create(scratch.path("log")).unwrap();
        let child = command.stderr(log).spawn().unwrap();
        let mut server = Server { child, port: 0 };
        let port =
            || scratch.read("log").split_once("127.0.0.1:")?.1.split_once('/')?.0.parse().ok();
        eventually(|| port().is_some());
        server.port = port().unwrap();
        server
    }

    /// The body, less the script that reloads it; `None` unless the status is 200. Bytes that are no
    /// text are replaced.
    fn get_from(&self, host: &str, path: &str) -> Option<String> {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        write!(stream, "GET /{path} HTTP/1.0\r\nHost: {host}\r\n\r\n").unwrap();
        let mut answer = Vec::new();
        stream.read_to_end(&mut answer).unwrap();
        let answer = String::from_utf8_lossy(&answer);
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        head.contains(" 200 ").then(|| body.split("<script data-build").next().unwrap().to_owned())
    }

    fn get(&self, path: &str) -> Option<String> {
        self.get_from("localhost", path)
    }

    #[track_caller]
    fn comes_to_show(&self, path: &str, text: &str) {
        eventually(|| self.get(path).is_some_and(|body| body.contains(text)));
    }
}

#[test]
fn only_the_site_is_served_and_only_to_this_machine() {
    let scratch = Scratch::with(&[("A.v", "Definition a := 0."), ("private.txt", "hush")]);
    // The output folder is the project's own here.
    let server = Server::start(&scratch, "A.v");
    assert!(server.get("").is_some() && server.get_from("127.0.0.1:1", "A.html?q=a").is_some());
    for path in [
        "A.v",
        "private.txt",
        "%2e%2e/log",
        "./private.txt",
        &scratch.path("log").to_string_lossy(),
    ] {
        assert_eq!(server.get(path), None, "{path}");
    }
    assert_eq!(server.get_from("localhost.example.org", "A.html"), None);
    scratch
        .document(&format!("A.v --serve {}", server.port))
        .exits(1)
        .says("cannot listen on port");
    assert!(!scratch.read("A.html").contains("rocqfold-status"));

    // What a build writes starts no other: one more edit makes one more build.
    let builds = || scratch.read("log").matches("documented").count();
    let mut counts = Vec::new();
    for name in ["first", "second", "third"] {
        scratch.write(".saving", format!("Definition {name} := 0."));
        std::fs::rename(scratch.path(".saving"), scratch.path("A.v")).unwrap();
        server.comes_to_show("A.html", name);
        std::thread::sleep(Duration::from_millis(700));
        counts.push(builds());
    }
    assert_eq!(counts[2], counts[1] + 1);
}

#[test]
fn edits_keep_their_links_and_bad_saves_are_survived() {
    let source = "(** Old. *) Definition a := 0.\nLemma b n : a + n = n. Proof. unfold a. reflexivity. Qed.\n";
    let scratch = Scratch::with(&[("A.v", source), ("_CoqProject", "-Q . T\nA.v\n")]);
    compile(&scratch, "A.v");
    let server = Server::start(&scratch, "");
    let links = || {
        let pieces = Page::parse(&server.get("T.A.html").unwrap()).pieces.into_iter();
        Vec::from_iter(pieces.filter_map(|piece| Some((piece.text, piece.link?))))
    };
    let before = links();
    assert!(before.len() >= 6);
    scratch.write(
        "A.v",
        source.replace("Old.", "Quite new, é.").replace("reflexivity", "simpl; trivial"),
    );
    server.comes_to_show("T.A.html", "trivial");
    assert_eq!(links(), before);

    scratch.write("rocqfold.toml", "title = ");
    server.comes_to_show(".rocqfold-status", "rocqfold.toml:1");
    scratch.write("rocqfold.toml", "title = \"Sheep\"\nwith-header = \"head.html\"");
    server.comes_to_show(".rocqfold-status", "head.html");
    for header in ["Flock", "Herd"] {
        scratch.write("head.html", header);
        server.comes_to_show("T.A.html", header);
    }
    assert_eq!(links(), before);
}

#[test]
fn after_any_edits_and_a_compilation_the_site_is_that_of_a_fresh_run() {
    let lines = [
        "(** Words. *)",
        "(** * Title *)",
        "Check base.",
        "Goal base = 0. reflexivity. Qed.",
        "(**md ![x](x.svg) *)",
        "Axiom given# : nat.",
        "Definition own# := base + 1.",
    ];
    let names = ["src/B.v", "src/C.v", "src/new/deep/D.v"];
    for seed in 0..3 {
        let mut random = TestRng::from_seed(RngAlgorithm::XorShift, &[seed + 1; 16]);
        let scratch =
            Scratch::with(&[("src/A.v", "Definition base := 0."), ("src/x.svg", "<svg/>")]);
        compile(&scratch, "src/A.v");
        let server = Server::start(&scratch, "-d out -Q . T src");
        let compile_if_there =
            |name: &str| scratch.path(name).exists().then(|| compile(&scratch, name));
        for edit in 0..16 {
            let name = names[random.random_range(0..names.len())];
            let old = std::fs::read_to_string(scratch.path(name))
                .unwrap_or("Require Import T.src.A.".into());
            let mut text: Vec<String> = old.lines().map(str::to_owned).collect();
            let line = lines[random.random_range(0..lines.len())].replace('#', &edit.to_string());
            text.insert(random.random_range(1..=text.len()), line);
            match random.random_range(0..8) {
                0 => _ = std::fs::remove_file(scratch.path(name)),
                1 => _ = compile_if_there(name),
                2 => scratch.write("src/x.svg", format!("<svg id='{edit}'/>")),
                _ => scratch.write(name, text.join("\n")),
            }
            std::thread::sleep(Duration::from_millis(random.random_range(0..60)));
        }
        names.iter().for_each(|name| _ = compile_if_there(name));
        run(&mut scratch.command(GEN, "-d .fresh -Q . T src")).exits(0);
        let fresh = files(&scratch.path(".fresh"));
        let is_served = |(name, content): (&String, &Vec<u8>)| {
            name == ".nojekyll"
                || server.get(name).is_some_and(|body| body == String::from_utf8_lossy(content))
        };
        let count = || std::fs::read_dir(scratch.path("out")).unwrap().count();
        eventually(|| fresh.iter().all(is_served) && count() == fresh.len());
    }
}

#[test]
fn no_connection_holds_up_another() {
    let scratch = Scratch::with(&[("A.v", "Definition a := 0.")]);
    let server = Server::start(&scratch, "-d out A.v");
    let sending = |request: &str| {
        let mut stream = TcpStream::connect(("127.0.0.1", server.port)).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        stream
    };
    let post = |length: u64| {
        format!("POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n")
    };
    let _unfinished = [post(9), post(99_999), post(1 << 50), post(9), "GET / HT".to_owned()]
        .map(|it| sending(&it));
    // A browser opens six at once, and keeps them all.
    for stream in &mut [(); 6].map(|()| sending("GET /A.html HTTP/1.1\r\nHost: localhost\r\n\r\n"))
    {
        let mut status = [0; 12];
        stream.read_exact(&mut status).unwrap();
        assert_eq!(&status, b"HTTP/1.1 200");
    }
}

#[test]
fn a_file_that_is_half_saved_is_not_read() {
    let scratch = Scratch::with(&[("A.v", "(** First *)"), ("B.v", "")]);
    let server = Server::start(&scratch, "-d out A.v B.v");
    scratch.write("A.v", "");
    // A build that another file starts must wait too.
    scratch.write("B.v", "(** Other *)");
    for _ in 0..10 {
        std::thread::sleep(Duration::from_millis(30));
        assert!(server.get("A.html").unwrap().contains("First"));
    }
    scratch.write("A.v", "(** Second *)");
    server.comes_to_show("A.html", "Second");
    // One that stays empty is shown so in the end.
    scratch.write("A.v", "");
    eventually(|| server.get("A.html").is_some_and(|page| !page.contains("Second")));
}

#[test]
fn changes_that_times_do_not_show_and_files_that_links_wait_for() {
    let scratch = Scratch::with(&[
        ("A.v", "(**md Beta [notes](more/notes.txt) *)"),
        ("other", "(**md Zeta [notes](more/notes.txt) *)"),
    ]);
    shell(&scratch, "touch -t 202401010000 A.v other").exits(0);
    let server = Server::start(&scratch, "-d out A.v");
    shell(&scratch, "cp -p other A.v").exits(0);
    server.comes_to_show("A.html", "Zeta");
    scratch.write("out/more/notes.txt", "notes");
    server.comes_to_show("A.html", "href=\"more/notes.txt\"");
}

#[test]
fn answers_follow_an_edit_and_its_compilation() {
    let scratch = Scratch::with(&[
        ("A.v", "Definition a := 111."),
        ("B.v", "Require Import T.A. Compute a."),
    ]);
    let build = || shell(&scratch, "coqc -Q . T A.v; coqc -Q . T B.v").exits(0);
    build();
    let server = Server::start(&scratch, "-d out -Q . T A.v B.v --ask-prover goals");
    server.comes_to_show("T.B.html", "= 111");
    scratch.write("A.v", "Definition a := 222.");
    server.comes_to_show(".rocqfold-status", "A.v has changed since it was compiled");
    build();
    server.comes_to_show("T.B.html", "= 222");
}

#[test]
fn a_page_comes_before_its_goals() {
    let source = |step: &str| format!("Lemma a : True. Proof. {step} exact I. Qed.");
    let scratch = Scratch::with(&[("A.v", &source(""))]);
    // The toplevel starts only while this file is there.
    let wait = format!("until [ -e '{}' ]; do sleep 0.05; done", scratch.path("go").display());
    let server = Server::of(
        &scratch,
        with_toplevel(&scratch, &wait, "-d out A.v --ask-prover goals --serve 0"),
    );
    server.comes_to_show("A.html", "exact");
    scratch.write("go", "");
    server.comes_to_show("goal-A.js", "True");
    std::fs::remove_file(scratch.path("go")).unwrap();
    // The second save comes while the goals of the first are waited for.
    for number in ["66", "77"] {
        scratch.write("A.v", source(&format!("pose {number}.")));
        server.comes_to_show("A.html", &format!(">{number}<"));
    }
    assert!(!server.get("goal-A.js").unwrap_or_default().contains("77"));
    scratch.write("go", "");
    server.comes_to_show("goal-A.js", "77");
}

#[test]
fn an_unfinished_proof_has_its_goals_before_those_above_it_are_replayed() {
    let source = |proof: &str| {
        format!(
            "Definition Small := Type. Definition Large := Type.
             Lemma above : 1 = 1. Proof. idtac \"hold\". pose (Small : Large). reflexivity. Qed.
             Lemma edited : True. Proof. {proof}
             Lemma below : 2 = 2. Proof. reflexivity. Qed."
        )
    };
    let scratch = Scratch::with(&[("A.v", &source("exact I. Qed.")), ("go", "")]);
    // The proof above runs only while this file is there.
    let (go, held) = (scratch.path("go"), scratch.path("held"));
    let (go, held) = (go.display(), held.display());
    let gate = line_by_line(&format!(
        "*hold*) touch '{held}'; until [ -e '{go}' ]; do sleep 0.05; done ;;"
    ));
    let options = "-d out -j 1 A.v --ask-prover goals --serve 0";
    let server = Server::of(&scratch, with_toplevel(&scratch, &gate, options));
    server.comes_to_show("goal-A.js", "2 = 2");
    std::fs::remove_file(scratch.path("go")).unwrap();

    for (proof, shown) in [
        ("pose 55. Admitted.", "55"),
        ("pose (Small : Type). pose 66. exact I. Qed.", "66"),
        ("pose 77. exact 0. Qed.", "77"),
    ] {
        scratch.write("A.v", source(proof));
        server.comes_to_show("goal-A.js", &format!(":= {shown}"));
        let goals = server.get("goal-A.js").unwrap();
        assert!(goals.contains("1 = 1") && !goals.contains("2 = 2"), "{proof}");
    }
    server.comes_to_show(".rocqfold-status", "the replay stopped");

    // Only the proof above makes this step fail, so its goals must wait for that.
    scratch.write("A.v", source("try pose (wrong := Large : Small). pose 88. Admitted."));
    server.comes_to_show("A.html", ">88<");
    std::fs::remove_file(scratch.path("held")).unwrap_or_default();
    eventually(|| scratch.path("held").exists());
    assert!(!server.get("goal-A.js").unwrap_or_default().contains("wrong"));
    scratch.write("go", "");
    server.comes_to_show("goal-A.js", "2 = 2");
    let goals = server.get("goal-A.js").unwrap();
    assert!(goals.contains(":= 88") && !goals.contains("wrong"));
}
