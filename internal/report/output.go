package report

import (
	"slices"
	"strings"

	"retry/internal/display"
	"retry/internal/history"
	"retry/internal/history/logfile"
	"retry/internal/termtext"
)

// output shows the end of an attempt's log.
func (p *page) output(a history.Attempt) {
	if a.LogPath == "" {
		p.add(`<p class="note">Output was not recorded.</p>`)
		return
	}
	limit := passedTailBytes
	if a.EndReason != history.EndSuccess {
		limit = failedTailBytes
	}
	raw, size, err := logfile.Tail(a.LogPath, limit)
	if err != nil {
		p.omission("the output, because its log cannot be read")
		return
	}
	if size == 0 {
		p.add(`<p class="note">No output.</p>`)
		return
	}
	tail := string(raw)
	// Start at a whole line, unless that leaves little.
	if _, rest, _ := strings.Cut(tail, "\n"); int64(len(tail)) < size && len(rest) > len(tail)/2 {
		tail = rest
	}
	text := escape(display.Text(onScreen(tail)))
	if p.outputBytes+len(text) > maxOutputBytes {
		p.omission("the output, because the page is full")
		return
	}
	p.outputBytes += len(text)
	if before := size - int64(len(tail)); before > 0 {
		p.omission("the first " + plural(before, "byte") + " of output")
	}
	p.add(`<div class="output"><pre>`, text, `</pre></div>`)
}

// lastLines shows how an attempt's output ended, if that is on record.
func (p *page) lastLines(attemptID string) {
	a, err := p.store.Find(attemptID)
	if err != nil || a.LogPath == "" {
		return
	}
	raw, _, _ := logfile.Tail(a.LogPath, failedTailBytes) // the attempt's own place tells of trouble
	lines := strings.Split(onScreen(string(raw)), "\n")
	lines = slices.DeleteFunc(lines, func(line string) bool { return strings.TrimSpace(line) == "" })
	if len(lines) == 0 {
		return
	}
	var text markup
	for _, line := range lines[max(len(lines)-failingLines, 0):] {
		text += field(strings.ReplaceAll(line, "\t", " ")) + "\n"
	}
	p.add(`<div class="output"><pre>`, text, `</pre></div>`)
}

func onScreen(output string) string {
	return strings.TrimRight(string(termtext.OnScreen([]byte(output))), "\n")
}
