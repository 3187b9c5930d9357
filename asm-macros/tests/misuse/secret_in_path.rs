#[asm_macros::signed(GET, "/Pool/{id}")]
struct Call {
    #[path]
    id: Secret,
}

fn main() {}
