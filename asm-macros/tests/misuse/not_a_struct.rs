#[asm_macros::signed(GET, "/Pool")]
enum Call {}

fn main() {}
