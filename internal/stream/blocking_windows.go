package stream

// NoteBlocking has nothing to restore: a handle on Windows has no such mode.
func NoteBlocking() (restore func()) { return func() {} }
