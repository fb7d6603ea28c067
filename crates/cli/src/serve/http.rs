//! As much of HTTP as one local page needs: one request to a connection, and no bodies.

use std::collections::HashMap;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::str::FromStr;
use std::time::Duration;

const MAX_HEAD: usize = 64 << 10;
const PATIENCE: Duration = Duration::from_secs(20);
const HEADERS: &str = "\
Content-Security-Policy: default-src 'self'; img-src 'self' data:; frame-ancestors 'none'\r\n\
X-Content-Type-Options: nosniff\r\nReferrer-Policy: same-origin\r\nCache-Control: no-store\r\nConnection: close\r\n";

pub(super) struct Request {
    pub method: String,
    pub path: String,
    query: HashMap<String, String>,
}

impl Request {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.query.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }

    pub fn text(&self, name: &str) -> &str {
        self.get(name).unwrap_or_default()
    }

    pub fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>, String> {
        self.get(name)
            .map(|value| value.parse().map_err(|_| format!("`{name}` must be a number")))
            .transpose()
    }
}

pub(super) struct Response {
    pub status: u16,
    pub kind: &'static str,
    pub body: Vec<u8>,
}

impl Response {
    pub fn new(kind: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: 200, kind, body: body.into() }
    }

    pub fn json(value: &serde_json::Value) -> Self {
        Self::new("application/json", value.to_string())
    }

    pub fn error(status: u16, message: &str) -> Self {
        Self { status, ..Self::json(&serde_json::json!({ "error": message })) }
    }
}

/// Answers each connection on a thread of its own, so that a heavy sentence holds up nothing else.
pub(super) fn serve(
    listener: &TcpListener,
    answer: impl Fn(&Request) -> Response + Sync,
) -> io::Result<()> {
    let answer = &answer;
    std::thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            // A browser that has gone away needs no answer, and one without a thread asks again.
            let _ = std::thread::Builder::new()
                .stack_size(16 << 20)
                .spawn_scoped(scope, move || converse(stream, answer));
        }
    });
    Ok(())
}

fn converse(mut stream: TcpStream, answer: &impl Fn(&Request) -> Response) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let (mut head, mut chunk) = (Vec::new(), [0; 4096]);
    let Response { status, kind, body } = loop {
        match stream.read(&mut chunk)? {
            0 => return Ok(()),
            count => head.extend(&chunk[..count]),
        }
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut request = httparse::Request::new(&mut headers);
        match request.parse(&head) {
            Ok(httparse::Status::Partial) if head.len() <= MAX_HEAD => {}
            Ok(httparse::Status::Partial) => break Response::error(431, "the request is too long"),
            Ok(httparse::Status::Complete(_)) => {
                break admit(&request).map_or_else(|refusal| refusal, |request| answer(&request));
            }
            Err(error) => {
                break Response::error(400, &format!("the request is malformed: {error}"));
            }
        }
    };
    let reason = if status == 200 { "OK" } else { "Refused" };
    let head = format!(
        "HTTP/1.1 {status} {reason}\r\nContent-Type: {kind}; charset=utf-8\r\nContent-Length: {}\r\n{HEADERS}\r\n",
        body.len()
    );
    stream.write_all(&[head.as_bytes(), &body].concat())?;
    stream.shutdown(Shutdown::Write)?;
    // Closing with input unread would reset the connection before the answer is read.
    io::copy(&mut stream.take(1 << 20), &mut io::sink()).map(drop)
}

/// Refuses what another site's page sends, whether directly or under a name that it points here.
fn admit(request: &httparse::Request<'_, '_>) -> Result<Request, Response> {
    let header = |name: &str| {
        request
            .headers
            .iter()
            .find(|header| header.name.eq_ignore_ascii_case(name))
            .map(|header| String::from_utf8_lossy(header.value).to_lowercase())
    };
    let host = header("host").unwrap_or_default();
    // Any port will do, since a tunnel may forward another one here.
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host.as_str(), |(name, _)| name);
    if !["127.0.0.1", "localhost", "[::1]"].contains(&name) {
        return Err(Response::error(403, "the workbench answers only as localhost or 127.0.0.1"));
    }
    let target = request.path.unwrap_or_default();
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let is_foreign = header("sec-fetch-site").is_some_and(|site| site.ends_with("-site"))
        && path.starts_with("/api/");
    if is_foreign || header("origin").is_some_and(|origin| origin != format!("http://{host}")) {
        return Err(Response::error(403, "the workbench answers only its own page"));
    }
    let query = form_urlencoded::parse(query.as_bytes()).into_owned().collect();
    Ok(Request {
        method: request.method.unwrap_or_default().to_owned(),
        path: path.to_owned(),
        query,
    })
}
