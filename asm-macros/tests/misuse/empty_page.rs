#[asm_macros::signed(GET, "/Pool")]
#[asm_macros::paginated(item = Pool, page_size = 0)]
struct Call;

fn main() {}
