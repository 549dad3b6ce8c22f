//! The `asterix` program.

fn main() -> std::process::ExitCode {
    asterix_cli::main()
}
