//! Reads a form, urlencoded or multipart, as an object. A file becomes its name.

use std::convert::Infallible;

use asm_description::{Api, Location, Operation, URLENCODED};
use futures_util::{FutureExt, stream};
use serde_json::{Map, Value};

use super::parameter;
use crate::api_error::ApiError;
use crate::http::{Request, pairs};

pub(super) fn read(api: &Api, operation: &Operation, request: &Request) -> Result<Value, ApiError> {
    let invalid = |message| ApiError::violates_spec(400, message);
    let media_type = request.header("content-type").unwrap_or("none given");
    let fields = match multer::parse_boundary(media_type) {
        _ if request.body().is_empty() => Vec::new(),
        Ok(boundary) if operation.is_multipart() => {
            // The whole body is at hand, so the reader never waits.
            let fields = parts(request.body().to_vec(), boundary).now_or_never();
            (fields.and_then(Result::ok))
                .ok_or_else(|| invalid("The body is not a multipart form".to_owned()))?
        }
        _ if media_type.starts_with(URLENCODED) && !operation.is_multipart() => {
            pairs(&request.text())
        }
        _ => {
            let message = format!(
                "{} does not accept the content type: {media_type}",
                operation.route
            );
            return Err(ApiError::violates_spec(415, message));
        }
    };
    let mut members = Map::new();
    for input in operation.inputs_in(Location::Form) {
        let value = parameter::among(api, input, &fields).map_err(invalid)?;
        members.extend(value.map(|value| (input.wire.clone(), value)));
    }
    Ok(members.into())
}

async fn parts(body: Vec<u8>, boundary: String) -> multer::Result<Vec<(String, String)>> {
    let mut form = multer::Multipart::new(stream::iter([Ok::<_, Infallible>(body)]), boundary);
    let mut fields = Vec::new();
    while let Some(field) = form.next_field().await? {
        let name = field.name().unwrap_or_default().to_owned();
        let file_name = field.file_name().map(str::to_owned);
        let content = field.bytes().await?;
        fields.push((
            name,
            file_name.unwrap_or_else(|| String::from_utf8_lossy(&content).into_owned()),
        ));
    }
    Ok(fields)
}
