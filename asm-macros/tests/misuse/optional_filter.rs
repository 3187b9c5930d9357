#[asm_macros::signed(GET, "/Pool")]
struct Call {
    #[filter]
    filter: Option<Column>,
}

fn main() {}
