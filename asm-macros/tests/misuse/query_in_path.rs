#[asm_macros::signed(GET, "/Pool?full=true")]
struct Call;

fn main() {}
