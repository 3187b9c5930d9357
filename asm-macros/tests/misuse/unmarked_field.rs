#[asm_macros::signed(GET, "/Pool")]
struct Call {
    full: bool,
}

fn main() {}
