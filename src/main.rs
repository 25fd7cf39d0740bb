//! The `rocqfold` command.

fn main() -> std::process::ExitCode {
    rocqfold::main()
}
