#[asm_macros::signed(GET, "/Pool", retry)]
struct Call;

fn main() {}
