//! The `gen` command: `rocqfold` under a short name.

/// The allocator for musl. With musl's own, a run takes more than twice as long.
#[cfg(target_env = "musl")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    rocqfold::main()
}
