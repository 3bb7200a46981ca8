package summary

// Changes says what a function plainly changes. It is evidence of what a reader
// would call a side effect, and proves nothing: the zero value means "none seen".
type Changes uint16

const (
	// ChangesWorld marks a function that assigns a package-level variable, sends, or acts on a file.
	ChangesWorld Changes = 1 << iota
	// ChangesOutput marks a function that itself prints or logs.
	ChangesOutput
	changesReceiver
)

// ChangesParam marks a function that writes through its i'th parameter, or through its [Receiver].
func ChangesParam(i int) Changes { return changesReceiver << (i - Receiver) }
