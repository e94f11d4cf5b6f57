package view

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"time"

	"retry/classify"
	"retry/internal/display"
	"retry/internal/history"
	"retry/internal/history/logfile"
)

// Show prints the attempt that [history.Store.Find] finds: its
// details as harmless text, then its output byte for byte.
func Show(output, details io.Writer, s *history.Store, idPrefix string) error {
	a, err := s.Find(idPrefix)
	if err != nil {
		return err
	}
	var log *logfile.Reader
	where := "not recorded"
	if a.LogPath != "" {
		log, err = logfile.Open(a.LogPath)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			where = a.LogPath + " (missing)"
		case err != nil:
			return fmt.Errorf("cannot read the output: %w", err)
		default:
			defer log.Close()
			where = a.LogPath
		}
	}
	if err := writeDetails(details, a, where); err != nil || log == nil {
		return err
	}
	_, err = io.Copy(output, log.From(0))
	return err
}

func writeDetails(w io.Writer, a history.Attempt, log string) error {
	var b strings.Builder
	for _, field := range [][2]string{
		{"id", a.ID},
		{"job", a.JobID},
		{"name", a.Name},
		{"task file", a.TaskFile},
		{"command", a.Command},
		{"attempt", attemptText(a)},
		{"retry of", a.RetryOf},
		{"started", localTime(a.StartedAt)},
		{"took", durationText(a)},
		{"result", a.Result()},
		{"exit code", exitText(a)},
		{"class", a.Class},
		{"reason", a.Reason},
		{"rule", ruleText(a.Rule)},
		{"next retry", localTime(a.NextRetryAt)},
		{"output", log},
	} {
		if field[1] != "" {
			fmt.Fprintf(&b, "%-11s %s\n", field[0]+":", display.Line(field[1]))
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func localTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Local().Format("2006-01-02 15:04:05.000 -0700")
}

func ruleText(rule string) string {
	if words := classify.Describe(rule); words != "" {
		return rule + " (" + words + ")"
	}
	return rule
}
