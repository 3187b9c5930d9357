#[asm_macros::signed(GET, "/Pool/{id}")]
struct Call {
    #[path]
    id: Option<String>,
}

fn main() {}
