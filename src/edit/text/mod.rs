//! Text without meaning: where lines and comments are, and range edits that keep them whole.

mod draft;
mod layout;
mod patches;

pub use draft::Draft;
pub use layout::Layout;
pub use patches::Patches;
