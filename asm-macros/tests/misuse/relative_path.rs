#[asm_macros::signed(GET, "Pool")]
struct Call;

fn main() {}
