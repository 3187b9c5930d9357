#[asm_macros::signed(DELETE, "/Users", selects = ["userId"])]
struct RemoveUsers;

fn main() {}
