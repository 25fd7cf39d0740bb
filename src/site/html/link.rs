//! Text that may lead somewhere, as the templates show it.

use std::fmt;

use askama::filters::{Escaper, Html, HtmlSafe};

/// Some text that may lead somewhere.
#[derive(Clone)]
pub struct Link {
    pub text: String,
    /// Where it leads, or `None` if the text stands alone. `url` or `urls` has made it, so it is
    /// safe within an attribute.
    pub url: Option<String>,
}

impl Link {
    /// A text that leads to a URL.
    pub fn new(text: impl Into<String>, url: impl Into<String>) -> Link {
        Link { text: text.into(), url: Some(url.into()) }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Some(url) = &self.url else { return Html.write_escaped_str(out, &self.text) };
        out.write_str("<a href=\"")?;
        out.write_str(url)?;
        out.write_str("\">")?;
        Html.write_escaped_str(&mut *out, &self.text)?;
        out.write_str("</a>")
    }
}

impl HtmlSafe for Link {}
