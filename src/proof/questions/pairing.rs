//! Pairs approximations off with the roots in disks, moving earlier ones aside where that makes room.

/// The most approximations that are asked to move for one.
const MAX_MOVERS: usize = 64;

/// For an approximation, the nearest of the disks that it fits and that a test accepts.
pub(super) type NearestFit<'a> = dyn Fn(usize, &mut dyn FnMut(usize) -> bool) -> Option<usize> + 'a;

pub(super) struct Pairing {
    disks: Vec<Seats>,
}

/// The roots of one disk.
struct Seats {
    /// How many are not taken.
    free: u64,
    /// The approximations that have the others.
    owners: Vec<usize>,
}

/// An approximation that might move.
struct Mover {
    index: usize,
    seat: Option<Seat>,
}

#[derive(Clone, Copy)]
struct Seat {
    disk: usize,
    /// The place among that disk's owners.
    place: usize,
    /// The mover that wants it.
    heir: usize,
}

impl Pairing {
    pub fn new(counts: impl Iterator<Item = u64>) -> Self {
        Self { disks: counts.map(|free| Seats { free, owners: Vec::new() }).collect() }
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
                let Seats { free, owners } = &self.disks[disk];
                for (place, &index) in owners.iter().enumerate().take(MAX_MOVERS) {
                    if movers.len() < MAX_MOVERS && movers.iter().all(|mover| mover.index != index)
                    {
                        movers.push(Mover { index, seat: Some(Seat { disk, place, heir: next }) });
                    }
                }
                *free > 0
            };
            let first_choice = Some(closest).filter(|&disk| next == 0 && self.disks[disk].free > 0);
            if let Some(disk) = first_choice.or_else(|| nearest_fit(index, &mut is_free)) {
                self.disks[disk].free -= 1;
                self.disks[disk].owners.push(index);
                // Each link points to an earlier mover.
                let mut seat = movers[next].seat;
                while let Some(Seat { disk, place, heir }) = seat {
                    (self.disks[disk].owners[place], seat) =
                        (movers[heir].index, movers[heir].seat);
                }
                return Ok(());
            }
        }
        Err(self.disks[closest].owners.last().copied().unwrap_or(index))
    }

    /// Each approximation that has a root, with its disk.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let disks = self.disks.iter().enumerate();
        disks.flat_map(|(disk, seats)| seats.owners.iter().map(move |&index| (index, disk)))
    }

    /// Each disk with roots that are not taken, and their number.
    pub fn missing(&self) -> impl Iterator<Item = (usize, u64)> {
        self.disks.iter().map(|seats| seats.free).enumerate().filter(|&(_, count)| count > 0)
    }
}
