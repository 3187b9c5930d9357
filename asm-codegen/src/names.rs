//! How a name in the spec becomes a Rust name. `check` and `lower` both use these rules, so they agree.
//!
//! These rules are part of the released API: changing one renames public items.
//! A function returns an empty string for a name without an ASCII letter or digit.

use heck::{ToKebabCase, ToSnakeCase, ToUpperCamelCase};

/// The feature that compiles every model, whichever resources are on.
pub const ALL_MODELS_FEATURE: &str = "all-models";

/// The argument that carries an operation's body.
pub const BODY_ARGUMENT: &str = "body";

/// The method that starts a call at a page number, a cursor or a link.
pub const AT_PAGE_METHOD: &str = "at_page";

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// Methods that every type has or that clippy expects to come from a trait.
const COMMON_METHODS: &[&str] = &[
    "as_mut",
    "as_ref",
    "borrow",
    "borrow_mut",
    "clone",
    "clone_from",
    "cmp",
    "default",
    "deref",
    "deref_mut",
    "drop",
    "eq",
    "fmt",
    "from",
    "hash",
    "into",
    "ne",
    "new",
    "to_owned",
    "to_string",
];

/// The methods that every model has, which no property may be named after.
const MODEL_MEMBERS: &[&str] = &[
    "carried_over",
    "extras",
    "from_bytes",
    "from_json",
    "from_xml",
    "load",
    "member",
    "remove_member",
    "save",
    "serialize",
    "set_member",
    "to_json",
    "to_xml",
    "unknown_members",
];

/// The methods that the macros add to a call, and the names of their arguments.
const REQUEST_MEMBERS: &[&str] = &[
    "all",
    "all_blocking",
    "body",
    "call",
    "client",
    "download",
    "download_blocking",
    "filter",
    "format",
    "into_call",
    "iter_blocking",
    "limit",
    "offset",
    "page",
    "page_blocking",
    "page_size",
    "prefetch",
    "send",
    "send_and_wait",
    "send_blocking",
    "send_with_head",
    "sort",
    "stream",
    "timeout",
];

/// The client's own methods, which no resource may be named after.
const CLIENT_MEMBERS: &[&str] = &[
    "as_user",
    "builder",
    "builder_from_env",
    "from_env",
    "login",
    "login_blocking",
    "logout",
    "logout_blocking",
    "request",
];

/// The methods that every builder has, which no way to authenticate may be named after.
const BUILDER_MEMBERS: &[&str] = &[
    "base_path",
    "before_attempt",
    "build",
    "ca_file",
    "connect_timeout",
    "danger_accept_invalid_certs",
    "danger_allow_plain_http",
    "format",
    "header",
    "max_attempts",
    "max_reply_size",
    "native_tls",
    "pin_sha256",
    "retry_delay",
    "secret_header",
    "strict_replies",
    "timeout",
    "user_agent",
];

/// Features that the generated manifest declares besides the resources.
const FEATURES: &[&str] = &[
    ALL_MODELS_FEATURE,
    "blocking",
    "default",
    "native-tls",
    "rustls",
];

/// A union's own methods, which no field of its base may be named after.
pub const UNION_MEMBERS: &[&str] = &["kind"];

/// File names that Windows reserves for devices, with any extension.
const DEVICES: &[&str] = &[
    "aux", "com1", "com2", "com3", "com4", "com5", "com6", "com7", "com8", "com9", "con", "lpt1",
    "lpt2", "lpt3", "lpt4", "lpt5", "lpt6", "lpt7", "lpt8", "lpt9", "nul", "prn",
];

/// The dependency of a crate that has the whole runtime.
pub const FULL_RUNTIME: &str = "asm-runtime";
/// The name under which a crate depends on the runtime's core, so that its sources name no product.
pub const LEAN_RUNTIME: &str = "api-runtime";

/// Crates that the generated crate or its users need, so it cannot have their name.
const CRATES: &[&str] = &[
    "alloc",
    "api_runtime",
    "asm_macros",
    "asm_runtime",
    "asm_runtime_core",
    "core",
    "proc_macro",
    "std",
    "test",
];

/// The kind of Rust item that a `name` in the spec names.
#[derive(Clone, Copy)]
pub enum Role {
    Type,
    Variant,
    Field,
    Parameter,
}

impl Role {
    /// The name that an item gets from its key when the spec chooses none.
    pub fn derive(self, key: &str) -> String {
        match self {
            Self::Type => type_name(key),
            Self::Variant => variant(key),
            Self::Field => field(key),
            Self::Parameter => parameter(key),
        }
    }

    pub fn case(self) -> &'static str {
        match self {
            Self::Type | Self::Variant => "UpperCamelCase",
            Self::Field | Self::Parameter => "snake_case",
        }
    }

    /// Whether it is an identifier in the case that rustc expects, with at most one final `_`.
    pub fn is_well_formed(self, name: &str) -> bool {
        let stem = name.strip_suffix('_').unwrap_or(name);
        match self {
            Self::Type | Self::Variant => {
                stem.starts_with(|c: char| c.is_ascii_uppercase())
                    && stem.chars().all(|c| c.is_ascii_alphanumeric())
            }
            Self::Field | Self::Parameter => is_snake_case(stem),
        }
    }

    pub fn is_reserved(self, name: &str) -> bool {
        self.derive(name).strip_suffix('_') == Some(name)
    }
}

/// Whether cargo and rustc both accept this crate name without a warning.
pub fn is_well_formed_package(name: &str) -> bool {
    is_snake_case(&name.replace('-', "_"))
}

pub fn is_reserved_package(name: &str) -> bool {
    let name = name.replace('-', "_");
    [KEYWORDS, CRATES, DEVICES].concat().contains(&&*name)
}

fn is_snake_case(name: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty() && (word.chars()).all(|c| c.is_ascii_lowercase() || c.is_ascii_digit())
    };
    name.starts_with(|c: char| c.is_ascii_lowercase()) && name.split('_').all(is_word)
}

/// A struct or enum under `models`. Emitters write a clashing standard type by its full path.
pub fn type_name(key: &str) -> String {
    camel(key, &[])
}

/// The private module, and file, of a type.
pub fn type_module(type_name: &str) -> String {
    snake(type_name, &[DEVICES, &["models"]])
}

/// A struct field.
pub fn field(wire: &str) -> String {
    snake(wire, &[COMMON_METHODS, MODEL_MEMBERS])
}

/// The setter of a field.
pub fn setter(field: &str) -> String {
    format!("with_{}", field.trim_matches('_'))
}

/// A union's mutable accessor for a field of its base.
pub fn mutable_accessor(field: &str) -> String {
    format!("{}_mut", field.trim_end_matches('_'))
}

/// A variant for an enum value or a column.
pub fn variant(wire: &str) -> String {
    camel(wire, &["Unlisted"])
}

/// A variant for a value of an enum of integers: `N1`, or `Minus1`.
pub fn integer_variant(digits: &str) -> String {
    match digits.strip_prefix('-') {
        Some(digits) => format!("Minus{digits}"),
        None => variant(digits),
    }
}

/// A tagged union's variant: `serverCredential` of `Credential` is `Server`.
pub fn kind(wire: &str, union_name: &str) -> String {
    let whole = variant(wire);
    match whole.strip_suffix(union_name) {
        Some(stem) if !stem.is_empty() => variant(stem),
        _ => whole,
    }
}

/// A resource's module and accessor.
pub fn resource(key: &str) -> String {
    snake(key, &[COMMON_METHODS, CLIENT_MEMBERS, DEVICES, &["api"]])
}

/// The struct that holds a resource's methods.
pub fn handle(key: &str) -> String {
    format!("{}Api", camel(key, &[]).trim_end_matches('_'))
}

/// A resource's cargo feature.
pub fn feature(key: &str) -> String {
    let name = ascii_words(key).to_kebab_case();
    if FEATURES.contains(&name.as_str()) {
        format!("{name}-api")
    } else {
        name
    }
}

/// The method of an operation or a waiter.
pub fn method(key: &str) -> String {
    snake(key, &[COMMON_METHODS])
}

/// The struct of an operation. The suffix keeps it apart from the other types in its module.
pub fn request(key: &str) -> String {
    format!("{}Call", camel(key, &[]).trim_end_matches('_'))
}

/// The enum that an operation with `replies` returns.
pub fn reply(key: &str) -> String {
    format!("{}Reply", camel(key, &[]).trim_end_matches('_'))
}

/// That enum's variant for a status.
pub fn reply_variant(status: u16) -> String {
    let name = match status {
        200 => "Ok",
        201 => "Created",
        202 => "Accepted",
        203 => "NonAuthoritative",
        204 => "NoContent",
        205 => "ResetContent",
        206 => "PartialContent",
        207 => "MultiStatus",
        304 => "NotModified",
        _ => return format!("Status{status}"),
    };
    name.to_owned()
}

/// The enum of an operation's documented errors.
pub fn error_enum(key: &str) -> String {
    format!("{}Error", camel(key, &[]).trim_end_matches('_'))
}

/// That enum's variant for a key of `errors`.
pub fn error_variant(status: &str) -> String {
    let name = match status {
        "400" => "BadRequest",
        "401" => "Unauthorized",
        "402" => "PaymentRequired",
        "403" => "Forbidden",
        "404" => "NotFound",
        "405" => "MethodNotAllowed",
        "406" => "NotAcceptable",
        "408" => "RequestTimeout",
        "409" => "Conflict",
        "410" => "Gone",
        "412" => "PreconditionFailed",
        "413" => "ContentTooLarge",
        "415" => "UnsupportedMediaType",
        "422" => "UnprocessableContent",
        "423" => "Locked",
        "429" => "TooManyRequests",
        "500" => "InternalServerError",
        "501" => "NotImplemented",
        "502" => "BadGateway",
        "503" => "ServiceUnavailable",
        "504" => "GatewayTimeout",
        "3XX" => "Redirection",
        "4XX" => "ClientError",
        "5XX" => "ServerError",
        "default" => "Other",
        _ => return format!("Status{status}"),
    };
    name.to_owned()
}

/// The builder's method for a way to authenticate.
pub fn builder_method(key: &str) -> String {
    snake(key, &[COMMON_METHODS, BUILDER_MEMBERS])
}

/// The argument or setter of a parameter.
pub fn parameter(wire: &str) -> String {
    snake(wire, &[COMMON_METHODS, REQUEST_MEMBERS])
}

fn snake(text: &str, reserved: &[&[&str]]) -> String {
    let name = snake_case(ascii_words(text));
    let is_taken = |words: &&[&str]| words.contains(&name.as_str());
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("n{name}")
    } else if is_taken(&KEYWORDS) || reserved.iter().any(is_taken) {
        format!("{name}_")
    } else {
        name
    }
}

/// Joins ASCII words that spaces or capitals separate. Most names have no capital, and skip heck, which is slow.
pub(crate) fn snake_case(words: String) -> String {
    match words.contains(|c: char| c.is_ascii_uppercase()) {
        true => words.to_snake_case(),
        false => Vec::from_iter(words.split_ascii_whitespace()).join("_"),
    }
}

fn camel(text: &str, reserved: &[&str]) -> String {
    let name = ascii_words(text).to_upper_camel_case();
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("N{name}")
    } else if name == "Self" || reserved.contains(&name.as_str()) {
        format!("{name}_")
    } else {
        name
    }
}

/// Replaces characters that an identifier cannot hold, and corrects Java bean names such as `iP` and `dSTSavings`.
fn ascii_words(text: &str) -> String {
    let mut words: String = text
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() { c } else { ' ' })
        .collect();
    let is_bean_name = match words.as_bytes() {
        [first, second, rest @ ..] => {
            first.is_ascii_lowercase()
                && second.is_ascii_uppercase()
                && !rest.first().is_some_and(u8::is_ascii_lowercase)
        }
        _ => false,
    };
    if is_bean_name {
        words[..1].make_ascii_uppercase();
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_readable() {
        let cases = [
            ("preferredNTPServer", "preferred_ntp_server"),
            ("iP", "ip"),
            ("dSTSavings", "dst_savings"),
            ("vCenterName", "v_center_name"),
            ("type", "type_"),
            ("gen", "gen_"),
            ("3par", "n3par"),
            ("disk.id", "disk_id"),
            ("<", ""),
        ];
        for (wire, expected) in cases {
            assert_eq!(field(wire), expected);
        }
        assert_eq!(setter("type_"), "with_type");
    }

    #[test]
    fn variants_avoid_the_catch_all() {
        assert_eq!(variant("IN_PROGRESS"), "InProgress");
        assert_eq!(variant("Unlisted"), "Unlisted_");
        assert_eq!(variant("self"), "Self_");
        assert_eq!(kind("vCenterCredential", "Credential"), "VCenter");
        assert_eq!(kind("credential", "Credential"), "Credential");
    }
}
