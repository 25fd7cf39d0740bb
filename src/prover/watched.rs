//! Talks to a program that must never outlive us, however we end.

use std::ffi::OsStr;
use std::fmt;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crate::base::interrupt::Interrupt;

/// Enough for any real answer; a program that says more is running wild.
const MOST_OUTPUT: usize = 64 << 20;

/// How long an interrupt can go unnoticed.
const LOOKOUT: Duration = Duration::from_millis(20);

/// Why nothing more can be read.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Exited,
    TimedOut(Duration),
    SaidTooMuch,
    Interrupted,
}

impl fmt::Display for End {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            End::Exited => {
                out.write_str("it ended before its last answer, perhaps for lack of memory")
            }
            End::TimedOut(limit) => write!(out, "no answer within {} s", limit.as_secs()),
            End::SaidTooMuch => out.write_str("it printed without end"),
            End::Interrupted => out.write_str("it was interrupted"),
        }
    }
}

/// A running program, which is killed when this is dropped.
pub struct Watched {
    child: Child,
    lifeline: Option<PipeWriter>,
    input: Option<Sender<String>>,
    chunks: Receiver<Vec<u8>>,
    /// What it has printed and nobody has taken yet, its errors among the rest.
    unread: Vec<u8>,
    start: Instant,
    limit: Duration,
    /// Any of these ends the wait for it.
    pub interrupts: Vec<Interrupt>,
}

impl Watched {
    /// Starts a program in a folder. `limit` is for the whole talk.
    pub fn start(program: &Command, folder: &Path, limit: Duration) -> io::Result<Watched> {
        let (mut printed, output) = io::pipe()?;
        let (watching, lifeline) = io::pipe()?;
        let mut child = spawn(program, folder, output, watching)?;
        let (input, to_send) = mpsc::channel::<String>();
        let (to_us, chunks) = mpsc::sync_channel(16);
        // Both pipes can block for ever, and only waiting on a channel can be given a limit.
        if let Some(mut stdin) = child.stdin.take() {
            thread::spawn(move || {
                to_send.iter().try_for_each(|text| stdin.write_all(text.as_bytes()))
            });
        }
        thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(length @ 1..) = printed.read(&mut buffer)
                && to_us.send(buffer[..length].to_vec()).is_ok()
            {}
        });
        let (lifeline, input) = (Some(lifeline), Some(input));
        Ok(Watched {
            child,
            lifeline,
            input,
            chunks,
            unread: Vec::new(),
            start: Instant::now(),
            limit,
            interrupts: Vec::new(),
        })
    }

    /// Gives the program some input, without waiting for it to be read.
    pub fn send(&self, text: String) {
        // If the program has ended, the next read tells.
        let _ = self.input.as_ref().map(|input| input.send(text));
    }

    /// Closes the program's input.
    pub fn end_input(&mut self) {
        self.input = None;
    }

    /// Reads until what is unread `is_whole`.
    pub fn wait_for(&mut self, is_whole: impl Fn(&[u8]) -> bool) -> Result<(), End> {
        while !is_whole(&self.unread) {
            let left =
                self.limit.checked_sub(self.start.elapsed()).ok_or(End::TimedOut(self.limit))?;
            if self.interrupts.iter().any(Interrupt::is_raised) {
                return Err(End::Interrupted);
            }
            match self.chunks.recv_timeout(left.min(LOOKOUT)) {
                Ok(_) if self.unread.len() > MOST_OUTPUT => return Err(End::SaidTooMuch),
                Ok(chunk) => self.receive(&chunk),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(End::Exited),
            }
        }
        Ok(())
    }

    /// Adds to what is unread. A line ends in `\n` there, also if the program ends it in `\r\n`.
    fn receive(&mut self, chunk: &[u8]) {
        for line in chunk.split_inclusive(|&byte| byte == b'\n') {
            self.unread.extend_from_slice(line);
            if self.unread.ends_with(b"\r\n") {
                self.unread.swap_remove(self.unread.len() - 2);
            }
        }
    }

    /// Takes all that the program has printed so far.
    pub fn take(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.unread)).into_owned()
    }
}

impl Drop for Watched {
    fn drop(&mut self) {
        self.lifeline = None;
        // It may have ended by itself, which is as good.
        if cfg!(not(unix)) {
            // On Windows `rocq` only starts `rocqworker`, so the whole tree must be ended.
            let mut end_tree = Command::new("taskkill");
            let _ = end_tree.args(["/T", "/F", "/PID", &self.child.id().to_string()]).output();
            let _ = self.child.kill();
        }
        let _ = self.child.wait();
    }
}

/// Starts a program so that it cannot outlive us. A shell leads a process group, and kills it all
/// once the pipe `watching` closes. That happens when we let go of it, and also when we are killed.
/// The shell gets that pipe in place of its standard error. It bounds the program's memory at 16
/// GiB too.
#[cfg(unix)]
fn spawn(
    program: &Command,
    folder: &Path,
    output: PipeWriter,
    watching: PipeReader,
) -> io::Result<Child> {
    use std::os::unix::process::CommandExt;
    const WATCH: &str = r#"exec 3<&0 4<&2 2>/dev/null; ulimit -d 16777216
        "$@" <&3 3<&- 4<&- 2>&1 &
        exec 3<&- <&4 >/dev/null; read -r never; kill -9 0"#;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", WATCH, "sh"]).arg(program.get_program()).args(program.get_args());
    shell
        .envs(variables_of(program))
        .current_dir(folder)
        .process_group(0)
        .stdin(Stdio::piped())
        .stdout(output)
        .stderr(watching)
        .spawn()
}

#[cfg(not(unix))]
fn spawn(program: &Command, folder: &Path, output: PipeWriter, _: PipeReader) -> io::Result<Child> {
    let mut command = Command::new(program.get_program());
    command.args(program.get_args()).current_dir(folder).stdin(Stdio::piped());
    command.envs(variables_of(program));
    command.stderr(output.try_clone()?).stdout(output).spawn()
}

/// The variables that are set for a program.
fn variables_of(program: &Command) -> impl Iterator<Item = (&OsStr, &OsStr)> {
    program.get_envs().filter_map(|(name, value)| Some((name, value?)))
}
