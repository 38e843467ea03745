//! The fields `path` and `path_hex` of an object.

use serde::Serialize;

use crate::text::escape::hex;

#[derive(Serialize)]
pub struct ExactPath {
    path: String,
    /// Only where `path` is lossy.
    #[serde(skip_serializing_if = "Option::is_none")]
    path_hex: Option<String>,
}

impl ExactPath {
    pub fn new(bytes: Vec<u8>) -> Self {
        match String::from_utf8(bytes) {
            Ok(path) => Self {
                path,
                path_hex: None,
            },
            Err(error) => Self {
                path: String::from_utf8_lossy(error.as_bytes()).into_owned(),
                path_hex: Some(hex(error.as_bytes())),
            },
        }
    }
}
