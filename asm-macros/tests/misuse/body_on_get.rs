#[asm_macros::signed(GET, "/Pool")]
struct Call {
    #[body]
    pool: Pool,
}

fn main() {}
