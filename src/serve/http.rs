//! Serves the site to browsers on this machine. Only here do pages get the script that reloads them.

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::time::Duration;

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::header::{CACHE_CONTROL, CONTENT_TYPE, HOST, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use percent_encoding::percent_decode_str;
use tokio::net::{TcpListener, TcpStream};
use tokio::runtime::Runtime;

use super::tracked::Live;
use crate::base::diagnostic::{Diagnostic, Result};

const RELOAD_SCRIPT: &str = include_str!("../../assets/inline/reload.js");
/// The path at which `assets/inline/reload.js` asks what has become of the builds.
const STATUS_PATH: &str = ".rocqfold-status";
const HTML: &str = "text/html; charset=utf-8";
const TEXT: &str = "text/plain";

type Answer = Response<Full<Bytes>>;

/// A port that is open, and not yet answered.
pub struct Server {
    listener: TcpListener,
    address: SocketAddr,
    runtime: Runtime,
}

impl Server {
    /// Opens a port of this machine, or with 0 any that is free.
    pub fn listen(port: u16) -> Result<Server> {
        let open = || -> io::Result<Server> {
            let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
            let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, port)))?;
            Ok(Server { address: listener.local_addr()?, listener, runtime })
        };
        open().map_err(|error| {
            let fault =
                Diagnostic::error("serve", format!("cannot listen on port {port}: {error}"));
            fault.hint("give another, as in `--serve 8001`; with 0, any that is free").into()
        })
    }

    /// Answers from now on, and gives the site's address.
    pub fn answer(self, live: Arc<Live>) -> String {
        let Server { listener, address, runtime } = self;
        std::thread::spawn(move || runtime.block_on(accept(listener, live)));
        format!("http://{address}/")
    }
}

/// Gives each connection a task of its own, so that a slow one holds up no other.
async fn accept(listener: TcpListener, live: Arc<Live>) {
    loop {
        match listener.accept().await {
            Ok((stream, _)) => drop(tokio::spawn(converse(stream, Arc::clone(&live)))),
            // No more files can be open, until some connection ends.
            Err(_) => tokio::time::sleep(Duration::from_millis(50)).await,
        }
    }
}

/// Answers the requests of one connection. No request's body is read. With a timer, a connection
/// that stays idle is closed in the end.
async fn converse(stream: TcpStream, live: Arc<Live>) {
    let service =
        service_fn(|request| std::future::ready(Ok::<_, Infallible>(answer_to(&request, &live))));
    let mut options = http1::Builder::new();
    options.timer(TokioTimer::new()).half_close(true);
    // The browser may have gone on.
    let _ = options.serve_connection(TokioIo::new(stream), service).await;
}

/// Whether a request is addressed to this machine. Another site can point its own name at
/// 127.0.0.1, but the browser still sends that name.
fn is_local(request: &Request<Incoming>) -> bool {
    let host = request.headers().get(HOST).and_then(|host| host.to_str().ok()).unwrap_or("");
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |(name, _)| name);
    ["127.0.0.1", "localhost", "[::1]"].iter().any(|local| name.eq_ignore_ascii_case(local))
}

fn answer_to(request: &Request<Incoming>, live: &Live) -> Answer {
    if !is_local(request) {
        let refusal = b"This server answers only to localhost.\n";
        return answer_with(StatusCode::FORBIDDEN, TEXT, refusal.to_vec());
    }
    if !matches!(*request.method(), Method::GET | Method::HEAD) {
        return answer_with(StatusCode::METHOD_NOT_ALLOWED, TEXT, Vec::new());
    }
    let path = request.uri().path().trim_start_matches('/');
    let name = percent_decode_str(path).decode_utf8_lossy();
    // Before the file is read, so that a page is never taken for newer than it is.
    let build = format!("{}-{}", std::process::id(), live.state().builds);
    if name == STATUS_PATH {
        let state = live.state();
        let status = serde_json::json!({ "build": build, "messages": state.messages, "isBuilding": state.is_building });
        return answer_with(StatusCode::OK, "application/json", status.to_string().into_bytes());
    }
    let name = if name.is_empty() { live.state().front_page.clone() } else { name.into_owned() };
    match file_of(&name, live) {
        Some(page) if type_of(&name) == HTML => {
            answer_with(StatusCode::OK, HTML, with_script(page, &build))
        }
        Some(content) => answer_with(StatusCode::OK, type_of(&name), content),
        None => {
            let page = b"<!DOCTYPE html><title>Not found</title><p>The site has no such page.</p>";
            answer_with(StatusCode::NOT_FOUND, HTML, with_script(page.to_vec(), &build))
        }
    }
}

/// One that the builds wrote; or, in a folder that holds only the site, one that the user put there.
fn file_of(name: &str, live: &Live) -> Option<Vec<u8>> {
    let state = live.state();
    let is_hidden = name.split(['/', '\\']).any(|part| part.starts_with('.'));
    let is_offered = !is_hidden && (state.written.contains(name) || !state.holds_inputs);
    let folder = state.output.clone();
    drop(state);
    let path = is_offered.then(|| folder.join(name).canonicalize())?.ok()?;
    (path.starts_with(&folder) && path.is_file()).then(|| std::fs::read(path).ok())?
}

/// Adds the script that reloads a page. It goes at the very end, where a browser still takes it
/// into the body.
fn with_script(mut page: Vec<u8>, build: &str) -> Vec<u8> {
    page.extend(format!("<script data-build=\"{build}\">{RELOAD_SCRIPT}</script>\n").bytes());
    page
}

fn type_of(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or("").to_ascii_lowercase().as_str() {
        "html" | "htm" => HTML,
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "json" => "application/json",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "pdf" => "application/pdf",
        _ => "application/octet-stream",
    }
}

fn answer_with(status: StatusCode, content_type: &'static str, content: Vec<u8>) -> Answer {
    let mut answer = Response::new(Full::from(content));
    *answer.status_mut() = status;
    answer.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(content_type));
    answer.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
    answer
}
