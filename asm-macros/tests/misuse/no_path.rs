#[asm_macros::signed(GET)]
struct Call;

fn main() {}
