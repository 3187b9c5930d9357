#[asm_macros::signed(GET, "/Pool", returns = PoolList)]
#[asm_macros::paginated(item = Pool)]
struct Call;

fn main() {}
