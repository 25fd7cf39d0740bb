//! How long a saved comment takes to be served, and whether the server's memory grows.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::{GEN, files, measure, median, words};

pub fn run(library: &Path) {
    const SAVES: usize = 200;
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let is_input =
        |file: &PathBuf| file.extension().is_some_and(|ending| ending == "v" || ending == "glob");
    for file in files(library).filter(is_input) {
        let copy =
            scratch.path().join("lib").join(file.strip_prefix(library).expect("a file within"));
        fs::create_dir_all(copy.parent().expect("a folder")).expect("a new folder");
        fs::copy(file, copy).expect("a copy");
    }
    let full = median((0..9).map(|_| measure(GEN, &words("lib"), scratch.path())).collect());
    let mut command = Command::new(GEN);
    command
        .args(words("-q -d site lib --serve 0"))
        .current_dir(scratch.path())
        .stderr(Stdio::piped());
    let mut server = command.spawn().expect("a server");
    let mut said = BufReader::new(server.stderr.take().expect("its messages")).lines();
    let first_line = said.next().expect("its address").expect("text");
    let address = first_line.split('/').nth(2).expect("an address");
    let get = |path: &str| {
        let (mut stream, mut answer) =
            (TcpStream::connect(address).expect("a connection"), String::new());
        write!(stream, "GET /{path} HTTP/1.0\r\nHost: localhost\r\n\r\n").expect("a request");
        stream.read_to_string(&mut answer).expect("an answer");
        answer.split_once("\r\n\r\n").expect("a body").1.to_owned()
    };
    let resident = || {
        let status =
            fs::read_to_string(format!("/proc/{}/status", server.id())).expect("its status");
        status
            .lines()
            .find_map(|line| line.strip_prefix("VmRSS:"))
            .expect("its size")
            .trim()
            .to_owned()
    };
    let (source, page) =
        (scratch.path().join("lib/ssreflect/seq.v"), "mathcomp.ssreflect.seq.html");
    let text = fs::read_to_string(&source).expect("a source");
    let written = || {
        scratch
            .path()
            .join("site")
            .join(page)
            .metadata()
            .and_then(|found| found.modified())
            .expect("a page")
    };
    let (mut seconds, mut sizes) = (Vec::new(), Vec::new());
    for save in 1..=SAVES {
        let (status, before, start) = (get(".rocqfold-status"), written(), Instant::now());
        fs::write(&source, format!("(** Save {save}. *)\n{text}")).expect("a save");
        while written() == before {
            sleep(Duration::from_millis(2));
        }
        assert!(get(page).contains(&format!("Save {save}.")));
        seconds.push(start.elapsed().as_secs_f64());
        while get(".rocqfold-status") == status {
            sleep(Duration::from_millis(20));
        }
        sleep(Duration::from_millis(100));
        sizes.extend((save % 50 == 0).then(resident));
    }
    seconds.sort_by(f64::total_cmp);
    println!(
        "serve     a save {:.3} s, a full run {:.3} s; after every 50 saves {sizes:?}",
        seconds[SAVES / 2],
        full.seconds
    );
    server.kill().and_then(|()| server.wait()).expect("its end");
}
