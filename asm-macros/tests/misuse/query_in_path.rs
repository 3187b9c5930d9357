#[asm_macros::signed(GET, "/Pool?full={full}")]
struct Call;

fn main() {}
