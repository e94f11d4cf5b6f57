package display

import (
	"encoding/json"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func TestExamples(t *testing.T) {
	for _, c := range [][2]string{
		{Line("é\t\x1b\x7f\u009b\u202e\u2066\u2028\xff\ufffd"), `é\t\x1b\x7f\u009b\u202e\u2066\u2028\xff` + "\ufffd"},
		{Text("a\tb\r\n"), "a\tb\\r\n"},
		{JSON("\"\U000e0001\""), `"\udb40\udc01"`},
		{Cut("日本語", 6), "日本語"},
		{Cut("日本語", 4), "日…"},
		{Cut("e\u0301e\u0301e\u0301", 2), "e\u0301…"},
		{Duration(999 * time.Millisecond), "999ms"},
		{Duration(time.Minute - 1), "59.9s"},
		{Duration(187 * time.Second), "3m07s"},
		{Duration(125 * time.Minute), "2h05m"},
		{Duration(76 * time.Hour), "3d04h"},
		{Percent(0), "0%"},
		{Percent(0.001), "<1%"},
		{Percent(2.0 / 3), "67%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestAnyBytesBecomeAHarmlessLineThatFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.String().Draw(t, "text") + string(rapid.SliceOf(rapid.Byte()).Draw(t, "bytes"))
		cells := rapid.IntRange(1, 40).Draw(t, "cells")
		got := Cut(Line(s), cells)
		if !utf8.ValidString(got) || strings.ContainsFunc(got, isUnsafe) || Width(got) > cells {
			t.Fatalf("got %q", got)
		}
	})
}

func TestJSONKeepsItsMeaning(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.String().Draw(t, "text")
		encoded, _ := json.Marshal(want)
		safe := JSON(string(encoded))
		var got string
		if err := json.Unmarshal([]byte(safe), &got); err != nil || got != want || strings.ContainsFunc(safe, isUnsafe) {
			t.Fatalf("%s decodes to %q, %v", safe, got, err)
		}
	})
}

func TestAge(t *testing.T) {
	now := time.Now()
	for age, want := range map[time.Duration]string{
		-time.Hour: "in the future", -time.Second: "0s ago", 59 * time.Second: "59s ago", time.Minute: "1m ago",
		1439 * time.Minute: "23h ago", 95 * time.Hour: "3d ago", 729 * 24 * time.Hour: "729d ago", 730 * 24 * time.Hour: "2y ago",
	} {
		if got := Age(now.Add(-age), now); got != want {
			t.Errorf("%v: got %q, want %q", age, got, want)
		}
	}
}
