//! The encoding and the line ends of a text file, so that an edit can keep them.

use asm_runtime::__private::wire::Body;

use crate::terminal::names::PROGRAM;

type Encode = fn(&str) -> Vec<u8>;

const ENCODINGS: [Encode; 3] = [
    |text| text.as_bytes().to_vec(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
];
const BYTE_ORDER_MARK: &str = "\u{feff}";

pub struct Layout {
    encode: Encode,
    mark: &'static str,
    /// That of the first line.
    line_end: &'static str,
}

impl Layout {
    /// Returns the text with Unix line ends, and how to write it back.
    pub fn read(bytes: &[u8]) -> Result<(String, Self), String> {
        let text = Body::new(bytes).text().map_err(|error| error.to_string())?;
        let from_first_end = text.trim_start_matches(|letter| letter != '\r' && letter != '\n');
        let line_end = ["\r\n", "\r"]
            .into_iter()
            .find(|end| from_first_end.starts_with(end));
        let mut forms = ENCODINGS
            .into_iter()
            .flat_map(|encode| [(encode, ""), (encode, BYTE_ORDER_MARK)]);
        let (encode, mark) = forms
            .find(|(encode, mark)| encode(&format!("{mark}{text}")) == bytes)
            .ok_or(format!(
                "{PROGRAM} cannot write its encoding; save it as UTF-8"
            ))?;
        let line_end = line_end.unwrap_or("\n");
        Ok((
            with_unix_line_ends(&text),
            Self {
                encode,
                mark,
                line_end,
            },
        ))
    }

    pub fn write(&self, text: &str) -> Vec<u8> {
        (self.encode)(&format!(
            "{}{}",
            self.mark,
            text.replace('\n', self.line_end)
        ))
    }
}

pub fn with_unix_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
