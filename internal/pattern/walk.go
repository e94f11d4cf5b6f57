package pattern

// Each lookup in an automaton's table needs the result of the one before it. A processor can work on several such
// sequences at once, so a long text is cut into batches, and the chunks of a batch are read at the same time.
const (
	chunks    = 8
	chunkSize = 1 << 10
	batchSize = chunks * chunkSize
)

// firstCandidate returns the first place where a match that starts at from or later may end.
// Found is false if there is certainly no such match.
func (a *automaton) firstCandidate(text []byte, from int) (at int, found bool) {
	// Candidates are often close together, and the work on a batch that has one is wasted. So the start is read plainly.
	s, n := a.walk(a.startAt(text, from), text[from:min(from+chunkSize, len(text))])
	at = from + n
	for s != candidate && len(text)-at >= batchSize {
		s, n = a.walkBatch(s, (*[batchSize]byte)(text[at:]))
		at += n
	}
	if s != candidate {
		s, n = a.walk(s, text[at:])
		at += n
	}
	if s == candidate {
		return at, true
	}
	return at, a.mayMatchAtEdge(s)
}

// walk returns the state after text and its length, or else candidate and the place of the byte that led to it.
func (a *automaton) walk(s state, text []byte) (state, int) {
	for i, b := range text {
		s = a.step(s, b)
		if s == candidate {
			return s, i
		}
	}
	return s, len(text)
}

// walkBatch is walk, but faster. It guesses that every chunk starts in the state that the first does.
// If the guess is wrong, the right and the guessed state usually become the same within a line. The state at the end
// of the chunk is then right anyway. Otherwise the chunk is read again.
func (a *automaton) walkBatch(guess state, batch *[batchSize]byte) (state, int) {
	s := guess
	for i, end := range chunkEnds(a.table, guess, batch) {
		chunk := batch[i*chunkSize:][:chunkSize]
		if a.converge(s, guess, chunk) && end != unknown && end != candidate {
			s = end
			continue
		}
		var n int
		s, n = a.walk(s, chunk)
		if s == candidate {
			return s, i*chunkSize + n
		}
	}
	return s, batchSize
}

// converge reports whether text leads from two states to the same one.
func (a *automaton) converge(s, other state, text []byte) bool {
	for i := 0; i < len(text) && s != other; i++ {
		s, other = a.step(s, text[i]), a.step(other, text[i])
	}
	return s == other
}

// chunkEnds returns the state that each chunk leads to from start, as far as the table knows.
func chunkEnds(table [][256]state, start state, batch *[batchSize]byte) [chunks]state {
	s0, s1, s2, s3, s4, s5, s6, s7 := start, start, start, start, start, start, start, start
	for i := range chunkSize {
		s0 = table[s0][batch[i]]
		s1 = table[s1][batch[i+chunkSize]]
		s2 = table[s2][batch[i+2*chunkSize]]
		s3 = table[s3][batch[i+3*chunkSize]]
		s4 = table[s4][batch[i+4*chunkSize]]
		s5 = table[s5][batch[i+5*chunkSize]]
		s6 = table[s6][batch[i+6*chunkSize]]
		s7 = table[s7][batch[i+7*chunkSize]]
	}
	return [chunks]state{s0, s1, s2, s3, s4, s5, s6, s7}
}
