//go:build compat && unix

package compat

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An aspect is one part of what a script can observe.
type aspect string

const (
	exitStatus  aspect = "exit status"
	stdoutLines aspect = "stdout"
	stderrLines aspect = "stderr of the commands" // retry's own messages are wording, and are left out
	commandsRun aspect = "what ran"               // in order, each with its variables, directory and input
	logLines    aspect = "JSON log"               // without warnings, which consist only of a message
	storedRows  aspect = "stored rows"            // every column of the table of attempts
)

var allAspects = []aspect{exitStatus, stdoutLines, stderrLines, commandsRun, logLines, storedRows}

// An outcome is what one step did.
type outcome map[aspect][]record

// A record holds the fields of a JSON object, each as JSON text. Other lines have the one field "text".
type record map[string]string

func textRecord(text string) record { return record{"text": strconv.Quote(text)} }

// includes reports whether r has every field of a release's record, with the same value. An added field breaks nothing.
func (r record) includes(released record) bool {
	for name, value := range released {
		if r[name] != value {
			return false
		}
	}
	return true
}

func (r record) String() string {
	var fields []string
	for _, name := range slices.Sorted(maps.Keys(r)) {
		fields = append(fields, name+"="+r[name])
	}
	return strings.Join(fields, " ")
}

// observe collects the outcome of the step that has just ended.
func (box sandbox) observe(status string) outcome {
	o := outcome{exitStatus: {textRecord(status)}}
	for line := range strings.Lines(box.read("stderr")) {
		switch r := box.parse(line); {
		case strings.HasPrefix(line, "retry: "), r["event"] == `"warning"`:
		case r["event"] == `"waiting"`: // logged only if some of a resumed wait is left, which depends on timing
		case r["event"] != "":
			o[logLines] = append(o[logLines], r)
		default:
			o[stderrLines] = append(o[stderrLines], textRecord(line))
		}
	}
	for line := range strings.Lines(box.read("stdout")) {
		o[stdoutLines] = append(o[stdoutLines], box.parse(line))
	}
	for line := range strings.Lines(box.read(traceFile)) {
		o[commandsRun] = append(o[commandsRun], box.parse(line))
	}
	var rows []json.RawMessage
	if output := box.queryRows(); len(output) > 0 {
		if err := json.Unmarshal(output, &rows); err != nil {
			box.t.Fatalf("sqlite3 printed %q: %v", output, err)
		}
	}
	for _, row := range rows {
		r := box.parse(string(row))
		// No job runs between two steps, so an open row is that of a killed retry. It is not promised which later call
		// writes that down. The views must say it, and their output is compared.
		if r["end_reason"] == "null" {
			r["end_reason"] = `"crashed"`
		}
		o[storedRows] = append(o[storedRows], r)
	}
	return o
}

// A masker removes from one run's output what is different in every run.
type masker struct {
	home string
	ids  map[string]int
}

var ulid = regexp.MustCompile(`\b[0-9A-Z]{26}\b`)

// responseError is the "error" in the probe's JSON response.
const responseError = `"the probe says no"`

// parse turns a line into a masked record.
func (m masker) parse(line string) record {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal([]byte(line), &fields); err != nil || len(fields) == 0 {
		return textRecord(line)
	}
	delete(fields, "message")
	delete(fields, "elapsed_ms") // no release has it, and a new field breaks no script
	r := record{}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		r[name] = m.mask(name, string(fields[name]))
	}
	return r
}

func (m masker) mask(name, value string) string {
	if value == "null" || value == `""` {
		return value
	}
	value = strings.ReplaceAll(value, m.home, "~")
	switch name {
	case "time", "started_at", "ended_at", "next_retry_at", "final_at":
		return digits.ReplaceAllString(value, "0") // the format is still compared
	case "duration_ms", "wasted_ms", "owner":
		return "(any)"
	case "id", "job_id", "retry_of_run_id", "log_path":
		return ulid.ReplaceAllStringFunc(value, m.numberID)
	case "final_error":
		// The error of a JSON response must arrive unchanged. Any other text is our wording, and only has to be there.
		if value != responseError {
			return "(wording)"
		}
	}
	return value
}

var digits = regexp.MustCompile(`[0-9]`)

// numberID numbers ids in the order that they appear, so it is still compared which lines and rows belong together.
func (m masker) numberID(id string) string {
	if m.ids[id] == 0 {
		m.ids[id] = len(m.ids) + 1
	}
	return fmt.Sprintf("#%d", m.ids[id])
}
