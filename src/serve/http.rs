//! Serves the site to browsers on this machine. Only here do pages get the script that reloads them.

use std::io::Cursor;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use percent_encoding::percent_decode_str;
use tiny_http::{Header, Method, Request, Response, Server};

use super::tracked::Live;
use crate::base::diagnostic::{Diagnostic, Result};

const RELOAD_SCRIPT: &str = include_str!("../../assets/reload.js");
/// `assets/reload.js` asks here what has become of the builds.
const STATUS_PATH: &str = ".rocqfold-status";
const HTML: &str = "text/html; charset=utf-8";
const THREADS: usize = 4;

type Answer = Response<Cursor<Vec<u8>>>;

pub fn listen(port: u16) -> Result<Server> {
    let fault = |error: &dyn std::fmt::Display| {
        let message = format!("cannot listen on port {port}: {error}");
        Box::new(
            Diagnostic::error("serve", message)
                .hint("give another, as in `--serve 8001`; with 0, any that is free"),
        )
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| fault(&error))?;
    Server::from_listener(listener, None).map_err(|error| fault(&error))
}

/// Answers from now on, and gives the site's address.
pub fn answer(server: Server, live: Arc<Live>) -> String {
    let address = format!("http://{}/", server.server_addr());
    let server = Arc::new(server);
    for _ in 0..THREADS {
        let (server, live) = (Arc::clone(&server), Arc::clone(&live));
        std::thread::spawn(move || {
            for request in server.incoming_requests() {
                let answer = answer_to(&request, &live);
                // The browser may have gone on.
                let _ = request.respond(answer);
            }
        });
    }
    address
}

/// Another site can point its own name at 127.0.0.1, but the browser still sends that name.
fn is_local(request: &Request) -> bool {
    let host = request.headers().iter().find(|header| header.field.equiv("Host"));
    let host = host.map_or("", |header| header.value.as_str());
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |(name, _)| name);
    ["127.0.0.1", "localhost", "[::1]"].iter().any(|local| name.eq_ignore_ascii_case(local))
}

fn answer_to(request: &Request, live: &Live) -> Answer {
    if !is_local(request) {
        return answer_with(
            403,
            "text/plain",
            b"This server answers only to localhost.\n".to_vec(),
        );
    }
    if !matches!(request.method(), Method::Get | Method::Head) {
        return answer_with(405, "text/plain", Vec::new());
    }
    let path = request.url().split('?').next().unwrap_or("").trim_start_matches('/');
    let name = percent_decode_str(path).decode_utf8_lossy();
    // Before the file is read, so that a page is never taken for newer than it is.
    let build = format!("{}-{}", std::process::id(), live.state().builds);
    if name == STATUS_PATH {
        let status = serde_json::json!({ "build": build, "messages": live.state().messages });
        return answer_with(200, "application/json", status.to_string().into_bytes());
    }
    let name = if name.is_empty() { live.state().front_page.clone() } else { name.into_owned() };
    match file_of(&name, live) {
        Some(page) if type_of(&name) == HTML => answer_with(200, HTML, with_script(page, &build)),
        Some(content) => answer_with(200, type_of(&name), content),
        None => {
            let page = b"<!DOCTYPE html><title>Not found</title><p>The site has no such page.</p>";
            answer_with(404, HTML, with_script(page.to_vec(), &build))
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

/// At the very end, where a browser still takes it into the body.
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

fn answer_with(status: u16, content_type: &str, content: Vec<u8>) -> Answer {
    let headers = [("Content-Type", content_type), ("Cache-Control", "no-store")];
    let answer =
        Response::from_data(content).with_status_code(status).with_chunked_threshold(usize::MAX);
    headers
        .into_iter()
        .flat_map(|(name, value)| Header::from_bytes(name, value))
        .fold(answer, Response::with_header)
}
