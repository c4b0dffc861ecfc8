//! Standard output, written in large pieces, and the progress line that must not cut into it.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

const CAPACITY: usize = 1 << 16;

/// Writing never fails on the spot: the first error is kept for [`Buffer::status`].
#[derive(Default)]
pub struct Buffer {
    bytes: Vec<u8>,
    error: Option<io::Error>,
    mid_line: bool,
    showing_progress: bool,
    /// It only collects text, for somebody else to write.
    is_draft: bool,
}

impl Buffer {
    pub fn draft() -> Self {
        Self {
            is_draft: true,
            ..Self::default()
        }
    }

    pub fn take_text(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.bytes)).into_owned()
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.bytes(text.as_bytes())
    }

    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend_from_slice(bytes);
        if self.bytes.len() >= CAPACITY && !self.is_draft {
            self.flush();
        }
        self
    }

    #[inline]
    pub fn number(&mut self, value: impl itoa::Integer) -> &mut Self {
        self.text(itoa::Buffer::new().format(value))
    }

    pub fn numbers(&mut self, values: &[i64], separator: &str) -> &mut Self {
        for (index, &value) in values.iter().enumerate() {
            self.text(if index == 0 { "" } else { separator })
                .number(value);
        }
        self
    }

    /// With three decimals. It is printed for each model, so it avoids floating point.
    pub fn seconds(&mut self, time: Duration) -> &mut Self {
        let digit = |unit: u32| b'0' + (time.subsec_millis() / unit % 10) as u8;
        self.number(time.as_secs())
            .bytes(&[b'.', digit(100), digit(10), digit(1)])
    }

    pub fn flush(&mut self) {
        if !self.bytes.is_empty() && self.error.is_none() {
            self.clear_progress();
            self.mid_line = !self.bytes.ends_with(b"\n");
            let mut out = founded_platform::stdout();
            self.error = out.write_all(&self.bytes).and_then(|()| out.flush()).err();
        }
        self.bytes.clear();
    }

    pub fn show_progress(&mut self, line: &str) {
        if !(self.mid_line && io::stdout().is_terminal()) {
            // Wrapping is turned off meanwhile, since a wrapped line could not be erased.
            _ = io::stderr().write_all(format!("\r\x1b[?7l{line}\x1b[K\x1b[?7h").as_bytes());
            self.showing_progress = true;
        }
    }

    pub fn clear_progress(&mut self) {
        if std::mem::take(&mut self.showing_progress) {
            _ = io::stderr().write_all(b"\r\x1b[K");
        }
    }

    pub fn status(&self) -> io::Result<()> {
        match &self.error {
            None => Ok(()),
            Some(error) => Err(io::Error::new(error.kind(), error.to_string())),
        }
    }
}
