//! Runs another program on some input, and gives up on it if it hangs.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// Enough for any real answer; a program that says more is running wild.
const MOST_OUTPUT: usize = 64 << 20;

/// What a program has left when it has ended.
pub struct Finished {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

/// Fails with `TimedOut` if the program has not ended within `limit`.
pub fn run(mut command: Command, input: String, limit: Duration) -> io::Result<Finished> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let deadline = Instant::now() + limit;
    // The threads are not joined: a child of the program may hold the pipes open for ever.
    if let Some(mut stdin) = child.stdin.take() {
        thread::spawn(move || stdin.write_all(input.as_bytes()));
    }
    let stdout = child.stdout.take().map(read_in_background);
    let stderr = child.stderr.take().map(read_in_background);
    let whole_in_time = |pipe: Option<mpsc::Receiver<String>>| match pipe?
        .recv_timeout(deadline.saturating_duration_since(Instant::now()))
    {
        Err(RecvTimeoutError::Timeout) => None,
        output => Some(output.unwrap_or_default()),
    };
    if let (Some(stdout), Some(stderr)) = (whole_in_time(stdout), whole_in_time(stderr)) {
        while Instant::now() < deadline {
            match child.try_wait()? {
                Some(status) => {
                    return Ok(Finished { succeeded: status.success(), stdout, stderr });
                }
                None => thread::sleep(Duration::from_millis(1)),
            }
        }
    }
    // It may have ended by itself just now, which is as good.
    let _ = child.kill();
    child.wait()?;
    Err(io::Error::new(io::ErrorKind::TimedOut, format!("no answer within {} s", limit.as_secs())))
}

fn read_in_background(pipe: impl Read + Send + 'static) -> mpsc::Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        // What came before a broken pipe is still the program's answer.
        let _ = pipe.take(MOST_OUTPUT as u64).read_to_end(&mut bytes);
        sender.send(String::from_utf8_lossy(&bytes).into_owned())
    });
    receiver
}
