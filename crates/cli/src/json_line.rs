//! A JSON value on one line.

use serde_json::Value;

/// Bytes from which a string is worth copying whole.
const LONG_TEXT: usize = 4096;

/// An equation can have a hundred megabytes, which are copied once rather than escaped byte by byte.
pub(crate) fn json_line(value: &Value) -> String {
    let mut line = String::with_capacity(long_text_size(value) + 256);
    write_json(value, &mut line);
    line + "\n"
}

fn long_text_size(value: &Value) -> usize {
    match value {
        Value::String(text) if text.len() >= LONG_TEXT => text.len() + 16,
        Value::Array(items) => items.iter().map(long_text_size).sum(),
        Value::Object(fields) => fields.values().map(long_text_size).sum(),
        _ => 0,
    }
}

fn write_json(value: &Value, line: &mut String) {
    let needs_escapes = |text: &str| {
        text.bytes().fold(false, |any, byte| any | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
    };
    match value {
        Value::String(text) if !needs_escapes(text) => line.extend(["\"", text, "\""]),
        Value::Array(items) if long_text_size(value) > 0 => {
            for (index, item) in items.iter().enumerate() {
                line.push(if index == 0 { '[' } else { ',' });
                write_json(item, line);
            }
            line.push(']');
        }
        Value::Object(fields) if long_text_size(value) > 0 => {
            for (index, (name, item)) in fields.iter().enumerate() {
                line.extend([
                    if index == 0 { "{" } else { "," },
                    &Value::from(name.as_str()).to_string(),
                    ":",
                ]);
                write_json(item, line);
            }
            line.push('}');
        }
        _ => *line += &serde_json::to_string(value).unwrap_or_default(),
    }
}
