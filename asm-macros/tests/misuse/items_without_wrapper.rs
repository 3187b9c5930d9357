#[asm_macros::signed(GET, "/Pool")]
#[asm_macros::paginated(item = Pool, items = pools)]
struct Call;

fn main() {}
