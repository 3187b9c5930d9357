#[asm_macros::signed(GET, "/Pool", format = yaml)]
struct Call;

fn main() {}
