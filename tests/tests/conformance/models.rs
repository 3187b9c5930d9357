use crate::example::{Example, FORMATS, Member, Object};
use crate::generated::types::MODELS;
use crate::glue::ModelCase;
use crate::source::{SPEC, assert_covered, plain, properties, rust_name};

fn assert_read(case: &ModelCase, object: Object, what: &str) {
    let example = Example::Object(object);
    for format in FORMATS {
        let document = example.document(format);
        let context = format!("reading {}{what} from {document}", case.key);
        assert_eq!(
            (case.read)(&document, format).expect(&context),
            example.typed(),
            "{context}"
        );
    }
}

fn assert_written_and_read(case: &ModelCase, object: Object, what: &str) {
    let example = Example::Object(object.clone());
    for format in FORMATS {
        let context = format!("writing {}{what}", case.key);
        let written = (case.write)(&example.typed(), format).expect(&context);
        example.assert_written_as(&written, format, &context);
    }
    assert_read(case, object, what);
}

#[test]
fn every_model_and_property_has_a_case() {
    assert_covered("models", SPEC.models.keys(), MODELS.iter().map(|it| it.key));
    for case in MODELS {
        let all = properties(&SPEC.models[case.key]);
        let in_spec = all.iter().map(|(wire, it)| rust_name(&it.name, wire));
        let in_glue = case.fields.iter().map(|it| plain(it));
        assert_covered(&format!("properties of {}", case.key), in_spec, in_glue);
    }
}

/// One at a time, so that two properties of one type cannot have changed places.
#[test]
fn each_property_has_its_wire_name_and_type() {
    for case in MODELS {
        for (wire, property) in properties(&SPEC.models[case.key]) {
            for value in Example::each(&property.ty, &wire) {
                let object = Object::with(case.key, vec![Member::new(&wire, &property, value)]);
                assert_written_and_read(case, object, &format!(".{wire}"));
            }
        }
    }
}

#[test]
fn a_whole_model_has_its_elements_in_the_specs_order() {
    for case in MODELS {
        assert_written_and_read(case, Object::full(case.key), "");
    }
}

#[test]
fn other_spellings_and_roots_are_read() {
    for case in MODELS {
        let model = &SPEC.models[case.key];
        for (wire, property) in properties(model) {
            for spelling in property.printed.iter().chain(&property.also) {
                let mut member = Member::new(&wire, &property, Example::of(&property.ty, &wire));
                (member.json_key, member.property.xml.name) = (spelling.clone(), None);
                assert_read(
                    case,
                    Object::with(case.key, vec![member]),
                    &format!(".{wire}"),
                );
            }
        }
        for root in &model.also_xml_roots {
            let mut object = Object::full(case.key);
            object.root = root.clone();
            assert_read(case, object, "");
        }
    }
}
