//! Two senders that disagree under one SAC and SIC.

/// Who said what about a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Voice {
    sender: u64,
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
    pub fn hear(&mut self, sender: u64, said: u64) -> bool {
        let voice = Voice { sender, said };
        let [last, before] = self.last;
        if last == Some(voice) {
            return false;
        }
        let contradicts = last.is_some_and(|last| last.sender != sender && last.said != said);
        let insists = before.is_some_and(|before| before.sender == sender);
        self.contradictions =
            if contradicts && insists { self.contradictions.saturating_add(1) } else { 0 };
        self.last = [Some(voice), last];
        self.contradictions >= 2
    }
}
