package stepfiles

import (
	"os"
	"testing"
)

func TestAFileWithAWriterIsLeftAlone(t *testing.T) {
	s := newStep(t)
	writer, err := os.OpenFile(s.path, os.O_WRONLY|os.O_APPEND, 0)
	s.must(err)
	defer writer.Close()
	_, err = writer.WriteString("V<<EOF\n")
	s.must(err)
	s.expectRepair("OLD=1\nV<<EOF\n", "another process")
}
