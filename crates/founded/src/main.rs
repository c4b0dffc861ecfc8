use std::process::ExitCode;

use founded_command::Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() -> ExitCode {
    ExitCode::from(founded_command::run(
        std::env::args_os().skip(1).collect(),
        None,
    ))
}
