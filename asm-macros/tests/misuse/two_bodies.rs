#[asm_macros::signed(PUT, "/Pool")]
struct Call {
    #[body]
    pool: Pool,
    #[body]
    disk: Disk,
}

fn main() {}
