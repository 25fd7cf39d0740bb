//! The `gen` command: `rocqfold` under a short name.

fn main() -> std::process::ExitCode {
    rocqfold::main()
}
