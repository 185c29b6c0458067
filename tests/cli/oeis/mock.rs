//! A stand-in for the OEIS on the loopback interface.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use crate::harness::{Outcome, Sandbox};

#[derive(Clone)]
pub struct Request {
    pub url: String,
    pub time: Instant,
    headers: Vec<tiny_http::Header>,
}

impl Request {
    pub fn header(&self, name: &'static str) -> Option<&str> {
        self.headers.iter().find(|header| header.field.equiv(name)).map(|header| header.value.as_str())
    }
}

pub type Response = tiny_http::Response<std::io::Cursor<Vec<u8>>>;

pub fn reply(status: u16, body: impl Into<Vec<u8>>, headers: &[(&str, &str)]) -> Response {
    let response = Response::from_data(body).with_status_code(status);
    headers.iter().fold(response, |response, &(name, value)| {
        response.with_header(tiny_http::Header::from_bytes(name, value).unwrap())
    })
}

pub struct Mock {
    server: Arc<tiny_http::Server>,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl Mock {
    /// `answer` gets each request and the number of earlier ones.
    pub fn start(answer: impl Fn(&Request, usize) -> Response + Send + 'static) -> Self {
        let mock = Self { server: Arc::new(tiny_http::Server::http("127.0.0.1:0").unwrap()), requests: Arc::default() };
        let (server, requests) = (mock.server.clone(), mock.requests.clone());
        std::thread::spawn(move || {
            for incoming in server.incoming_requests() {
                let headers = incoming.headers().to_vec();
                let request = Request { url: incoming.url().to_owned(), time: Instant::now(), headers };
                let earlier = requests.lock().unwrap().len();
                requests.lock().unwrap().push(request.clone());
                // The client hangs up on replies that it refuses.
                let _ = incoming.respond(answer(&request, earlier));
            }
        });
        mock
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.server.server_addr())
    }

    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }

    pub fn command(&self, sandbox: &Sandbox, args: &[&str]) -> assert_cmd::Command {
        let mut command = sandbox.command(args);
        command.env("PINYON_OEIS_URL", self.url()).env("PINYON_OEIS_DELAY", "0");
        command
    }

    pub fn run(&self, sandbox: &Sandbox, args: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(sandbox, args))
    }
}

impl Drop for Mock {
    fn drop(&mut self) {
        self.server.unblock();
    }
}
