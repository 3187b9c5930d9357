#[asm_macros::signed(GET, "/Pool/{id}")]
struct Call {
    #[path]
    #[query]
    id: String,
}

fn main() {}
