//! Takes the reader's events, and lets each piece on to the pipeline once its edition is judged.

use std::ops::ControlFlow;

use asterix_io::Received;

use super::look_ahead::{LookAhead, Piece};
use super::pipeline::Pipeline;
use super::{Consumer, ScanArgs};
use crate::Failure;
use crate::input::{Console, Event};
use crate::output::Printer;

pub(super) struct Intake<'a> {
    pub pipeline: Pipeline<'a>,
    ahead: LookAhead,
}

impl<'a> Intake<'a> {
    pub fn new(
        args: &'a ScanArgs,
        consumer: &'a mut dyn Consumer,
        out: &'a mut Printer,
        console: &Console,
    ) -> Result<Self, Failure> {
        Ok(Self {
            pipeline: Pipeline::new(args, consumer, out, console)?,
            ahead: LookAhead::default(),
        })
    }

    /// Breaks with `Ok` once `--count` is reached.
    #[inline]
    pub fn handle(&mut self, event: Event<'_>) -> ControlFlow<Result<(), Failure>> {
        let handled = match event {
            Event::Block(received) => self.block(received),
            Event::Damage(it) => {
                self.take(Piece::Damage(it.cause(), it.octets(), it.place(), it.origin()))
            }
            Event::Tick(time) => self.take(Piece::Tick(time)),
            Event::Waiting if !self.ahead.is_slow() => self.pipeline.flush(),
            Event::Waiting | Event::Paused => self.release().and_then(|()| self.pipeline.flush()),
            Event::Begin(input) => {
                self.ahead.begin(input);
                self.pipeline.consumer.begin(input);
                Ok(())
            }
            Event::End(input) => self.release().map(|()| self.pipeline.consumer.end(input)),
        };
        match handled {
            Ok(()) if !self.pipeline.is_done() => ControlFlow::Continue(()),
            ended => ControlFlow::Break(ended),
        }
    }

    /// A block waits if later ones may yet change its edition. What follows it waits too.
    #[inline]
    fn block(&mut self, received: Received<'_>) -> Result<(), Failure> {
        let (block, pipeline) = (received.block(), &mut self.pipeline);
        let is_open = pipeline.wants(block.category()) && pipeline.editions.observe(&block);
        if self.ahead.is_empty() && !(is_open && self.ahead.input().is_some()) {
            return pipeline.block(block, received.place(), received.origin());
        }
        self.hold(Piece::Block(block, received.place(), received.origin()))
    }

    fn take(&mut self, piece: Piece<'_>) -> Result<(), Failure> {
        if self.ahead.is_empty() { self.pipeline.take(piece) } else { self.hold(piece) }
    }

    fn hold(&mut self, piece: Piece<'_>) -> Result<(), Failure> {
        self.ahead.push(piece);
        self.pass_on(false)
    }

    /// Lets all go that is held.
    pub fn release(&mut self) -> Result<(), Failure> {
        self.pass_on(true)
    }

    fn pass_on(&mut self, all: bool) -> Result<(), Failure> {
        while !self.pipeline.is_done() {
            let must_go = all || self.ahead.is_full();
            let is_ready = |piece: Piece<'_>| match piece {
                Piece::Block(block, ..) => must_go || self.pipeline.editions.is_settled(&block),
                Piece::Damage(..) | Piece::Tick(_) => true,
            };
            let Some(held) = self.ahead.pop_if(is_ready) else { break };
            self.pipeline.take(held.piece(self.ahead.input().unwrap_or_default()))?;
        }
        Ok(())
    }
}
