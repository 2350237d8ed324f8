//! Writes messages without `core::fmt`, which would add kilobytes to firmware.

use core::fmt;

/// Something that can be put in a message.
pub(crate) trait Message {
    fn write(&self, put: &mut dyn FnMut(&str));

    fn display(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result
    where
        Self: Sized,
    {
        let mut outcome = Ok(());
        self.write(&mut |text| outcome = outcome.and_then(|()| f.write_str(text)));
        outcome
    }
}

impl Message for &str {
    fn write(&self, put: &mut dyn FnMut(&str)) {
        put(self);
    }
}

impl Message for usize {
    fn write(&self, put: &mut dyn FnMut(&str)) {
        if *self >= 10 {
            (self / 10).write(put);
        }
        put(char::from(b'0' + (self % 10) as u8).encode_utf8(&mut [0; 4]));
    }
}

impl Message for i32 {
    fn write(&self, put: &mut dyn FnMut(&str)) {
        put(if *self < 0 { "-" } else { "" });
        (self.unsigned_abs() as usize).write(put);
    }
}

/// Bytes that ought to be UTF-8.
pub(crate) struct Text<'a>(pub &'a [u8]);

impl Message for Text<'_> {
    fn write(&self, put: &mut dyn FnMut(&str)) {
        for chunk in self.0.utf8_chunks() {
            put(chunk.valid());
            put(if chunk.invalid().is_empty() { "" } else { "\u{fffd}" });
        }
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(f)
    }
}

/// Writes as many whole characters as fit, and returns their length in bytes.
pub(crate) fn write_cut(buffer: &mut [u8], message: &dyn Message) -> usize {
    let (mut length, mut room) = (0, buffer.len());
    message.write(&mut |text| {
        let mut fits = text.len().min(room);
        while !text.is_char_boundary(fits) {
            fits -= 1;
        }
        buffer[length..][..fits].copy_from_slice(&text.as_bytes()[..fits]);
        (length, room) = (length + fits, if fits < text.len() { 0 } else { room - fits });
    });
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(room: usize, message: &dyn Message) -> std::string::String {
        let mut buffer = vec![0; room];
        let length = write_cut(&mut buffer, message);
        core::str::from_utf8(&buffer[..length]).unwrap().into()
    }

    #[test]
    fn numbers_are_decimal() {
        for number in [0, 9, 10, -1, 1203, i32::MIN, i32::MAX] {
            assert_eq!(cut(30, &number), format!("{number}"));
        }
        assert_eq!(cut(30, &usize::MAX), format!("{}", usize::MAX));
    }

    #[test]
    fn nothing_follows_a_cut_character() {
        assert_eq!(cut(3, &Text(b"a\xffb")), "a");
        assert_eq!(cut(5, &Text(b"a\xffb")), "a\u{fffd}b");
        assert_eq!(cut(3, &"да"), "д");
    }
}
