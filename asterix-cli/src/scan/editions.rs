//! Which codec reads a block: the one that the options name, or the one that its sender seems to use.

use std::collections::HashMap;

use asterix_catalog::{Block, Codec, Judge, SacSic, Verdict};

use crate::choices::Choices;
use crate::words::count;

/// How many senders get a message of their own.
const SENDERS_NAMED: usize = 20;

pub(super) struct Editions<'a> {
    choices: Choices<'a>,
    /// By category, from its first block on.
    categories: Vec<Option<Treatment>>,
    /// The last that was said of a sender: the edition that it is read as, and whether that was chosen.
    said: HashMap<(u8, Option<SacSic>), (&'static str, bool)>,
    unsaid: u64,
    /// Whether another edition has fitted any sender better.
    has_had_doubt: bool,
}

enum Treatment {
    Unknown,
    /// It is obeyed, and the judge can only warn.
    Named(Codec, Box<Judge>),
    Judged(Box<Judge>),
}

impl<'a> Editions<'a> {
    pub fn new(choices: Choices<'a>) -> Self {
        let categories = (0..=u8::MAX).map(|_| None).collect();
        Self { choices, categories, said: HashMap::new(), unsaid: 0, has_had_doubt: false }
    }

    /// Takes a block as evidence, and tells whether more of that would change how it is read.
    #[inline]
    pub fn observe(&mut self, block: &Block<'_>) -> bool {
        let category = block.category();
        let treatment = self.categories[usize::from(category)]
            .get_or_insert_with(|| Treatment::new(&self.choices, category));
        match treatment {
            Treatment::Unknown => false,
            Treatment::Named(_, judge) | Treatment::Judged(judge) => {
                !judge.observe(block).is_final()
            }
        }
    }

    pub fn is_settled(&self, block: &Block<'_>) -> bool {
        match &self.categories[usize::from(block.category())] {
            Some(Treatment::Named(_, judge) | Treatment::Judged(judge)) => {
                judge.verdict(block).is_final()
            }
            _ => true,
        }
    }

    /// The codec for a block that has been observed.
    #[inline]
    pub fn codec(&mut self, block: &Block<'_>) -> Option<Codec> {
        let (verdict, codec, _) = self.choice(block)?;
        self.has_had_doubt |= verdict.better().is_some();
        Some(codec)
    }

    /// What to tell the user before a block is read with its [`codec`](Self::codec).
    #[inline]
    pub fn news(&mut self, block: &Block<'_>) -> Option<String> {
        if self.has_had_doubt { self.tell(block) } else { None }
    }

    /// The verdict on the sender of a block, the codec to read it with, and whether the options
    /// name that.
    #[inline]
    fn choice(&self, block: &Block<'_>) -> Option<(&Verdict, Codec, bool)> {
        match self.categories[usize::from(block.category())].as_ref()? {
            Treatment::Unknown => None,
            Treatment::Named(codec, judge) => Some((judge.verdict(block), *codec, true)),
            Treatment::Judged(judge) => {
                let verdict = judge.verdict(block);
                Some((verdict, verdict.codec(), false))
            }
        }
    }

    fn tell(&mut self, block: &Block<'_>) -> Option<String> {
        let (&verdict, codec, is_named) = self.choice(block)?;
        let (category, used) = (codec.edition().category(), codec.edition().number());
        let key = (category, verdict.sender());
        let is_chosen = verdict.is_clear() && !is_named;
        // A warning is said once. A choice is said whenever it changes, as it can on a live feed.
        let is_news = match self.said.get(&key) {
            None => verdict.better().is_some(),
            Some(&(before, was_chosen)) => (is_chosen || was_chosen) && before != used,
        };
        if !is_news {
            return None;
        }
        let is_first = self.said.insert(key, (used, is_chosen)).is_none();
        if is_first && self.said.len() > SENDERS_NAMED {
            self.unsaid += 1;
            return None;
        }
        let sender = verdict.sender().map_or(String::new(), |sender| format!(" from {sender}"));
        let subject = format!("CAT{category:03}{sender} is read as edition {used}");
        Some(match verdict.better().filter(|_| !is_chosen).map(|it| it.edition().number()) {
            None => format!("note: {subject}: {verdict}"),
            Some(better) if is_named => {
                format!(
                    "warning: {subject} as named, but {verdict}; try --edition {category}={better}"
                )
            }
            Some(better) => {
                format!("warning: {subject}, but {verdict}; try --edition {category}={better}")
            }
        })
    }

    /// Whether the user has been warned that another edition fits the sender of a block.
    pub fn has_advised(&self, codec: Codec, block: &Block<'_>) -> bool {
        let said = self.said.get(&(block.category(), codec.sender(block.body())));
        said.is_some_and(|(_, was_chosen)| !was_chosen)
    }

    /// The closing note, if messages were left out.
    pub fn note(&self) -> Option<String> {
        let more = count(self.unsaid, "more sender");
        (self.unsaid > 0).then(|| {
            format!("another edition fits {more}; `asterix info` shows which each is read as")
        })
    }
}

impl Treatment {
    #[cold]
    fn new(choices: &Choices<'_>, category: u8) -> Self {
        let choice = choices.of(category);
        // The options have been checked, so only the category can be lacking.
        match choices.codec(category, choice) {
            Ok(codec) if choice.edition.is_some() => Self::Named(codec, Judge::new(codec).into()),
            Ok(codec) => Self::Judged(Judge::new(codec).into()),
            Err(_) => Self::Unknown,
        }
    }
}
