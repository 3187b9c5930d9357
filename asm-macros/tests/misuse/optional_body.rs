#[asm_macros::signed(PUT, "/Pool")]
struct Call {
    #[body]
    pool: Option<Pool>,
}

fn main() {}
