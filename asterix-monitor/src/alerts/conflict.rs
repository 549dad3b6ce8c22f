//! Two senders that disagree under one SAC and SIC.

/// A part's status, and the links that brought it.
#[derive(Clone, Copy, Debug)]
struct Claim {
    /// A bit for the link that brought it, and for each that brought a copy.
    links: u8,
    /// A hash of the status and the settings.
    hash: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ConflictCheck {
    /// The last two different claims about a part, newest first.
    last: [Option<Claim>; 2],
    /// How often in a row a sender has contradicted another.
    contradictions: u8,
}

impl ConflictCheck {
    /// Whether this shows a conflict: each of two senders has now twice said its own thing, in
    /// turn. A change that one link brings before another does not look like that.
    pub fn observe(&mut self, link: u8, hash: u64) -> bool {
        let ([last, before], links) = (self.last, 1 << link);
        if let Some(last) = self.last[0].as_mut().filter(|last| last.hash == hash) {
            // The same again, as from a second sender that has come round to it.
            self.contradictions *= u8::from(last.links & links != 0);
            last.links = links;
            return false;
        }
        let insists = last
            .zip(before)
            .is_some_and(|(rival, own)| own.links & links != 0 && own.links & rival.links == 0);
        self.contradictions = if insists { self.contradictions.saturating_add(1) } else { 0 };
        self.last = [Some(Claim { links, hash }), last];
        self.contradictions >= 2
    }

    /// A link has brought a copy, and so says the same.
    pub fn note_copy(&mut self, link: u8, hash: u64) {
        for claim in self.last.iter_mut().flatten() {
            if claim.hash == hash {
                claim.links |= 1 << link;
            } else if claim.links & 1 << link != 0 {
                // It has come round, so it was only behind.
                self.contradictions = 0;
            }
        }
    }
}
