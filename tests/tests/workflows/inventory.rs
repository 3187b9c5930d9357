//! The table that the inventory example prints.

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/inventory.rs"]
mod example;

#[tokio::test]
async fn the_inventory_is_a_sorted_table() {
    let (asm, _simulator) = crate::start();
    let mut out = Vec::new();
    example::run(&asm, &mut out).await.unwrap();
    let table = String::from_utf8(out).unwrap();
    let rows = table.lines().skip(1);
    let kinds = Vec::from_iter(rows.filter_map(|row| row.split_whitespace().nth(1)));
    assert_eq!(kinds.len(), 24, "{table}");
    assert!(
        kinds.is_sorted() && kinds.contains(&"RackServer"),
        "{table}"
    );
}
