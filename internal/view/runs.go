package view

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"time"

	"retry/internal/display"
	"retry/internal/history"
)

// runLine is a line of --runs --json. Its keys are public.
type runLine struct {
	ID           string  `json:"id"`
	JobID        string  `json:"job_id"`
	Name         string  `json:"name"`
	RetryAttempt int     `json:"retry_attempt"`
	RetryOfRunID *string `json:"retry_of_run_id"`
	StartedAt    *string `json:"started_at"`
	EndedAt      *string `json:"ended_at"`
	ExitCode     *int    `json:"exit_code"`
	Class        *string `json:"class"`
	EndReason    *string `json:"end_reason"`
	NextRetryAt  *string `json:"next_retry_at"`
	LogPath      *string `json:"log_path"`
	Rule         *string `json:"rule"`
}

func newRunLine(a history.Attempt) runLine {
	return runLine{
		ID: a.ID, JobID: a.JobID, Name: a.Name, RetryAttempt: a.Number - 1, RetryOfRunID: orNull(a.RetryOf),
		StartedAt: orNull(history.FormatTime(a.StartedAt)), EndedAt: orNull(history.FormatTime(a.EndedAt)),
		ExitCode: a.ExitCode, Class: orNull(a.Class), EndReason: orNull(string(a.EndReason)),
		NextRetryAt: orNull(history.FormatTime(a.NextRetryAt)), LogPath: orNull(a.LogPath), Rule: orNull(a.Rule),
	}
}

func orNull(s string) *string {
	if s == "" {
		return nil
	}
	return &s
}

func writeJSONLine[Line runLine | statsLine](out *bufio.Writer, line Line) error {
	encoded, err := json.Marshal(line)
	if err != nil {
		return err
	}
	_, _ = out.WriteString(display.JSON(string(encoded))) // the next write repeats an error
	return out.WriteByte('\n')
}

// Runs prints the attempts of a selection, newest first, as a table or as JSON Lines.
// A limit of 0 is none. With no rows it prints nothing.
func Runs(w io.Writer, s *history.Store, selection history.Selection, limit int, asJSON bool) error {
	t := table{out: bufio.NewWriter(w), columns: []column{
		{title: "ID", widest: 26},
		{title: "STARTED", widest: len(time.DateTime)},
		{title: "NAME", widest: maxNameCells},
		{title: "ATTEMPT", widest: 9, right: true},
		{title: "RESULT", widest: len(history.EndLogOverflow)},
		{title: "EXIT", widest: 11, right: true},
		{title: "TOOK", widest: 9, right: true},
		{title: "CLASS", widest: 20},
		{title: "RULE", widest: maxCauseCells},
	}}
	for a, err := range s.Select(history.Query{Selection: selection, Limit: limit, Detail: history.Full}) {
		if err != nil {
			// What could be read of a damaged store is still worth showing.
			return errors.Join(err, t.flush())
		}
		if asJSON {
			err = writeJSONLine(t.out, newRunLine(a))
		} else {
			err = t.add(a.ID, a.StartedAt.Local().Format(time.DateTime), a.Name, attemptText(a),
				a.Result(), exitText(a), durationText(a), a.Class, a.Rule)
		}
		if err != nil {
			return err
		}
	}
	return t.flush()
}

func attemptText(a history.Attempt) string {
	if a.EndReason == history.EndSkipped {
		return ""
	}
	return strconv.Itoa(a.Number)
}

func exitText(a history.Attempt) string {
	if a.ExitCode == nil {
		return ""
	}
	return strconv.Itoa(*a.ExitCode)
}

func durationText(a history.Attempt) string {
	if took, known := a.Duration(); known {
		return display.Duration(took)
	}
	return ""
}
