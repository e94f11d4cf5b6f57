//go:build compat && unix

package compat

// resumeSteps calls one job with --resume several times. It fails, is canceled, is killed and is reset on the way.
func resumeSteps(d dice) []step {
	var shared settings
	shared.add("delay", "1ms")
	shared.maybe(d, 20, "consecutive", "2")
	shared.maybe(d, 20, "hold-stdout", "true")
	shared.maybe(d, 20, "fallback", probe("fallback", "ok"), probe("fallback", "9"))
	shared.maybe(d, 20, "on-give-up", probe("on-give-up", "ok"))

	var steps []step
	upgradedFrom := d.upgrade()
	for i := range d.between(2, 4) {
		if i > 0 && d.chance(25) {
			steps = append(steps, step{text: "retry --reset job", facts: facts{needsSecondRelease: upgradedFrom.isAfterFirst()}})
		}
		var own settings
		own.add(pick(d, "resume", "resume", "resume", "resume", "record"), "true")
		own.add("attempts", pick(d, "2", "4", "4"))
		own.maybe(d, 20, "on-retry", probe("on-retry", "kill-retry"), probe("on-retry", "cancel-retry"))
		command := probe("job", d.several(3, "1", "1", "ok", "78", "kill-retry", "cancel-retry")...)
		st := step{
			text:  "JOB_PID=$$ exec retry --name job" + shared.asFlags() + own.asFlags() + " " + command,
			facts: facts{mayHaveGivenUp: i > 0, needsSecondRelease: upgradedFrom.isAfterFirst()},
		}
		if i == 0 {
			st.writer = upgradedFrom
		}
		steps = append(steps, st)
	}
	return append(steps, viewStep(d))
}
