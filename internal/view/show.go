package view

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"

	"retry/classify"
	"retry/internal/display"
	"retry/internal/history"
	"retry/internal/history/logfile"
	"retry/internal/summary"
)

// Show prints one attempt: its details as harmless text, then its output byte for byte.
func Show(output, details io.Writer, s *history.Store, idOrName string, now time.Time) error {
	a, err := find(s, idOrName, now)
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

// find returns the attempt with an id, as [history.Store.Find] does. Only a text that is no such id is taken as a name.
func find(s *history.Store, idOrName string, now time.Time) (history.Attempt, error) {
	a, idErr := s.Find(idOrName)
	unknown := errors.Is(idErr, history.ErrUnknownID)
	if idOrName == "" || !unknown && !errors.Is(idErr, history.ErrAmbiguousID) {
		return a, idErr
	}
	a, isName, err := lastWithLog(s, idOrName, now)
	switch {
	case err != nil, a.ID != "":
		return a, err
	case isName:
		return a, fmt.Errorf("no attempt of %q has a log; the output is kept only with --record", idOrName)
	case unknown:
		return a, fmt.Errorf("no attempt or job has the id or name %q; --runs lists them", idOrName)
	}
	return a, idErr
}

// lastWithLog returns the zero Attempt if no attempt of the name has a log.
// One that is dated in the future is the last choice, because it would hide every attempt until then.
func lastWithLog(s *history.Store, name string, now time.Time) (last history.Attempt, isName bool, err error) {
	for a, err := range s.Attempts(name, 0, history.Full) {
		if err != nil {
			return last, isName, err
		}
		isName = true
		switch {
		case !hasLog(a):
		case !summary.InFuture(a.StartedAt, now):
			return a, true, nil
		case last.ID == "":
			last = a
		}
	}
	return last, isName, nil
}

// hasLog is also true of a log that cannot be read, so that the error is reported.
func hasLog(a history.Attempt) bool {
	if a.LogPath == "" {
		return false
	}
	_, err := os.Lstat(a.LogPath)
	return !errors.Is(err, fs.ErrNotExist)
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
