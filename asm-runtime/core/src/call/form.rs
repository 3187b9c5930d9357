//! The bodies that are put together only when the call is sent: forms and files.

use reqwest::header::{CONTENT_TYPE, HeaderValue};

use super::Call;
use super::pairs::Pairs;
use crate::transport::Request;

#[derive(Clone, Default)]
pub(super) struct Form {
    pub fields: Pairs,
    /// Each file with the name of its field.
    #[cfg(feature = "uploads")]
    files: Vec<(String, crate::transport::Upload)>,
    /// A function, so that a program which sends no form has none of this code.
    encode: Option<fn(&Form, &mut Request)>,
}

impl Form {
    pub fn add_to(&self, request: &mut Request) {
        if let Some(encode) = self.encode {
            encode(self, request);
        }
    }
}

impl Call {
    /// Sends the form's fields as `application/x-www-form-urlencoded`.
    pub fn urlencoded(mut self) -> Self {
        self.0.form.encode = Some(|form, request| {
            let media_type = HeaderValue::from_static("application/x-www-form-urlencoded");
            request.headers.insert(CONTENT_TYPE, media_type);
            request.body = Some(form.fields.urlencoded(false).into());
        });
        self
    }
}

#[cfg(feature = "uploads")]
mod files {
    use super::{CONTENT_TYPE, Call, Form, HeaderValue, Request};
    use crate::error::invalid_input;
    use crate::transport::{Payload, Upload};

    const ANY_BYTES: &str = "application/octet-stream";

    impl Call {
        /// Sends the form's fields, and then its files, as `multipart/form-data`.
        pub fn multipart(mut self) -> Self {
            self.0.form.encode = Some(multipart);
            self
        }

        /// Sets the files of one field of a form.
        pub fn files(mut self, name: &str, files: Vec<Upload>) -> Self {
            self.0.form.files.retain(|(field, _)| field != name);
            files
                .into_iter()
                .fold(self, |call, file| call.add_file(name, file))
        }

        /// Sends a file as the whole body.
        pub fn upload(mut self, file: Upload) -> Self {
            self.0.form.files.clear();
            self.0.form.encode = Some(|form, request| {
                // A media type such as `image/*` is a range, which cannot be sent.
                let of_route = request.route.body_media_type.filter(|it| !it.contains('*'));
                for (_, file) in &form.files {
                    let media_type = file.stated_media_type().or(of_route).unwrap_or(ANY_BYTES);
                    send(request, media_type, vec![file.clone()]);
                }
            });
            self.add_file("", file)
        }

        fn add_file(mut self, name: &str, file: Upload) -> Self {
            if let Some(media_type) = file
                .stated_media_type()
                .filter(|it| HeaderValue::try_from(*it).is_err())
            {
                return self.refuse(invalid_input(format!("{media_type:?} is not a media type")));
            }
            self.0.form.files.push((name.to_owned(), file));
            self
        }
    }

    /// reqwest's own multipart form cannot be sent a second time, which a retry needs.
    fn multipart(form: &Form, request: &mut Request) {
        let boundary = format!("{:032x}", fastrand::u128(..));
        // Browsers escape these three, and servers expect no other escapes.
        let quoted = |name: &str| {
            name.replace('"', "%22")
                .replace('\r', "%0D")
                .replace('\n', "%0A")
        };
        let start = |name: &str| {
            format!(
                "--{boundary}\r\nContent-Disposition: form-data; name=\"{}\"",
                quoted(name)
            )
        };
        let (mut pieces, mut text) = (Vec::new(), String::new());
        for field in &form.fields.0 {
            let media_type = if field.is_json {
                "\r\nContent-Type: application/json"
            } else {
                ""
            };
            text += &format!(
                "{}{media_type}\r\n\r\n{}\r\n",
                start(&field.name),
                field.value
            );
        }
        for (name, file) in &form.files {
            // Many servers take a part without a file name for text.
            let file_name = quoted(file.stated_file_name().unwrap_or(name));
            let media_type = file.stated_media_type().unwrap_or(ANY_BYTES);
            text += &format!(
                "{}; filename=\"{file_name}\"\r\nContent-Type: {media_type}\r\n\r\n",
                start(name)
            );
            pieces.extend([Upload::from_bytes(text), file.clone()]);
            text = "\r\n".to_owned();
        }
        pieces.push(Upload::from_bytes(format!("{text}--{boundary}--\r\n")));
        send(
            request,
            &format!("multipart/form-data; boundary={boundary}"),
            pieces,
        );
    }

    fn send(request: &mut Request, media_type: &str, pieces: Vec<Upload>) {
        if let Ok(media_type) = HeaderValue::try_from(media_type) {
            request.headers.entry(CONTENT_TYPE).or_insert(media_type);
        }
        request.payload = Some(Payload(pieces));
    }
}
