//! Words that trouble a generator.

/// Keywords, the prelude, what generated code and macros define or call, and pairs that differ little.
pub const NAMES: &str = "\
    type ref static self Self super crate gen async fn mod _self r#type try union dyn \
    Option Some None Result Ok Err Box Vec String Default Clone Copy Debug Display PartialEq Eq Hash \
    From Into IntoIterator Iterator AsRef Send Sync Sized Drop Fn Future Duration Formatter \
    Serialize Deserialize BTreeMap std core alloc serde rt i64 f64 str bool usize T S D I \
    Client Error Value Secret DateTime Download Waiter Model Table T_A_B_L_E Unlisted Extras Record \
    Field Wire Kind Page Filter Sort Call Transport FilterColumn SortColumn GetCall PoolApi \
    api models lib main con all-models blocking default rustls docs index README coverage \
    new get pool value kind name id extras table slot slot_mut extras_mut variant choose take_boxed kind_of view place blank member load save to_json \
    with_value withId value_mut valueMut as_str named clone into try_into type_id len is_empty next \
    query url client body send all page stream limit offset timeout filter sort format call path \
    request login builder builder_from_env transport signed paginated self_ values item items text f this \
    3par 9 iP ip IP dSTSavings a_1 a1 A-B a.b Mb MB read-only read_only N/A < * é naïve \
    a\"b a\\b `a` [0] <id> */ {a} $x #1 a|b ON Null 1.10 0x10";

pub const PROSE: &[&str] = &[
    "Plain.",
    "",
    " \n",
    "An example:\n\n    let x = broken;\n\nand after.",
    "\tTabbed.\n\n\tAgain.",
    "```\nnot rust\n```",
    "~~~\nopen",
    "Takes <id>, [0], [a][b], [`Missing`] and a | bar.",
    "Ends */ or starts /* a comment, \"quoted\" \\",
    "See https://example.com/a_b and <b>bold.",
    "# Heading\n- item\n  lazy\n1. one\n> quote\n===",
    "One ` tick, and `<two>` more.",
    "[^note] [x]: y",
];
