//! Runs a job on JSON Lines, on one thread or many.
//!
//! The input is cut into blocks of whole lines. With a pool, one thread reads and cuts, the pool
//! parses, and the calling thread writes the results in order. A line too long for a block is
//! streamed by the calling thread, once all that came before it is written.

mod block;
mod cutter;

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

use rayon::{ThreadPool, ThreadPoolBuilder};
use stackjson::{Reader, Records};

use crate::args::Lines;
use crate::job::{Failure, Job};
use crate::process::Outlet;
use crate::spool::Spool;
use crate::tail::Tail;
use block::{Block, Stretch};
use cutter::Cutter;

/// Whether to go on with the input, unless the output has failed.
type Flow<T = ()> = io::Result<ControlFlow<(), T>>;

/// A block, and as much of its result as a worker has made.
type Worked = (Block, io::Result<Vec<Stretch>>);

#[derive(Clone)]
pub struct LineRunner {
    pool: Option<Arc<ThreadPool>>,
    after_fault: ControlFlow<()>,
}

impl LineRunner {
    pub fn new(arguments: &Lines) -> io::Result<Self> {
        let threads = arguments.threads();
        let pool = (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build());
        let pool = pool.transpose().map_err(io::Error::other)?.map(Arc::new);
        Ok(Self { pool, after_fault: if arguments.keep_going { Continue(()) } else { Break(()) } })
    }

    pub fn stopping_at_a_fault(self) -> Self {
        Self { after_fault: Break(()), ..self }
    }

    pub fn run(
        &self,
        job: &Arc<Job>,
        text: Box<dyn Read + Send>,
        outlet: &mut Outlet,
    ) -> io::Result<()> {
        let mut cutter = Cutter::new(text);
        loop {
            let flow = match &self.pool {
                Some(pool) => self.run_blocks_on(pool, job, cutter, outlet)?,
                None => self.run_blocks(job, cutter, outlet)?,
            };
            let Continue(rest) = flow else { return Ok(()) };
            cutter = rest;
            if cutter.is_done() || self.run_long_line(job, &mut cutter, outlet)?.is_break() {
                return Ok(());
            }
        }
    }

    fn run_blocks(&self, job: &Job, mut cutter: Cutter, outlet: &mut Outlet) -> Flow<Cutter> {
        let mut spare = Vec::new();
        while let Some(mut block) = cutter.next_block(spare) {
            if self.finish(job, &mut block, Vec::new(), outlet)?.is_break() {
                return Ok(Break(()));
            }
            spare = block.into_buffer();
        }
        Ok(Continue(cutter))
    }

    fn run_blocks_on(
        &self,
        pool: &Arc<ThreadPool>,
        job: &Arc<Job>,
        cutter: Cutter,
        outlet: &mut Outlet,
    ) -> Flow<Cutter> {
        // The bound on this queue is the bound on memory.
        let (queue, in_order) = mpsc::sync_channel(2 * pool.current_num_threads());
        let (give_back, spares) = mpsc::channel();
        // Not a scoped thread: after a fault, nothing may wait for a read from an idle pipe.
        let reader = thread::Builder::new().spawn({
            let (pool, job) = (Arc::clone(pool), Arc::clone(job));
            move || deal(cutter, &pool, &job, &queue, &spares)
        })?;
        for worked in in_order {
            let (mut block, stretches) = worked.recv().map_err(io::Error::other)?;
            if self.finish(job, &mut block, stretches?, outlet)?.is_break() {
                return Ok(Break(()));
            }
            // The reader may have ended, and need no more buffers.
            let _ = give_back.send(block.into_buffer());
        }
        reader.join().map(Continue).map_err(|_| io::Error::other("the reading thread failed"))
    }

    /// Delivers what has been made of a block, and then the rest of it.
    fn finish(
        &self,
        job: &Job,
        block: &mut Block,
        made: Vec<Stretch>,
        outlet: &mut Outlet,
    ) -> Flow {
        let rest = std::iter::from_fn(|| block.next_stretch(job));
        for stretch in made.into_iter().map(Ok).chain(rest) {
            if self.deliver(stretch?, outlet)?.is_break() {
                return Ok(Break(()));
            }
        }
        // The next block of a live stream may be long in coming.
        outlet.out.flush().map(Continue)
    }

    fn run_long_line(&self, job: &Job, cutter: &mut Cutter, outlet: &mut Outlet) -> Flow {
        let mut line = cutter.long_line();
        let start = line.start();
        let (mut tail, mut text) = (Tail::new(&mut line, start.offset), Spool::default());
        let records = Records::lines(Reader::new(&mut tail), &job.options);
        let stretch = match job.on_records(records.starting_at(start.offset, start.line), &mut text)
        {
            Ok(matches) => Stretch { text, matches, fault: None },
            Err(Failure::Output(error)) => return Err(error),
            Err(Failure::Input(error)) => {
                tail.read_ahead(|line, buffer| line.take_bytes(buffer));
                Stretch { text: Spool::default(), matches: 0, fault: Some(tail.fault(&error)) }
            }
        };
        if self.deliver(stretch, outlet)?.is_break() {
            return Ok(Break(()));
        }
        line.skip_rest();
        outlet.out.flush().map(Continue)
    }

    fn deliver(&self, stretch: Stretch, outlet: &mut Outlet) -> Flow {
        stretch.text.pour_into(outlet.out)?;
        outlet.count(stretch.matches);
        let Some(fault) = stretch.fault else { return Ok(Continue(())) };
        let flow = if fault.is_final() { Break(()) } else { self.after_fault };
        outlet.fault(fault.within_line()).map(|()| flow)
    }
}

/// Hands blocks to the pool, and queues a receiver for each in the order of the input.
fn deal(
    mut cutter: Cutter,
    pool: &ThreadPool,
    job: &Arc<Job>,
    queue: &SyncSender<Receiver<Worked>>,
    spares: &Receiver<Vec<u8>>,
) -> Cutter {
    while let Some(mut block) = cutter.next_block(spares.try_recv().unwrap_or_default()) {
        let (done, worked) = mpsc::sync_channel(1);
        let job = Arc::clone(job);
        pool.spawn(move || {
            let stretches = block.work_ahead(&job);
            // After a fault, nobody may be left to want this.
            let _ = done.send((block, stretches));
        });
        if queue.send(worked).is_err() {
            break;
        }
    }
    cutter
}
