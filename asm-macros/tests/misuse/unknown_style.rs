#[asm_macros::signed(GET, "/Pool")]
struct Call {
    #[query(style = csv)]
    ids: Vec<i64>,
}

fn main() {}
