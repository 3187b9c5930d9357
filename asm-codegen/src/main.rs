//! The `asm-codegen` command.

fn main() -> std::process::ExitCode {
    asm_codegen::cli::main()
}
