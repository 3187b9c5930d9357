//! Sets `cfg(openapi)` if `ASM_OPENAPI` names a folder. Tests that need it are otherwise ignored.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(openapi)");
    println!("cargo::rerun-if-env-changed=ASM_OPENAPI");
    if std::env::var_os("ASM_OPENAPI").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=openapi");
    }
}
