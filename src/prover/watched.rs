//! Runs a program that must never outlive us, however we end.

use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

/// Enough for any real answer; a program that says more is running wild.
const MOST_OUTPUT: usize = 256 << 20;

pub enum End {
    Exited,
    TimedOut,
    SaidTooMuch,
}

pub struct Transcript {
    /// What it printed until then, its errors among the rest.
    pub output: String,
    pub end: End,
}

/// Runs `program` in `folder`, reading the file `input`.
pub fn run(
    program: &Command,
    folder: &Path,
    input: &Path,
    limit: Duration,
) -> io::Result<Transcript> {
    let deadline = Instant::now() + limit;
    let (mut printed, to_us) = io::pipe()?;
    let mut child = spawn(program, folder, input, to_us)?;
    let (sender, chunks) = mpsc::sync_channel(16);
    // Not joined: something that the program started may hold the pipe open for ever.
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(length @ 1..) = printed.read(&mut buffer) {
            if sender.send(buffer[..length].to_vec()).is_err() {
                break;
            }
        }
    });
    let mut output = Vec::new();
    let end = loop {
        match chunks.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(_) if output.len() > MOST_OUTPUT => break End::SaidTooMuch,
            Ok(_) if Instant::now() > deadline => break End::TimedOut,
            Ok(chunk) => output.extend(chunk),
            Err(mpsc::RecvTimeoutError::Timeout) => break End::TimedOut,
            Err(mpsc::RecvTimeoutError::Disconnected) => break End::Exited,
        }
    };
    stop(&mut child)?;
    Ok(Transcript { output: String::from_utf8_lossy(&output).into_owned(), end })
}

/// A shell leads a process group, and kills it all once its own input closes. That happens when we
/// let go of it, and also when we are killed. It bounds the program's memory at 16 GiB too.
#[cfg(unix)]
fn spawn(
    program: &Command,
    folder: &Path,
    input: &Path,
    output: io::PipeWriter,
) -> io::Result<Child> {
    use std::os::unix::process::CommandExt;
    const WATCH: &str = r#"ulimit -d 16777216 2>/dev/null; input=$1; shift
        "$@" <"$input" 2>&1 & exec >/dev/null 2>&1; read -r never; kill -9 0"#;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", WATCH, "sh"]).arg(input).arg(program.get_program()).args(program.get_args());
    shell.current_dir(folder).process_group(0).stdin(Stdio::piped()).stdout(output).spawn()
}

#[cfg(unix)]
fn stop(shell: &mut Child) -> io::Result<()> {
    drop(shell.stdin.take());
    shell.wait().map(drop)
}

#[cfg(not(unix))]
fn spawn(
    program: &Command,
    folder: &Path,
    input: &Path,
    output: io::PipeWriter,
) -> io::Result<Child> {
    let mut command = Command::new(program.get_program());
    command
        .args(program.get_args())
        .current_dir(folder)
        .stdin(Stdio::from(std::fs::File::open(input)?));
    command.stderr(output.try_clone()?).stdout(output).spawn()
}

#[cfg(not(unix))]
fn stop(child: &mut Child) -> io::Result<()> {
    // It may have ended by itself, which is as good.
    let _ = child.kill();
    child.wait().map(drop)
}
