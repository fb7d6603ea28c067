//! Bytes to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::LineError;

pub(crate) const MIXED_ENCODINGS: &str =
    "the file mixes UTF-8 with another encoding; save all of it as UTF-8";

/// Decodes a file, and makes every line end a line feed.
///
/// A byte-order mark decides the encoding, or else a `coding:` comment in the first two lines.
/// Without either, the file is UTF-8 if it can be, and Windows-1252 (which includes Latin-1) if
/// no part of it looks like UTF-8.
///
/// ```
/// assert_eq!(riffle_text::decode(b"l\xe4\xdft\r\n").unwrap(), "läßt\n");
/// ```
pub fn decode(bytes: &[u8]) -> Result<String, LineError> {
    let text = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => decode_as(encoding, &bytes[mark..])?,
        None => decode_as(unmarked_encoding(bytes)?, bytes)?,
    };
    if let Some(at) = text.find('\0') {
        let line = line_at(text.as_bytes(), at);
        return Err(LineError::new(line, "this is not a text file: it holds a zero byte"));
    }
    Ok(if text.contains('\r') { unify_line_ends(&text) } else { text })
}

fn unify_line_ends(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    // Among line feeds, a lone carriage return is a stray character inside a line.
    text.replace('\r', if text.trim_end().contains('\n') { " " } else { "\n" })
}

fn unmarked_encoding(bytes: &[u8]) -> Result<&'static Encoding, LineError> {
    match bytes {
        [0, second, ..] if *second != 0 => return Ok(UTF_16BE),
        [first, 0, ..] if *first != 0 => return Ok(UTF_16LE),
        _ => {}
    }
    if let Some(declared) = declared_encoding(bytes)? {
        // Text in a one-byte encoding is not valid UTF-8 by chance: the comment is out of date.
        let is_stale = declared.is_single_byte() && std::str::from_utf8(bytes).is_ok();
        return Ok(if is_stale { UTF_8 } else { declared });
    }
    let Err(fault) = std::str::from_utf8(bytes) else { return Ok(UTF_8) };
    if bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
        return Ok(WINDOWS_1252);
    }
    Err(LineError::new(line_at(bytes, fault.valid_up_to()), MIXED_ENCODINGS))
}

/// Whether a file that starts so cannot be decoded a line at a time.
pub(crate) fn needs_whole_file(start: &[u8]) -> bool {
    matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..])
        || declared_encoding(start)
            .map_or(true, |declared| declared.is_some_and(|named| named != UTF_8))
}

fn declared_encoding(bytes: &[u8]) -> Result<Option<&'static Encoding>, LineError> {
    for (index, line) in bytes.split(|byte| matches!(byte, b'\n' | b'\r')).take(2).enumerate() {
        if !matches!(line.first(), Some(b';' | b'#' | b'/')) {
            continue;
        }
        let line = String::from_utf8_lossy(line).to_lowercase();
        let Some((before, rest)) = line.split_once("coding:") else { continue };
        let label = rest.split([' ', '\t', ';']).find(|word| !word.is_empty()).unwrap_or_default();
        let bare = ["-unix", "-dos", "-mac"].iter().find_map(|ending| label.strip_suffix(ending));
        let bare = bare.unwrap_or(label).replace("iso-latin", "latin").replace("latin-", "latin");
        let found = Encoding::for_label(bare.as_bytes());
        // Linguists also write "Case coding: nominative", or even "Case coding: Greek".
        let is_prose =
            !line.contains("-*-") && before.trim_end_matches("en").contains(char::is_alphabetic);
        if is_prose && (found.is_none() || bare.chars().all(char::is_alphabetic)) {
            continue;
        }
        return match found {
            // A comment that could be read byte by byte is not in UTF-16, whatever it says.
            Some(encoding) => Ok(Some(encoding.output_encoding())),
            None => Err(LineError::new(index + 1, format!("unknown encoding `{label}`"))),
        };
    }
    Ok(None)
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, LineError> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if damaged {
        let line = line_at(text.as_bytes(), text.find('\u{fffd}').unwrap_or(0));
        let message = format!("the file is marked as {}, but this line is not", encoding.name());
        return Err(LineError::new(line, message));
    }
    Ok(text.into_owned())
}

fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_and_comments_decide_the_encoding() {
        assert_eq!(decode(b"\xef\xbb\xbfa\xc3\xa4").unwrap(), "aä");
        assert_eq!(decode(b"\xff\xfea\0\xe4\0").unwrap(), "aä");
        assert_eq!(decode(b"\0a\0\xe4").unwrap(), "aä");
        assert_eq!(decode(b"; coding: koi8-r\n\xc1").unwrap(), "; coding: koi8-r\nа");
        assert!(decode(b"; -*- Coding: latin-1-unix; -*-\n\xe4").unwrap().ends_with('ä'));
    }

    #[test]
    fn prose_and_stale_comments_decide_nothing() {
        for comment in ["; Case coding: ergative", "# Case coding: Greek", "; coding: latin-1"] {
            let text = format!("{comment}\nä");
            assert_eq!(decode(text.as_bytes()).unwrap(), text);
        }
        assert!(decode(b"; file encoding: koi8-r\n\xc1").unwrap().ends_with('а'));
    }

    #[test]
    fn line_ends_become_line_feeds() {
        assert_eq!(decode(b"a\rb\r").unwrap(), "a\nb\n");
        assert_eq!(decode(b"a\r@b\nc\r\n").unwrap(), "a @b\nc\n");
    }

    #[test]
    fn ambiguous_files_are_refused_at_their_line() {
        assert_eq!(decode(b"\xc3\xa4\n\xe4").unwrap_err().line, 2);
        assert_eq!(decode(b"; coding: utf-8\n\n\xe4").unwrap_err().line, 3);
        assert_eq!(decode(b"; coding: runes").unwrap_err().message, "unknown encoding `runes`");
        assert_eq!(decode(b"ab\ncd\0").unwrap_err().line, 2);
    }
}
