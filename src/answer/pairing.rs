//! Pairs approximations off with the roots in disks, moving earlier ones aside where that makes room.

/// The most approximations that are asked to move for one.
const MAX_MOVERS: usize = 64;

/// For an approximation, the nearest of the disks that it fits and that a test accepts.
pub(super) type NearestFit<'a> = dyn Fn(usize, &mut dyn FnMut(usize) -> bool) -> Option<usize> + 'a;

pub(super) struct Pairing {
    /// For each disk, the number of roots that are not taken, and the approximations that have the others.
    disks: Vec<(u64, Vec<usize>)>,
}

/// An approximation that might move.
struct Mover {
    index: usize,
    /// Its disk, its place among that disk's owners, and the mover that wants this place.
    seat: Option<(usize, usize, usize)>,
}

impl Pairing {
    pub fn new(counts: impl Iterator<Item = u64>) -> Self {
        Self { disks: counts.map(|count| (count, Vec::new())).collect() }
    }

    /// Finds a root for an approximation that fits the disk `closest`. If there is none, the error is an
    /// earlier approximation for that disk.
    pub fn add(
        &mut self,
        index: usize,
        closest: usize,
        nearest_fit: &NearestFit,
    ) -> Result<(), usize> {
        let mut movers = vec![Mover { index, seat: None }];
        for next in 0..MAX_MOVERS {
            let Some(&Mover { index, .. }) = movers.get(next) else { break };
            let mut is_free = |disk: usize| {
                let (free, owners) = &self.disks[disk];
                for (place, &index) in owners.iter().enumerate().take(MAX_MOVERS) {
                    if movers.len() < MAX_MOVERS && movers.iter().all(|mover| mover.index != index)
                    {
                        movers.push(Mover { index, seat: Some((disk, place, next)) });
                    }
                }
                *free > 0
            };
            let first_choice = Some(closest).filter(|&disk| next == 0 && self.disks[disk].0 > 0);
            if let Some(disk) = first_choice.or_else(|| nearest_fit(index, &mut is_free)) {
                self.disks[disk].0 -= 1;
                self.disks[disk].1.push(index);
                // Each link points to an earlier mover.
                let mut seat = movers[next].seat;
                while let Some((disk, place, heir)) = seat {
                    (self.disks[disk].1[place], seat) = (movers[heir].index, movers[heir].seat);
                }
                return Ok(());
            }
        }
        Err(self.disks[closest].1.last().copied().unwrap_or(index))
    }

    /// Each approximation that has a root, with its disk.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let disks = self.disks.iter().enumerate();
        disks.flat_map(|(disk, (_, owners))| owners.iter().map(move |&index| (index, disk)))
    }

    /// Each disk with roots that are not taken, and their number.
    pub fn missing(&self) -> impl Iterator<Item = (usize, u64)> {
        self.disks.iter().map(|disk| disk.0).enumerate().filter(|&(_, count)| count > 0)
    }
}
