#[asm_macros::signed(GET, "/Pool")]
#[asm_macros::paginated(page_size = 10)]
struct Call;

fn main() {}
