//! The columns of ASM's models.

use asm_cli_engine::described::Described;
use asm_cli_engine::output::Columns;
use asm_generated::__private::wire::Kind;

use crate::program;

fn columns_of(described: &'static Described, model: &str) -> Columns {
    Columns::of(described, Kind::Model(described.factory(model)))
}

#[test]
fn every_header_names_its_own_column() {
    let described = program().described;
    for model in described.api.models.keys() {
        let columns = columns_of(described, model);
        for path in columns.usual() {
            assert!(columns.kind(path).is_some(), "{model}: {path}");
            assert_eq!(columns.path(columns.short_name(path)), path);
        }
    }
}

#[test]
fn a_header_is_the_shortest_name_of_its_column() {
    let described = program().described;
    let header = |model, path| columns_of(described, model).short_name(path).to_owned();
    assert_eq!(header("AsmCredential", "credential.label"), "label");
    assert_eq!(header("Deployment", "deploymentHealthStatusType"), "health");
    assert_eq!(header("ManagedDevice", "serviceTag"), "serviceTag");
}
