//! Runs a job on JSON Lines, on one thread or many.
//!
//! The input is cut into blocks of whole lines. With a pool, one thread reads and cuts, the pool
//! parses, and the calling thread writes the results in order. A line too long for a block is
//! streamed by the calling thread, once all that came before it is written.

mod block;
mod block_reader;

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

use rayon::{ThreadPool, ThreadPoolBuilder};
use stackjson::{Reader, Records};

use crate::args::FramingFlags;
use crate::job::{Job, JobError};
use crate::output::Output;
use crate::recent::RecentBytes;
use crate::spool::Spool;
use block::{Batch, Block};
use block_reader::BlockReader;

/// Whether to go on with the input. An `Err` means that the output has failed.
type Flow<T = ()> = io::Result<ControlFlow<(), T>>;

/// A block, with the batches that a worker has already made from it.
type WorkerResult = (Block, io::Result<Vec<Batch>>);

#[derive(Clone)]
pub struct LineRunner {
    pool: Option<Arc<ThreadPool>>,
    after_error: ControlFlow<()>,
}

impl LineRunner {
    pub fn new(arguments: &FramingFlags) -> io::Result<Self> {
        let threads = arguments.threads();
        let pool = (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build());
        let pool = pool.transpose().map_err(io::Error::other)?.map(Arc::new);
        Ok(Self { pool, after_error: arguments.after_error() })
    }

    pub fn after_error(&self) -> ControlFlow<()> {
        self.after_error
    }

    pub fn stopping_at_first_error(self) -> Self {
        Self { after_error: Break(()), ..self }
    }

    pub fn run(
        &self,
        job: &Arc<Job>,
        text: Box<dyn Read + Send>,
        output: &mut Output,
    ) -> io::Result<()> {
        let mut blocks = BlockReader::new(text);
        loop {
            let flow = match &self.pool {
                Some(pool) => self.run_blocks_on(pool, job, blocks, output)?,
                None => self.run_blocks(job, blocks, output)?,
            };
            let Continue(rest) = flow else { return Ok(()) };
            blocks = rest;
            if blocks.is_done() || self.run_long_line(job, &mut blocks, output)?.is_break() {
                return Ok(());
            }
        }
    }

    fn run_blocks(
        &self,
        job: &Job,
        mut blocks: BlockReader,
        output: &mut Output,
    ) -> Flow<BlockReader> {
        let mut spare = Vec::new();
        while let Some(mut block) = blocks.next_block(spare) {
            if self.finish_block(job, &mut block, Vec::new(), output)?.is_break() {
                return Ok(Break(()));
            }
            spare = block.into_buffer();
        }
        Ok(Continue(blocks))
    }

    fn run_blocks_on(
        &self,
        pool: &Arc<ThreadPool>,
        job: &Arc<Job>,
        blocks: BlockReader,
        output: &mut Output,
    ) -> Flow<BlockReader> {
        // Every block in flight is in this queue, so its capacity bounds the memory in use.
        let (queue, in_order) = mpsc::sync_channel(2 * pool.current_num_threads());
        let (give_back, spares) = mpsc::channel();
        // A scoped thread would be joined after an error, and it may be blocked on an idle pipe.
        let reader = thread::Builder::new().spawn({
            let (pool, job) = (Arc::clone(pool), Arc::clone(job));
            move || dispatch_blocks(blocks, &pool, &job, &queue, &spares)
        })?;
        for result in in_order {
            let (mut block, batches) = result.recv().map_err(io::Error::other)?;
            if self.finish_block(job, &mut block, batches?, output)?.is_break() {
                return Ok(Break(()));
            }
            // The reader may have ended, and need no more buffers.
            let _ = give_back.send(block.into_buffer());
        }
        reader.join().map(Continue).map_err(|_| io::Error::other("the reading thread failed"))
    }

    /// Writes the batches that a worker has made from a block, then runs and writes the rest of it.
    fn finish_block(
        &self,
        job: &Job,
        block: &mut Block,
        made: Vec<Batch>,
        output: &mut Output,
    ) -> Flow {
        let rest = std::iter::from_fn(|| block.next_batch(job));
        for batch in made.into_iter().map(Ok).chain(rest) {
            if self.deliver(batch?, output)?.is_break() {
                return Ok(Break(()));
            }
        }
        // The next block of a live stream may be long in coming.
        output.text.flush().map(Continue)
    }

    fn run_long_line(&self, job: &Job, blocks: &mut BlockReader, output: &mut Output) -> Flow {
        let mut line = blocks.long_line();
        let start = line.start();
        let (mut recent, mut text) = (RecentBytes::new(&mut line, start.offset), Spool::default());
        let records = Records::lines(Reader::new(&mut recent), &job.options);
        let batch = match job.on_records(records.starting_at(start.offset, start.line), &mut text) {
            Ok(matches) => Batch { text, matches, diagnostic: None },
            Err(JobError::Output(error)) => return Err(error),
            Err(JobError::Input(error)) => {
                recent.read_ahead(|line, buffer| line.take_bytes(buffer));
                Batch {
                    text: Spool::default(),
                    matches: 0,
                    diagnostic: Some(recent.diagnostic(&error)),
                }
            }
        };
        if self.deliver(batch, output)?.is_break() {
            return Ok(Break(()));
        }
        line.skip_rest();
        output.text.flush().map(Continue)
    }

    fn deliver(&self, batch: Batch, output: &mut Output) -> Flow {
        batch.text.copy_to(output.text)?;
        output.add_matches(batch.matches);
        let Some(diagnostic) = batch.diagnostic else { return Ok(Continue(())) };
        let flow = if diagnostic.ends_input() { Break(()) } else { self.after_error };
        output.report(diagnostic).map(|()| flow)
    }
}

/// Hands blocks to the pool, and queues a receiver for each in the order of the input.
fn dispatch_blocks(
    mut blocks: BlockReader,
    pool: &ThreadPool,
    job: &Arc<Job>,
    queue: &SyncSender<Receiver<WorkerResult>>,
    spares: &Receiver<Vec<u8>>,
) -> BlockReader {
    while let Some(mut block) = blocks.next_block(spares.try_recv().unwrap_or_default()) {
        let (done, result) = mpsc::sync_channel(1);
        let job = Arc::clone(job);
        pool.spawn(move || {
            let batches = block.work_ahead(&job);
            // The receiver is gone if an earlier error has stopped the run.
            let _ = done.send((block, batches));
        });
        if queue.send(result).is_err() {
            break;
        }
    }
    blocks
}
