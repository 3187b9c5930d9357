#[asm_macros::signed(GET, "/Pool/{id}/Disk/{id}")]
struct Call;

fn main() {}
