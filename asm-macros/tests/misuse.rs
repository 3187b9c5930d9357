//! Each misuse of the macros gets one error, on the token at fault.

#[test]
fn each_misuse_gets_one_clear_error() {
    trybuild::TestCases::new().compile_fail("tests/misuse/*.rs");
}
