#[asm_macros::signed(GET, "/Pool/{id}")]
struct Call;

fn main() {}
