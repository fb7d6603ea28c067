//! Decoding line by line, for input that may be long or interactive.

use std::io::{self, BufRead, Read};

use crate::decode::{MIXED_ENCODINGS, needs_whole_file};
use crate::{LineError, decode};

/// The longest line, and the largest file in UTF-16 or with a declared encoding, in bytes.
const MAX_SIZE: u64 = 256 << 20;

/// The lines of a stream, decoded as [`decode`] would, each with its number.
pub struct Lines<R> {
    reader: R,
    ready: std::vec::IntoIter<String>,
    number: usize,
    /// Whether lines in UTF-8 and in Windows-1252 have been seen, beyond ASCII.
    seen: [bool; 2],
    failed: bool,
}

impl<R: BufRead> Lines<R> {
    /// The lines of `reader`.
    pub fn new(reader: R) -> Self {
        Self { reader, ready: Vec::new().into_iter(), number: 0, seen: [false; 2], failed: false }
    }

    fn read(&mut self) -> io::Result<Vec<u8>> {
        let whole = self.number == 0 && needs_whole_file(self.reader.fill_buf()?);
        let (mut bytes, mut limited) = (Vec::new(), self.reader.by_ref().take(MAX_SIZE));
        let size = if whole {
            limited.read_to_end(&mut bytes)
        } else {
            limited.read_until(b'\n', &mut bytes)
        }?;
        if size as u64 == MAX_SIZE {
            return Err(io::Error::other(format!("the line is longer than {} MB", MAX_SIZE >> 20)));
        }
        Ok(bytes)
    }

    fn refill(&mut self) -> Result<(), LineError> {
        let mut bytes =
            self.read().map_err(|error| LineError::new(self.number + 1, error.to_string()))?;
        if !bytes.is_ascii() {
            self.seen[usize::from(std::str::from_utf8(&bytes).is_err())] = true;
        }
        if self.seen == [true; 2] {
            return Err(LineError::new(self.number + 1, MIXED_ENCODINGS));
        }
        // Behind two blank lines, nothing is taken for the start of a file, or for a bare CR line end.
        let skipped = if self.number > 0 || bytes.ends_with(b"\n") && !needs_whole_file(&bytes) {
            2
        } else {
            0
        };
        if skipped > 0 {
            let mark = if bytes.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 };
            bytes.splice(..mark, *b"\n-\n");
        }
        let text = decode(&bytes)
            .map_err(|fault| LineError { line: self.number + fault.line - skipped, ..fault })?;
        self.ready = text.lines().skip(skipped).map(str::to_owned).collect::<Vec<_>>().into_iter();
        Ok(())
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = Result<(usize, String), LineError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.len() == 0
            && !self.failed
            && let Err(fault) = self.refill()
        {
            self.failed = true;
            return Some(Err(fault));
        }
        let line = self.ready.next()?;
        self.number += 1;
        Some(Ok((self.number, line)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(bytes: &[u8]) -> Result<Vec<String>, LineError> {
        Lines::new(bytes).map(|line| line.map(|(_, text)| text)).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_lines() {
        let saved: [&[u8]; 6] = [
            b"\xc3\xa4\n\nb",
            b"\xef\xbb\xbf\xc3\xa4\r\n\r\nb\r\n",
            b"\xe4\r\rb\r",
            b"\xe4\n\nb\n",
            b"\xff\xfe\xe4\0\n\0\n\0b\0",
            b"\0\xe4\0\n\0\n\0b\0\n",
        ];
        for bytes in saved {
            assert_eq!(lines(bytes).unwrap(), ["ä", "", "b"], "{bytes:?}");
        }
    }

    #[test]
    fn a_stray_carriage_return_ends_no_line() {
        assert_eq!(lines(b"a\r@b\n \r@c\n").unwrap(), ["a @b", "  @c"]);
    }

    #[test]
    fn faults_have_their_line() {
        assert_eq!(lines(b"\xc3\xa4\na\n\xe4").unwrap_err().line, 3);
        assert_eq!(lines(b"a\nb\0\n").unwrap_err().line, 2);
    }
}
