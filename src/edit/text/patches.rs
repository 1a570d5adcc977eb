//! Range edits to one text.
//!
//! Edits nest through [`Patches::take`]: an edit that moves text takes it with the edits already
//! made inside it. So inner edits are made first.

use std::collections::BTreeMap;
use std::ops::Range;

pub struct Patches<'t> {
    text: &'t str,
    /// By start, and then in the order in which they were made.
    patches: BTreeMap<(usize, usize), Patch>,
    made: usize,
}

struct Patch {
    end: usize,
    text: String,
}

impl<'t> Patches<'t> {
    pub fn new(text: &'t str) -> Patches<'t> {
        Patches { text, patches: BTreeMap::new(), made: 0 }
    }

    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.made += 1;
        self.patches.insert((range.start, self.made), Patch { end: range.end, text: text.into() });
    }

    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    /// Inserts ahead of all else that is put at this place.
    pub fn insert_first(&mut self, at: usize, text: String) {
        self.patches.entry((at, 0)).or_insert(Patch { end: at, text: String::new() }).text.insert_str(0, &text);
    }

    pub fn delete(&mut self, range: Range<usize>) {
        self.replace(range, "");
    }

    /// Whether an edit starts in the range, or at its end.
    pub fn touches(&self, range: &Range<usize>) -> bool {
        self.patches.range((range.start, 0)..(range.end + 1, 0)).next().is_some()
    }

    /// The text of a range with its edits made. They are used up.
    pub fn take(&mut self, range: Range<usize>) -> String {
        let starts = (range.start, 0)..(range.end + 1, 0);
        let (mut result, mut copied) = (String::new(), range.start);
        for ((start, _), patch) in self.patches.extract_if(starts, |_, patch| patch.end <= range.end) {
            append(&mut result, &self.text[copied.min(start)..start]);
            // Directly after a name, a parenthesis would open its arguments.
            if patch.text.starts_with('(')
                && result.ends_with(|last| is_symbol(last) || is_alphanumeric(last) || last == ';')
            {
                result.push(' ');
            }
            append(&mut result, &patch.text);
            copied = copied.max(patch.end);
        }
        append(&mut result, &self.text[copied..range.end]);
        result
    }
}

/// Puts a space between two pieces that would otherwise read as one token.
fn append(text: &mut String, more: &str) {
    let both = |class: fn(char) -> bool| text.ends_with(class) && more.starts_with(class);
    if both(is_symbol) || both(is_alphanumeric) {
        text.push(' ');
    }
    text.push_str(more);
}

fn is_symbol(character: char) -> bool {
    "#$&*+-./:<=>?@^~\\".contains(character)
        || !(character.is_ascii() || character.is_alphanumeric() || character.is_whitespace())
}

fn is_alphanumeric(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
