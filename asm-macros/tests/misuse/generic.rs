#[asm_macros::signed(GET, "/Pool")]
struct Call<T> {}

fn main() {}
