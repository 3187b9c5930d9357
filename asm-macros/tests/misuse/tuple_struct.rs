#[asm_macros::signed(GET, "/Pool")]
struct Call(String);

fn main() {}
