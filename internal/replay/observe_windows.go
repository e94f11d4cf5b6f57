package replay

import "os"

// observing is the feed for a socket. There is no way to see whether a run has read from it.
func (in *Input) observing() (stdin *os.File, done func(), err error) {
	in.mayLoseInput = true
	return in.inherit()
}
