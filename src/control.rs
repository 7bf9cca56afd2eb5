//! A solve's clock, its cancelling, its progress and its threads.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

/// How often the caller hears of progress, and so how soon a cancel is seen.
const REPORT_INTERVAL: Duration = Duration::from_millis(10);

const FEW_JOBS: usize = 16;
const WORTH_A_THREAD: Duration = Duration::from_micros(400);

/// How a running solve stands.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Seconds since the solve began.
    pub elapsed: f64,
    /// The cost of the best plan so far.
    pub cost: Option<f64>,
    /// No plan costs less than this.
    pub lower_bound: Option<f64>,
}

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    TimeLimit,
    Cancelled,
}

/// A figure that threads share; NaN until it is set.
#[derive(Clone)]
struct Figure(Arc<AtomicU64>);

impl Figure {
    fn new() -> Self {
        Self(Arc::new(f64::NAN.to_bits().into()))
    }

    fn set(&self, value: f64) {
        self.0.store(value.to_bits(), Relaxed);
    }

    fn get(&self) -> Option<f64> {
        Some(f64::from_bits(self.0.load(Relaxed))).filter(|value| value.is_finite())
    }
}

#[derive(Clone)]
pub(crate) struct Control {
    started: Instant,
    limit: Duration,
    threads: usize,
    cancelled: Arc<AtomicBool>,
    cost: Figure,
    lower_bound: Figure,
}

impl Control {
    pub fn new(seconds: f64, threads: Option<usize>) -> Self {
        Self {
            started: Instant::now(),
            limit: Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX),
            threads: threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from)),
            cancelled: Arc::default(),
            cost: Figure::new(),
            lower_bound: Figure::new(),
        }
    }

    /// The same solve, with a share of its time limit.
    pub fn shortened(&self, share: f64) -> Self {
        let limit = Duration::try_from_secs_f64(self.limit.as_secs_f64() * share).unwrap_or(self.limit);
        Self { limit, ..self.clone() }
    }

    /// For a side question: it stops when this does or after `limit`, and its figures stay its own.
    pub fn side_task(&self, limit: Duration) -> Self {
        let mut task = Self::new(0.0, Some(self.threads));
        task.limit = limit.min(self.remaining());
        task.cancelled = Arc::clone(&self.cancelled);
        task
    }

    pub fn remaining(&self) -> Duration {
        self.limit.saturating_sub(self.started.elapsed())
    }

    /// Call this at least every few milliseconds of work.
    pub fn check(&self) -> std::result::Result<(), Stop> {
        if self.cancelled.load(Relaxed) {
            Err(Stop::Cancelled)
        } else if self.remaining().is_zero() {
            Err(Stop::TimeLimit)
        } else {
            Ok(())
        }
    }

    pub fn report_cost(&self, cost: f64) {
        self.cost.set(cost);
    }

    pub fn report_bound(&self, lower_bound: f64) {
        self.lower_bound.set(lower_bound);
    }

    /// `job(0)` to `job(count - 1)` on all threads, in order whatever their number. Every thread
    /// is joined on return. A stop is looked for before each job, so jobs should be short.
    pub fn map<T: Send>(
        &self,
        count: usize,
        job: impl Fn(usize) -> T + Sync,
    ) -> std::result::Result<Vec<T>, Stop> {
        // Many jobs may all be tiny, so they start here alone until they prove worth a thread.
        let (began, mut first) = (Instant::now(), Vec::with_capacity(count));
        while count > FEW_JOBS && first.len() < count {
            let (done, left) = (first.len() as u32, (count - first.len()) as u32);
            if done > 0 && began.elapsed() / done * left > WORTH_A_THREAD {
                break;
            }
            self.check()?;
            first.push(job(first.len()));
        }
        let next = AtomicUsize::new(first.len());
        let work = || {
            let mut done = Vec::new();
            loop {
                let index = next.fetch_add(1, Relaxed);
                if index >= count {
                    return Ok(done);
                }
                self.check()?;
                done.push((index, job(index)));
            }
        };
        let shares = match self.threads.min(count - first.len()) {
            0 | 1 => vec![work()],
            threads => thread::scope(|scope| {
                // A thread that the system refuses only leaves more work for the others.
                let helpers: Vec<_> = (1..threads)
                    .filter_map(|_| thread::Builder::new().spawn_scoped(scope, work).ok())
                    .collect();
                let own = work();
                helpers.into_iter().map(join).chain([own]).collect()
            }),
        };
        let mut done = Vec::with_capacity(count);
        for share in shares {
            done.extend(share?);
        }
        done.sort_unstable_by_key(|&(index, _)| index);
        first.extend(done.into_iter().map(|(_, result)| result));
        Ok(first)
    }

    /// Runs `work` on another thread, so that this one is free to call `progress` on time.
    /// When that returns false, the work is cancelled.
    pub fn watch<T: Send>(
        &self,
        progress: &mut dyn FnMut(&Progress) -> bool,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T> {
        let mut report = || {
            let elapsed = self.started.elapsed().as_secs_f64();
            let now = Progress { elapsed, cost: self.cost.get(), lower_bound: self.lower_bound.get() };
            if !self.cancelled.load(Relaxed) && !progress(&now) {
                self.cancelled.store(true, Relaxed);
            }
        };
        report();
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _until_done = running;
                work()
            });
            let worker = worker.map_err(|cause| Error::limit(format!("cannot start a thread: {cause}")))?;
            while ended.recv_timeout(REPORT_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
                report();
            }
            Ok(join(worker))
        })
    }
}

fn join<T>(worker: thread::ScopedJoinHandle<'_, T>) -> T {
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Looks for a stop in a loop whose steps are too small to read the clock at each.
pub(crate) struct Pace<'a> {
    control: &'a Control,
    steps: usize,
}

impl<'a> Pace<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, steps: 0 }
    }

    /// Counts steps of at most a few microseconds each.
    #[inline]
    pub fn add(&mut self, steps: usize) -> std::result::Result<(), Stop> {
        self.steps += steps;
        if self.steps < 1000 {
            return Ok(());
        }
        self.steps = 0;
        self.control.check()
    }
}
