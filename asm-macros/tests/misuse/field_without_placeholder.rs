#[asm_macros::signed(GET, "/Pool")]
struct Call {
    #[path]
    id: String,
}

fn main() {}
