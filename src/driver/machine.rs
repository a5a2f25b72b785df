//! How much memory the machine gives this process.

/// The least of the physical memory, the limits of the process's cgroups, and those of `ulimit`.
#[cfg(target_os = "linux")]
pub fn operating_system_limit() -> Option<u64> {
    linux::limit("/".as_ref())
}

/// Only Linux is asked.
#[cfg(not(target_os = "linux"))]
pub fn operating_system_limit() -> Option<u64> {
    None
}

/// The first of `needed`, its half, its quarter and so on that can be reserved. That touches no page.
pub fn reservable(needed: u64) -> u64 {
    let can_reserve = |bytes: u64| {
        let mut probe = Vec::<u8>::new();
        let fits = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
        std::hint::black_box(probe);
        fits
    };
    let mut sizes = (0..u64::BITS).map(|halvings| needed >> halvings);
    sizes.find(|&bytes| can_reserve(bytes)).unwrap_or(0)
}

#[cfg(target_os = "linux")]
mod linux {
    use procfs_core::process::{LimitValue, Limits, MountInfo, MountInfos};
    use procfs_core::{FromRead, Meminfo, ProcessCGroup, ProcessCGroups};
    use std::path::Path;

    /// The limit that the files under `root` state.
    pub fn limit(root: &Path) -> Option<u64> {
        let physical = Meminfo::from_file(root.join("proc/meminfo")).map(|info| info.mem_total);
        let ulimits = Limits::from_file(root.join("proc/self/limits"))
            .into_iter()
            .flat_map(|limits| [limits.max_address_space, limits.max_data_size])
            .filter_map(|limit| match limit.soft_limit {
                LimitValue::Value(bytes) => Some(bytes),
                LimitValue::Unlimited => None,
            });
        ulimits.chain(physical).chain(cgroups_limit(root)).min()
    }

    fn cgroups_limit(root: &Path) -> Option<u64> {
        let groups = ProcessCGroups::from_file(root.join("proc/self/cgroup")).ok()?;
        let mounts = MountInfos::from_file(root.join("proc/self/mountinfo")).ok()?;
        let pairs = groups.0.iter().flat_map(|group| mounts.iter().map(move |at| (group, at)));
        pairs.filter_map(|(group, mount)| group_limit(root, group, mount)).min()
    }

    /// The least limit of a group and of those above it, if that mount shows their memory.
    fn group_limit(root: &Path, group: &ProcessCGroup, mount: &MountInfo) -> Option<u64> {
        let file = match mount.fs_type.as_str() {
            "cgroup2" if group.hierarchy == 0 => "memory.max",
            "cgroup" if group.controllers.iter().any(|name| name == "memory") => {
                "memory.limit_in_bytes"
            }
            _ => return None,
        };
        let top = root.join(mount.mount_point.strip_prefix("/").ok()?);
        // A container sees only its own part of the tree.
        let groups = Path::new(&group.pathname).strip_prefix(&mount.root).ok()?.ancestors();
        let texts = groups.flat_map(|group| std::fs::read_to_string(top.join(group).join(file)));
        // A group without a limit has the word `max`.
        texts.filter_map(|text| text.trim().parse().ok()).min()
    }

    #[cfg(test)]
    mod tests {
        use super::limit;

        /// The limit of a process in these `groups`, with one `mount` of cgroups, under which are the `files`.
        fn limit_with(groups: &str, mount: &str, files: &[(&str, &str)]) -> Option<u64> {
            let root = tempfile::tempdir().unwrap();
            let write = |path: &str, text: &str| {
                let path = root.path().join(path);
                std::fs::create_dir_all(path.parent().unwrap()).unwrap();
                std::fs::write(path, format!("{text}\n")).unwrap();
            };
            write("proc/self/cgroup", groups);
            write("proc/self/mountinfo", &format!("30 23 0:26 {mount}"));
            files.iter().for_each(|(path, text)| write(&format!("groups/{path}"), text));
            limit(root.path())
        }

        #[test]
        fn a_job_limits_its_tasks() {
            let files = [
                ("slurm/memory.max", "9000"),
                ("slurm/job_7/memory.max", "5000"),
                ("slurm/job_7/task_0/memory.max", "max"),
                ("slurm/job_8/memory.max", "1000"),
            ];
            let mount = "/ /groups rw - cgroup2 cgroup2 rw";
            assert_eq!(limit_with("0::/slurm/job_7/task_0", mount, &files), Some(5000));
            assert_eq!(limit_with("0::/user", mount, &files), None);
        }

        #[test]
        fn the_first_version_is_read_from_the_group_for_memory() {
            let files = [
                ("memory.limit_in_bytes", "9223372036854771712"),
                ("job_7/memory.limit_in_bytes", "5000"),
                ("job_7/step_0/memory.limit_in_bytes", "7000"),
                ("job_8/memory.limit_in_bytes", "1000"),
            ];
            let groups = "5:cpu:/job_8\n4:memory:/job_7/step_0\n0::/job_8";
            let mount = "/ /groups rw - cgroup cgroup rw,memory";
            assert_eq!(limit_with(groups, mount, &files), Some(5000));
        }

        #[test]
        fn a_container_has_its_own_group_at_the_top() {
            let files = [("memory.limit_in_bytes", "5000")];
            let mount = "/docker/1f /groups ro - cgroup cgroup rw,memory";
            assert_eq!(limit_with("4:memory:/docker/1f", mount, &files), Some(5000));
        }

        #[test]
        fn this_machine_states_a_limit() {
            assert!(limit("/".as_ref()).is_some_and(|bytes| (1 << 24..1 << 56).contains(&bytes)));
        }
    }
}
