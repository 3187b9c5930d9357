//! Sets `cfg(captures)` if `ASM_CAPTURES` names a folder. Tests that need it are otherwise ignored.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(captures)");
    println!("cargo::rerun-if-env-changed=ASM_CAPTURES");
    if std::env::var_os("ASM_CAPTURES").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=captures");
    }
}
