//! Ends a command together with all that it has started, such as the solver behind a wrapper script.

use std::io::Write;
use std::process::{Child, Command, Stdio};

/// A process group of its own misses the signals that reach ours. So its leader is a shell that
/// kills the group once it reads a line or the end of a pipe, and that comes however we end.
pub(super) struct Group {
    leader: Child,
}

impl Group {
    /// Makes the command join a new group. `None` where there are no groups, or no shell.
    pub fn around(command: &mut Command) -> Option<Self> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read line; kill -s KILL 0"]);
        shell.stdin(Stdio::piped());
        shell.stdout(Stdio::null()).stderr(Stdio::null());
        join(&mut shell, 0)?;
        let leader = shell.spawn().ok()?;
        join(command, leader.id());
        Some(Self { leader })
    }
}

/// Group 0 is a new one.
#[cfg(unix)]
fn join(command: &mut Command, group: u32) -> Option<()> {
    std::os::unix::process::CommandExt::process_group(command, group as i32);
    Some(())
}

#[cfg(not(unix))]
fn join(_: &mut Command, _: u32) -> Option<()> {
    None
}

impl Drop for Group {
    fn drop(&mut self) {
        // Closing is not enough if a fork of this process holds the pipe too.
        if let Some(mut pipe) = self.leader.stdin.take() {
            _ = pipe.write_all(b"\n");
        }
        _ = self.leader.wait();
    }
}
