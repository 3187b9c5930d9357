#[asm_macros::signed(GET, "/Pool")]
struct Call {
    #[query]
    full: bool,
    #[query(name = "full")]
    whole: bool,
}

fn main() {}
