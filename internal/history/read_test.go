package history

import (
	"strings"
	"testing"
	"time"
)

func TestSinceInAReadOnlyHistoryOfVersion1(t *testing.T) {
	s, err := newStore(fixture(t, "v1"))
	check(t, err)
	s.db, err = openReadOnly(s.databasePath(), &s.waiter)
	check(t, err)
	defer s.Close()
	since := func(start time.Time) string {
		var got []string
		for a, err := range s.Select(Query{Selection: Selection{Since: start}, Detail: Full}) {
			check(t, err)
			got = append(got, a.Name+" "+a.Result())
		}
		return strings.Join(got, ", ")
	}
	equal(t, "a recent period", since(noon.Add(3*time.Hour)), "killed crashed, waiting failed")
	// The row of the killed attempt cannot be closed, but that attempt does not run any more.
	equal(t, "a later period", since(noon.AddDate(0, 0, 1)), "")
	equal(t, "open rows", ask(t, s, "SELECT count(*) FROM runs WHERE end_reason IS NULL"), "1")
}
