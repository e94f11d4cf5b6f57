//go:build unix

package process

import "slices"

// entry is a live process in the system's table.
type entry struct {
	pid, parent, group int
	started            int64 // in the system's own units
}

// identity tells a process from a later one with the same id.
type identity struct {
	pid     int
	started int64
}

func (e entry) identity() identity { return identity{e.pid, e.started} }

func (e entry) leadsGroup() bool { return e.group == e.pid }

func (e entry) olderThan(other entry) bool {
	return e.started < other.started || e.started == other.started && e.pid < other.pid
}

// tree finds the processes that a command started, and remembers them when they lose their parents.
type tree struct {
	*Process
	ownGroup bool // the group with the command's id holds only the command's processes
	leader   entry
	known    map[identity]bool
	doubtful []int // orphans that the last call of members left out because their origin is unknown

	beforeSignal func() // see End
}

func newTree(p *Process) *tree {
	return &tree{Process: p, ownGroup: p.ownGroup, leader: entry{pid: p.pid, started: p.started}, known: map[identity]bool{}}
}

// members returns the command and all that it started, parents before their children.
// Members of its own group that the table does not show appear as one entry, whose pid is minus the group.
func (t *tree) members() []entry {
	table, partial := withHidden(t.supervisor.processTable(), t.started)
	var found []entry
	if !t.reaped() {
		t.leader.group = t.group()
		if at := slices.IndexFunc(table, func(e entry) bool { return e.pid == t.pid }); at >= 0 {
			t.leader = table[at]
		}
		found = append(found, t.leader)
	}

	children := map[int][]entry{}
	for _, e := range table {
		children[e.parent] = append(children[e.parent], e)
	}
	listed := map[int]bool{t.pid: len(found) > 0}
	descend := func(from int) {
		for ; from < len(found); from++ {
			for _, e := range children[found[from].pid] {
				if !listed[e.pid] {
					listed[e.pid], found = true, append(found, e)
				}
			}
		}
	}
	descend(0)
	ourOrphan := t.orphanTest(orphansIn(table))
	for _, e := range table {
		if !listed[e.pid] && (t.known[e.identity()] || t.inOwnGroup(e) || ourOrphan(e)) {
			listed[e.pid], found = true, append(found, e)
			descend(len(found) - 1)
		}
	}

	if partial && t.ownGroup && !slices.ContainsFunc(found, t.inOwnGroup) && sendGroup(t.pid, 0) {
		found = append(found, entry{pid: -t.pid, group: t.pid})
	}

	t.doubtful = slices.DeleteFunc(t.doubtful, func(pid int) bool { return listed[pid] })
	clear(t.known)
	for _, e := range found {
		t.known[e.identity()] = true
	}
	return found
}

func (t *tree) inOwnGroup(e entry) bool { return t.ownGroup && e.group == t.pid }
