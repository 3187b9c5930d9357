#[asm_macros::signed(GET, "/Pool")]
#[asm_macros::paginated(item = Pool)]
#[asm_macros::paginated(item = Disk)]
struct Call;

fn main() {}
