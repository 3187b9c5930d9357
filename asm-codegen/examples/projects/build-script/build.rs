fn main() -> Result<(), asm_codegen::BuildError> {
    asm_codegen::build("../openapi.yaml", "library.rs")
}
