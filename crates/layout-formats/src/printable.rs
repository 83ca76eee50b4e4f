use std::borrow::Cow;

/// `text` with an escape such as `\u{1b}` for each character that would act on a terminal, reorder
/// the text round it, or be illegal in XML.
///
/// ```
/// assert_eq!(layout_formats::printable("é\u{1b}[2J"), "é\\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    let acts = |character: char| {
        character.is_control()
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
            || matches!(character, '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(acts) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        match acts(character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown.into()
}
