package stepfiles

import (
	"bytes"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
)

// In these tables, a bar marks the end of what the file held before the command.

func afterRepair(text string, cutOff bool) string {
	old, added, _ := strings.Cut(text, "|")
	return old + "|" + string(repaired([]byte(old+added), len(old), cutOff)[len(old):])
}

func TestRepair(t *testing.T) {
	const same = ""
	for _, c := range []struct{ text, afterExit, afterCutOff string }{
		{"|A=1\n\nB=\n=x\n", same, same},
		{"text\nV<<EOF\npart|", same, same},
		{"text\n|more\n \nA=1\n", "text\n|A=1\n", "text\n|A=1\n"},
		{"|A=1\nB=par", "|A=1\nB=par\n", "|A=1\n"},
		{"|A=1\n</html>", "|A=1\n", "|A=1\n"},
		{"|A<<\n<<<<<<< HEAD\nB=1\n", "|B=1\n", "|B=1\n"},

		// multi-line values
		{"|A=b<<c\nB=1\n", same, same},
		{"|A<<b=c\nB=1\n", "|", "|"},
		{"|A<<b=c\ntext\nb=c\n", same, same},
		{"|A<<<E\n<E\n", same, same},
		{"|V<<EOF\ntext\nEOF", "|V<<EOF\ntext\nEOF\n", "|V<<EOF\ntext\nEOF\n"},
		{"|A=1\nV<<EOF\n EOF\nEOF \npartEOF\nEO", "|A=1\n", "|A=1\n"},
		{"|V<<EOF", "|", "|"},
		{"|V<<EOF\r\ntext\r\nEOF\r\nA=1\r\n", same, same},

		// a value that was open before
		{"V<<EOF\n|text\na<<b\n", same, same},
		{"V<<EOF\n|text\npart", "V<<EOF\n|text\npart\n", "V<<EOF\n|text\n"},
		{"V<<EOF\n|EOF\ntext\nV<<EOF\n", "V<<EOF\n|EOF\n", "V<<EOF\n|EOF\n"},
		{"V<<EOF|\ntext\n", same, same},

		// a line that was unfinished before
		{"A=|1\n", same, same},
		{"A=|par", "A=|par\n", "A=|"},
		{"A=|V<<EOF\ntext\n", "A=|V<<EOF\n", "A=|V<<EOF\n"},
		{"A|=1\n", same, same},
		{"A|text\nmore\n", "A|", "A|"},
		{"A|text\nB=1\n", same, same},
		{"V|<<EOF\ntext\n", "V|", "V|"},
		{"V<<EOF\nEO|F", "V<<EOF\nEO|F\n", "V<<EOF\nEO|F\n"},

		// a byte order mark
		{"|\ufeff", same, same},
		{"|\ufeff\n", same, same},
		{"|\ufefftext\nA=1\n", "|\ufeffA=1\n", "|\ufeffA=1\n"},
		{"\ufeff|V<<EOF\n", "\ufeff|", "\ufeff|"},
	} {
		for cutOff, want := range map[bool]string{false: c.afterExit, true: c.afterCutOff} {
			if want == same {
				want = c.text
			}
			if got := afterRepair(c.text, cutOff); got != want {
				t.Errorf("%q, cut off: %v: got %q, want %q", c.text, cutOff, got, want)
			}
		}
	}
}

func TestOnlyTheWindowsRunnerIgnoresCR(t *testing.T) {
	for _, text := range []string{"|\r\n", "|V<<EOF\ntext\nEOF\r\n", "|V<<EOF\r\nEOF\n"} {
		want := "|"
		if runtime.GOOS == "windows" {
			want = text
		}
		if got := afterRepair(text, false); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestARepairLeavesAValidFileAndKeepsItsOldContent(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"A", "E", "=", "<<", "<", "\n", "\n", "\r\n", "V<<E\n", "E\n", "B=1\n"}
	for range 20000 {
		old := []string{"", "A=1\n", "V<<E\nx\nE\n"}[random.IntN(3)]
		content := []byte(old)
		for range random.IntN(12) {
			content = append(content, pieces[random.IntN(len(pieces))]...)
		}
		got := repaired(content, len(old), random.IntN(2) == 0)
		_, isOpen := openValue(got)
		valid := !isOpen && bytes.HasPrefix(got, []byte(old))
		for l := range lines(got) {
			valid = valid && l.finished && l.role != invalid
		}
		if !valid {
			t.Fatalf("%q became %q", content, got)
		}
	}
}
