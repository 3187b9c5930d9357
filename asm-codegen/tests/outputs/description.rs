//! `api.json` holds the whole description.

use asm_codegen::emit;
use asm_codegen::ir::Api;

#[test]
fn a_saved_description_reads_back_the_same() {
    let others = [
        include_str!("../specs/zoo/zoo.yaml"),
        include_str!("../specs/library/library.yaml"),
        include_str!("../specs/tracker/tracker.yaml"),
        include_str!("../specs/hostile/hostile.yaml"),
    ];
    let others = others.map(|spec| crate::edited(spec, &[]));
    for api in others.into_iter().chain([crate::project_api()]) {
        let files = emit::description::files(&api).unwrap();
        assert!(
            Api::from_json(&files[0].text).unwrap() == api,
            "{}",
            api.title
        );
    }
}
