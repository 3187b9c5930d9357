use client::models::{self, Keywords, Typed, Unit};
use client::{Client, Model};

const KEYWORDS: &str = r#"{"type":"t","ref":"r","static":true,"self":"s","crate":["c"],"gen":9,"3par":"p","iP":"i","dSTSavings":1,"a \"b\" <c>":"q"}"#;

fn main() {
    let built = Keywords::new("t", "s")
        .with_ref("r")
        .with_static(true)
        .with_crate(["c"])
        .with_gen(9)
        .with_n3par("p")
        .with_ip("i")
        .with_dst_savings(1)
        .with_a_b_c("q");
    let without_spaces = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(
        without_spaces(&built.to_json().unwrap()),
        without_spaces(KEYWORDS)
    );

    assert_eq!((built.type_(), built.gen_()), (Some("t"), Some(9)));
    // These names belong to a setter and to traits, so the fields have no getter.
    let getters = models::Getters::new().with_x("x").with_mismatches(1);
    assert_eq!(getters.x(), Some("x"));
    assert!(getters.mismatches().is_empty());
    let _: Result<models::Getters, _> = getters.try_into();

    let typed = [
        Typed::On,
        Typed::No,
        Typed::True,
        Typed::Null,
        Typed::N110,
        Typed::N0x10,
    ];
    assert_eq!(
        typed.map(|it| it.to_string()),
        ["ON", "NO", "True", "Null", "1.10", "0x10"]
    );
    for (wire, unit) in [
        ("Mb", Unit::Megabit),
        ("MB", Unit::Mb),
        ("read-only", Unit::ReadOnly),
        ("read_only", Unit::ReadOnlyToo),
        ("<", Unit::Less),
        ("N/A", Unit::NA),
        ("Unlisted", Unit::Unlisted_),
    ] {
        assert_eq!((unit.as_str(), &unit), (wire, &Unit::from(wire)));
    }

    let held = models::Box::new().with_inner(models::Option::new());
    let result = models::Result::new().with_ok(models::Option::new().with_some(held));
    assert_eq!(
        without_spaces(&result.to_json().unwrap()),
        r#"{"ok":{"some":{"inner":{}}}}"#
    );

    let (url, request) = serve_once(KEYWORDS);
    let client = Client::builder(url).login("ann", "unused").build().unwrap();
    let call = client
        .pool()
        .disk("p1", 7, "c")
        .query("q")
        .url("u")
        .body_("b");
    let call = call
        .send_(true)
        .new_(Unit::Mb)
        .all_([Typed::N110, Typed::Null]);
    assert_eq!(call.send_blocking().unwrap(), built);
    assert_eq!(
        request.join().unwrap()[0],
        "GET /pools/p1/disks/7?client=c&query=q&url=u&body=b&send=true&new=MB&all=1.10&all=Null HTTP/1.1"
    );
}
