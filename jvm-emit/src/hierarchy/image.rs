//! `lib/modules`, the file in which a JDK has kept its classes since Java 9.
//!
//! It has a header of seven words, two hash tables, the *locations*, the strings that those name,
//! and then the files. A location is a list of numbers that each say what they are. Words are in the
//! byte order of the machine.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

use rustc_hash::FxHashMap;

use super::source::read_whole;

const MAGIC: u32 = 0xCAFE_DADA;
const HEADER_WORDS: usize = 7;

// The kinds of number in a location.
const END: usize = 0;
const FOLDER: usize = 2;
const STEM: usize = 3;
const EXTENSION: usize = 4;
const OFFSET: usize = 5;
const COMPRESSED_SIZE: usize = 6;
const SIZE: usize = 7;

type Location = [u64; 8];

pub(super) struct Image {
    file: File,
    /// Where the files start.
    start: u64,
    classes: FxHashMap<String, Location>,
}

fn invalid(problem: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, problem)
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u64> {
    bytes.as_chunks().0.iter().map(|word| u32::from_ne_bytes(*word).into())
}

impl Image {
    pub fn open(file: File) -> io::Result<Self> {
        let header: Vec<u64> = words(&read_whole((&file).take(4 * HEADER_WORDS as u64))?).collect();
        let (slots, locations, strings) = match header[..] {
            [magic, version, _, _, slots, locations, strings]
                if magic == MAGIC.into() && version >> 16 == 1 =>
            {
                (slots, locations, strings)
            }
            _ => return Err(invalid("it is not a run-time image of version 1")),
        };
        let size = 8 * slots + locations + strings;
        let index = read_whole((&file).take(size))?;
        let classes = list_classes(&index, slots as usize, locations as usize);
        let classes = classes.filter(|_| index.len() as u64 == size);
        let classes = classes.ok_or_else(|| invalid("its index is damaged"))?;
        Ok(Image { file, start: 4 * HEADER_WORDS as u64 + size, classes })
    }

    pub fn read(&mut self, class: &str) -> io::Result<Vec<u8>> {
        let location = self.classes.get(class).ok_or(ErrorKind::NotFound)?;
        self.file.seek(SeekFrom::Start(self.start.saturating_add(location[OFFSET])))?;
        match location[COMPRESSED_SIZE] {
            0 => read_whole((&self.file).take(location[SIZE])),
            size => inflate(&read_whole((&self.file).take(size))?),
        }
    }
}

fn list_classes(
    index: &[u8],
    slots: usize,
    locations: usize,
) -> Option<FxHashMap<String, Location>> {
    let (starts, rest) = index.get(slots.checked_mul(4)?..)?.split_at_checked(4 * slots)?;
    let (locations, strings) = rest.split_at_checked(locations)?;
    let string = |at: u64| strings.get(at as usize..)?.split(|&byte| byte == 0).next();
    let mut classes = FxHashMap::default();
    for start in words(starts) {
        let location = read_location(locations.get(start as usize..)?)?;
        if string(location[EXTENSION])? == b"class" {
            let name = [string(location[FOLDER])?, b"/", string(location[STEM])?].concat();
            classes.insert(String::from_utf8_lossy(&name).into_owned(), location);
        }
    }
    Some(classes)
}

/// Each number has a byte for its kind and its length, and then its bytes from the highest.
fn read_location(mut bytes: &[u8]) -> Option<Location> {
    let mut location = Location::default();
    loop {
        let head = usize::from(*bytes.split_off_first()?);
        if head >> 3 == END {
            return Some(location);
        }
        let digits = bytes.split_off(..(head & 7) + 1)?;
        if let Some(number) = location.get_mut(head >> 3) {
            *number = digits.iter().fold(0, |high, &low| high << 8 | u64::from(low));
        }
    }
}

/// What `jlink --compress` with `zip` leaves: a header of its own, and then a zlib stream.
#[cfg(feature = "jar")]
fn inflate(compressed: &[u8]) -> io::Result<Vec<u8>> {
    const HEADER_BYTES: usize = 29;
    let stream = compressed.get(HEADER_BYTES..).unwrap_or_default();
    read_whole(flate2::read::ZlibDecoder::new(stream))
        .map_err(|_| invalid("it is damaged, or compressed by another means than zip"))
}

#[cfg(not(feature = "jar"))]
fn inflate(_: &[u8]) -> io::Result<Vec<u8>> {
    Err(invalid("it is compressed, which needs jvm-emit's feature `jar`"))
}
