package hook

// A marker is something that a retry holds while it runs a hook. The system lets go of it even if that retry is killed.
// A process that the hook has started in the background can tell from it whether the hook has ended.
//
// Each system has two functions. newMarker returns an empty name if no marker can be made. stateOf examines a name.

type state int

const (
	unknown state = iota
	running
	ended
)
