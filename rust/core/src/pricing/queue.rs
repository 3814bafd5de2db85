//! The labels that wait to be extended, roughly sorted by time. Only an earlier label can dominate a later one, so in
//! this order few labels are extended that would later be dropped.

const BUCKETS: usize = 256;

pub struct Queue {
    buckets: Vec<Vec<u32>>,
    current: usize,
    /// How many labels of the current bucket have been taken.
    taken: usize,
    earliest: f64,
    buckets_a_minute: f64,
}

impl Queue {
    /// `span` is the first and the last time of the day. Without one, labels are taken as they came.
    pub fn new(span: Option<(f64, f64)>) -> Self {
        let (buckets, earliest, buckets_a_minute) =
            span.map_or((1, 0.0, 0.0), |(first, last)| (BUCKETS, first, BUCKETS as f64 / (last - first)));
        Self { buckets: vec![Vec::new(); buckets], current: 0, taken: 0, earliest, buckets_a_minute }
    }

    #[inline]
    pub fn push(&mut self, time: f64, label: u32) {
        let bucket =
            (((time - self.earliest) * self.buckets_a_minute) as usize).clamp(self.current, self.buckets.len() - 1);
        self.buckets[bucket].push(label);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        while self.taken == self.buckets.get(self.current)?.len() {
            (self.current, self.taken) = (self.current + 1, 0);
        }
        self.taken += 1;
        Some(self.buckets[self.current][self.taken - 1])
    }
}
