#[asm_macros::signed(GET, "/Pool", repeatable, repeatable)]
struct Call;

fn main() {}
