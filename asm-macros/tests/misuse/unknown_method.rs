#[asm_macros::signed(FETCH, "/Pool")]
struct Call;

fn main() {}
