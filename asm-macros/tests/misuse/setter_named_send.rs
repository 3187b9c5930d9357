#[asm_macros::signed(GET, "/Pool")]
struct Call {
    #[query]
    send: Option<bool>,
}

fn main() {}
