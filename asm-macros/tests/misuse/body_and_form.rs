#[asm_macros::signed(POST, "/Pool")]
struct Call {
    #[body]
    body: String,
    #[form]
    name: String,
}

fn main() {}
