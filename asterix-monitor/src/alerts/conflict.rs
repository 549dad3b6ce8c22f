//! Two senders that disagree under one SAC and SIC.

/// Who said what about a part.
#[derive(Clone, Copy, Debug)]
struct Voice {
    /// A bit for the link that brought it, and for each that brought a copy.
    links: u8,
    /// A hash of the status and the settings.
    said: u64,
}

/// The last two things that were said about a part, newest first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Voices {
    last: [Option<Voice>; 2],
    /// How often in a row a sender has gone back on what another said.
    contradictions: u8,
}

impl Voices {
    /// Whether this shows a conflict: each of two senders has now twice said its own thing, in
    /// turn. A change that one link brings before another does not look like that.
    pub fn hear(&mut self, link: u8, said: u64) -> bool {
        let ([last, before], links) = (self.last, 1 << link);
        if let Some(last) = self.last[0].as_mut().filter(|last| last.said == said) {
            // The same again, as from a second sender that has come round to it.
            self.contradictions *= u8::from(last.links & links != 0);
            last.links = links;
            return false;
        }
        let insists = last
            .zip(before)
            .is_some_and(|(rival, own)| own.links & links != 0 && own.links & rival.links == 0);
        self.contradictions = if insists { self.contradictions.saturating_add(1) } else { 0 };
        self.last = [Some(Voice { links, said }), last];
        self.contradictions >= 2
    }

    /// A link has brought a copy, and so says the same.
    pub fn echo(&mut self, link: u8, said: u64) {
        for voice in self.last.iter_mut().flatten() {
            if voice.said == said {
                voice.links |= 1 << link;
            } else if voice.links & 1 << link != 0 {
                // It has come round, so it was only behind.
                self.contradictions = 0;
            }
        }
    }
}
