//! Bytes to text and back, without loss.
//!
//! A byte-order mark decides the encoding; then the zero bytes of UTF-16; then an `:- encoding`
//! directive; then UTF-8 if the bytes are valid as that, and otherwise Latin-1, in which any bytes
//! are valid. One encoding holds for the whole file.

use std::borrow::Cow;

use memchr::memmem;

use super::limits;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// A zero byte this early marks a binary file. Later on, one may stand in a comment or in quotes.
const SNIFFED_BYTES: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    charset: Charset,
    has_mark: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Charset {
    #[default]
    Utf8,
    Latin1,
    Utf16Little,
    Utf16Big,
}

/// The text without its byte-order mark, or why there is none.
pub fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), String> {
    if bytes.len() > limits::FILE_BYTES {
        let most = limits::FILE_BYTES >> 20;
        return Err(format!("the file is larger than {most} MiB, which is the most that blockgen reads"));
    }
    let (mut charset, mark_length) = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("the file is in UTF-32; save it as UTF-8".into()),
        [0xEF, 0xBB, 0xBF, ..] => (Charset::Utf8, 3),
        [0xFF, 0xFE, ..] => (Charset::Utf16Little, 2),
        [0xFE, 0xFF, ..] => (Charset::Utf16Big, 2),
        [1..=0xFF, 0, ..] => (Charset::Utf16Little, 0),
        [0, 1..=0xFF, ..] => (Charset::Utf16Big, 0),
        _ if declares_latin1(&bytes) => (Charset::Latin1, 0),
        _ => (Charset::Utf8, 0),
    };
    let has_mark = mark_length > 0;
    bytes.drain(..mark_length);
    let text = match charset {
        Charset::Utf16Little => from_utf16(&bytes, u16::from_le_bytes)?,
        Charset::Utf16Big => from_utf16(&bytes, u16::from_be_bytes)?,
        Charset::Latin1 => from_latin1(&bytes),
        Charset::Utf8 => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) if has_mark => {
                let line =
                    1 + memchr::memchr_iter(b'\n', &error.as_bytes()[..error.utf8_error().valid_up_to()]).count();
                return Err(format!("the file starts with the mark of UTF-8, but line {line} is not valid UTF-8"));
            }
            Err(error) => {
                charset = Charset::Latin1;
                from_latin1(error.as_bytes())
            }
        },
    };
    if text.bytes().take(SNIFFED_BYTES).any(|byte| byte == 0) {
        return Err("the file holds zero bytes, so it is not Prolog text".into());
    }
    Ok((text, Encoding { charset, has_mark }))
}

impl Encoding {
    pub fn encode(self, text: &str) -> Result<Vec<u8>, String> {
        let text = if self.has_mark { Cow::Owned(format!("{BYTE_ORDER_MARK}{text}")) } else { Cow::Borrowed(text) };
        match self.charset {
            Charset::Utf8 => Ok(text.into_owned().into_bytes()),
            Charset::Utf16Little => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Charset::Utf16Big => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Charset::Latin1 => text
                .chars()
                .map(|c| {
                    u8::try_from(c).map_err(|_| format!("`{c}` cannot be written in Latin-1, the file's encoding"))
                })
                .collect(),
        }
    }
}

/// The text with a line feed at the end of each line, and the same offsets. A lone carriage return
/// ends a line only in a file whose first line ends with one.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let first_end = memchr::memchr2(b'\r', b'\n', text.as_bytes()).unwrap_or(text.len());
    let rest = &text[first_end..];
    if rest.starts_with('\r') && !rest.trim_start_matches('\r').starts_with('\n') {
        Cow::Owned(text.replace('\r', "\n"))
    } else {
        Cow::Borrowed(text)
    }
}

fn from_latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok().filter(|_| odd_byte.is_empty()).ok_or_else(|| "the file starts as UTF-16, but is not valid UTF-16".into())
}

/// Whether the first `:- encoding` that starts a line names an encoding of one byte a character.
fn declares_latin1(bytes: &[u8]) -> bool {
    const OPENING: &[u8] = b"encoding(";
    let declared = memmem::find_iter(bytes, OPENING).find_map(|at| {
        let before = bytes[..at].trim_ascii_end().strip_suffix(b":-")?;
        let starts_line = matches!(before.iter().rfind(|b| !b" \t".contains(b)), None | Some(b'\n' | b'\r'));
        starts_line.then(|| bytes[at + OPENING.len()..].split(|&b| b == b')').next()).flatten()
    });
    declared.is_some_and(|name| {
        let name = String::from_utf8_lossy(name).to_ascii_lowercase();
        matches!(name.trim().trim_matches('\''), "iso_latin_1" | "iso-8859-1" | "octet")
    })
}
