//! The extractor and response for one document.

use std::ops::{Deref, DerefMut};

use axum_core::RequestExt;
use axum_core::body::Body;
use axum_core::extract::{FromRequest, OptionalFromRequest, Request};
use axum_core::response::{IntoResponse, Response};
use bytes::Bytes;
use http::header::CONTENT_TYPE;
use http::{HeaderValue, StatusCode};
use http_body_util::BodyExt;
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use stackjson::Options;

use crate::config::{DEFAULT_OPTIONS, options_in};
use crate::media_type::{self, Layout};
use crate::rejection::{Fault, JsonRejection, Problem};

/// A request's body decoded as a `T`, or a `T` encoded as a response, in place of `axum::Json`.
///
/// The request needs the content type `application/json`, or one that ends in `+json`. As an
/// `Option<Json<T>>` it is `None` if there is no content type at all. A [`JsonConfig`](crate::JsonConfig)
/// changes what is accepted.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Json<T>(pub T);

impl<T: DeserializeOwned> Json<T> {
    /// Decodes a body that has already been read, with the default options.
    ///
    /// # Errors
    ///
    /// If the body is not JSON, passes a limit, or does not fit `T`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, JsonRejection> {
        Self::decode(bytes, const { &DEFAULT_OPTIONS })
    }

    fn decode(bytes: &[u8], options: &Options) -> Result<Self, JsonRejection> {
        stackjson::from_slice_with(bytes, options)
            .map(Self)
            .map_err(|error| reject(error, bytes, options))
    }
}

/// Decoding stops at the first value that does not fit. If the text is bad further on, that is reported
/// instead, so that 422 always means valid JSON.
#[cold]
fn reject(error: stackjson::Error, bytes: &[u8], options: &Options) -> JsonRejection {
    let later = error.is_data().then(|| stackjson::validate_with(bytes, options).err());
    Fault::Json(later.flatten().unwrap_or(error)).into()
}

/// Reads a body to its end, or until it has more than `most` bytes.
async fn read_body(mut body: Body, most: u64) -> Result<Bytes, JsonRejection> {
    // A body of one chunk is not copied. No room is reserved for a length that is only declared.
    let (mut first, mut joined) = (Bytes::new(), Vec::new());
    while let Some(frame) = body.frame().await {
        let Ok(chunk) = frame.map_err(Fault::of_body)?.into_data() else { continue };
        if first.is_empty() && joined.is_empty() {
            first = chunk;
        } else {
            joined.extend_from_slice(&std::mem::take(&mut first));
            joined.extend_from_slice(&chunk);
        }
        // The parser has to see the whole of a character that the limit cuts.
        if (first.len() + joined.len()) as u64 > most.saturating_add(4) {
            break;
        }
    }
    Ok(if joined.is_empty() { first } else { joined.into() })
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Json<T> {
    type Rejection = JsonRejection;

    async fn from_request(request: Request, _: &S) -> Result<Self, JsonRejection> {
        if Layout::of(request.headers()) != Some(Layout::Document) {
            return Err(Fault::NotJson.into());
        }
        let options = options_in(request.extensions()).clone();
        let bytes = read_body(request.into_limited_body(), options.document_bytes()).await?;
        Self::decode(&bytes, &options)
    }
}

impl<T: DeserializeOwned, S: Send + Sync> OptionalFromRequest<S> for Json<T> {
    type Rejection = JsonRejection;

    async fn from_request(request: Request, state: &S) -> Result<Option<Self>, JsonRejection> {
        if !request.headers().contains_key(CONTENT_TYPE) {
            return Ok(None);
        }
        <Self as FromRequest<S>>::from_request(request, state).await.map(Some)
    }
}

/// A value that cannot be encoded gives a problem document with the status 500.
impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        match stackjson::to_vec(&self.0) {
            Ok(bytes) => {
                let headers = [(CONTENT_TYPE, HeaderValue::from_static(media_type::JSON))];
                (headers, Body::from(bytes)).into_response()
            }
            Err(_) => Problem {
                status: StatusCode::INTERNAL_SERVER_ERROR,
                code: "unwritable_response",
                detail: "the response cannot be written as JSON",
                cause: None,
            }
            .into_response(),
        }
    }
}

impl<T> From<T> for Json<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T> Deref for Json<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Json<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
