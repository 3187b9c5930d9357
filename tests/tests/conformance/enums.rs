use asm_codegen::spec::TypeRef;

use crate::example::Example;
use crate::generated::types::ENUMS;
use crate::source::{SPEC, assert_covered, plain, rust_name};

#[test]
fn every_enum_and_value_has_a_case() {
    assert_covered("enums", SPEC.enums.keys(), ENUMS.iter().map(|it| it.key));
    for case in ENUMS {
        let values = SPEC.enums[case.key].values.entries();
        let in_spec = values.iter().map(|(wire, it)| rust_name(&it.name, wire));
        let in_glue = case.variants.iter().map(|it| plain(it));
        assert_covered(&format!("values of {}", case.key), in_spec, in_glue);
    }
}

#[test]
fn each_value_is_written_in_its_one_spelling_and_read_in_all() {
    for case in ENUMS {
        let examples = Example::each(&TypeRef::Named(case.key.to_owned()), "");
        for example in &examples {
            let (typed, wire) = (example.typed(), example.to_text());
            assert_eq!((case.write)(&typed).as_ref(), Some(&wire), "{typed:?}");
            assert_eq!((case.read)(&wire), typed, "{} {wire}", case.key);
        }
        let values = SPEC.enums[case.key].values.entries();
        for ((_, value), example) in values.iter().zip(&examples) {
            for spelling in value.printed.iter().chain(&value.also) {
                assert_eq!(
                    (case.read)(spelling),
                    example.typed(),
                    "{} {spelling}",
                    case.key
                );
            }
        }
    }
}
