#[asm_macros::paginated(item = Pool)]
struct Call;

fn main() {}
