use http::Extensions;
use stackjson::Options;

pub(crate) const DEFAULT_OPTIONS: Options = Options::untrusted().reject_struct_arrays(true);

/// An application's own options for the extractors. Give it to a router or a route with
/// `.layer(axum::Extension(config))`.
///
/// ```
/// let config = stackjson_axum::JsonConfig::new(|options| options.max_depth(16));
/// ```
#[derive(Clone, Debug)]
pub struct JsonConfig {
    options: Options,
}

impl JsonConfig {
    /// Has `change` adjust the defaults, which are [`Options::untrusted`] with
    /// [`reject_struct_arrays`](Options::reject_struct_arrays).
    pub fn new(change: impl FnOnce(Options) -> Options) -> Self {
        Self { options: change(DEFAULT_OPTIONS) }
    }
}

/// The options for a request that has these extensions.
pub(crate) fn options_in(extensions: &Extensions) -> &Options {
    extensions.get::<JsonConfig>().map_or(const { &DEFAULT_OPTIONS }, |config| &config.options)
}
