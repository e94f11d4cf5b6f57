package stepfiles

import (
	"bytes"
	"slices"
)

// repaired returns the content without what is broken after the first oldSize bytes, which always stay as they are.
func repaired(content []byte, oldSize int, cutOff bool) []byte {
	if bytes.HasPrefix(content, []byte(markUTF8)) {
		oldSize = max(oldSize, len(markUTF8))
	}
	if endsInNewValue(content[:oldSize], content) {
		value, _ := openValue(content)
		content = content[:max(value.start, oldSize)]
	}
	kept := slices.Clone(content[:oldSize])
	// An invalid line that was begun earlier can lose its rest only if no line is kept after it.
	// Otherwise the next line would be joined to its beginning.
	var rest []byte
	for l := range lines(content) {
		if l.end <= oldSize || !l.finished && cutOff && l.role != closing {
			continue
		}
		added := content[max(l.start, oldSize):l.end]
		switch {
		case l.role != invalid:
			kept, rest = append(append(kept, rest...), added...), nil
			if !l.finished {
				kept = append(kept, '\n')
			}
		case l.start < oldSize:
			rest = added
		}
	}
	return kept
}
