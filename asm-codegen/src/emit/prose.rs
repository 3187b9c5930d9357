//! Makes the spec's prose show as plain text in Markdown.

/// Escapes what Markdown would act on.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.trim().chars() {
        if "\\*_[]<>|#~".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
