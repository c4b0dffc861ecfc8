//! Divides effort among alternatives, by what each has recently gained for its ticks.

/// What one booking leaves of the earlier ones.
const MEMORY: f64 = 0.97;
/// A share is the rate, as a part of the best one, to this power, and at least so large.
const POWER: i32 = 3;
const LEAST_SHARE: f64 = 0.05;

#[derive(Clone, Copy, Debug, Default)]
struct Account {
    gains: f64,
    ticks: f64,
}

pub(super) struct Shares(Vec<Account>);

impl Shares {
    pub fn new(alternatives: usize) -> Self {
        Self(vec![Account::default(); alternatives])
    }

    /// The alternative that is furthest behind its share. None is left out for good.
    pub fn next(&self) -> usize {
        let all_gains: f64 = self.0.iter().map(|account| account.gains).sum();
        let all_ticks: f64 = self.0.iter().map(|account| account.ticks).sum();
        // Each is credited with one gain at the common rate, so that a few results do not decide.
        let usual = 1.0 + all_ticks / (all_gains + 1.0);
        let rate = |account: &Account| (account.gains + 1.0) / (account.ticks + usual);
        let best = self.0.iter().map(rate).fold(0.0, f64::max);
        let share = |account| (rate(account) / best).powi(POWER).max(LEAST_SHARE);
        let leads = self.0.iter().map(|account| account.ticks / share(account));
        let last = leads
            .enumerate()
            .min_by(|one, other| one.1.total_cmp(&other.1));
        last.map_or(0, |last| last.0)
    }

    pub fn is_new(&self, index: usize) -> bool {
        self.0[index].ticks == 0.0
    }

    pub fn book(&mut self, index: usize, gains: u32, ticks: u64) {
        for account in &mut self.0 {
            account.gains *= MEMORY;
            account.ticks *= MEMORY;
        }
        self.0[index].gains += f64::from(gains);
        self.0[index].ticks += ticks as f64;
    }
}
