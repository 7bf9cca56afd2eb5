//! What the program says, and the status it exits with.

use std::io::{ErrorKind as IoKind, Write};
use std::process::ExitCode;

use bandeau::{Error, ErrorKind};

pub enum Failure {
    Input(String),
    Usage(String),
    NoPlan(String),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let (status, message) = match self {
            Self::Input(message) => (1, message),
            Self::Usage(message) => (2, message),
            Self::NoPlan(message) => (3, message),
        };
        tell(&format!("error: {message}"));
        ExitCode::from(status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Usage => Self::Usage(error.to_string()),
            _ => Self::Input(error.to_string()),
        }
    }
}

/// Writes a result to standard output. A reader that stops early, as `head` does, is no failure.
pub fn print(result: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = std::io::stdout().lock();
    match output.write_all(result.as_ref()).and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != IoKind::BrokenPipe => {
            Err(Failure::Input(format!("standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error; if that is closed there is nobody left to tell.
pub fn tell(message: &str) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub fn warn(warnings: &[String]) {
    for warning in warnings {
        tell(&format!("warning: {warning}"));
    }
}
