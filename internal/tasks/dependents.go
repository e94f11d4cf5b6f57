package tasks

// Dependents returns the names of the tasks in the file that need t, directly or indirectly, and adds them to seen.
// It leaves out those that an earlier call has added, so that calls for all tasks take linear time together.
func (t *Task) Dependents(seen map[*Task]bool) (names []string) {
	var visit func(*Task)
	visit = func(needed *Task) {
		for _, dependent := range needed.neededBy {
			if !seen[dependent] {
				seen[dependent] = true
				names = append(names, dependent.Name)
				visit(dependent)
			}
		}
	}
	visit(t)
	return names
}
