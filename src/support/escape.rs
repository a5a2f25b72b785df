//! A user's text, made fit for a message.

use std::fmt::Display;

/// The text with an escape in place of each character that could end a line, steer a terminal or
/// reverse the direction of writing. All other characters stay, so a second call changes nothing.
///
/// ```
/// assert_eq!(allroots::io::escape_controls("é\n\x1b[2J"), r"é\n\u{1b}[2J");
/// ```
pub fn escape_controls(text: impl Display) -> String {
    let mut escaped = String::new();
    for c in text.to_string().chars() {
        let is_layout = matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || is_layout {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}
