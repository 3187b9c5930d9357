#[asm_macros::signed(GET, "/Pool")]
#[asm_macros::paginated(item = Pool)]
struct Call {
    #[query]
    offset: Option<i64>,
}

fn main() {}
