#[asm_macros::signed(GET, "/Pool")]
struct Call {
    #[query]
    keys: Vec<Secret>,
}

fn main() {}
