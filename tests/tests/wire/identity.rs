//! The generated tables say which properties are a model's id and name.

use asm_generated::Model;
use asm_generated::models::{AsmCredential, ManagedDevice, NtpSettings, ServerCredential};

fn id_and_name<M: Model>() -> [Option<&'static str>; 2] {
    let table = M::default().table();
    [table.id_property(), table.name_property()]
}

#[test]
fn tables_have_the_id_and_name_properties_of_the_spec() {
    assert_eq!(
        id_and_name::<ManagedDevice>(),
        [Some("refId"), Some("serviceTag")]
    );
    assert_eq!(
        id_and_name::<AsmCredential>(),
        [Some("credential.id"), Some("credential.label")]
    );
    assert_eq!(
        id_and_name::<ServerCredential>(),
        [Some("id"), Some("label")]
    );
    assert_eq!(id_and_name::<NtpSettings>(), [None, None]);
}
