package scaffold

// Copies are the copies of seq that one run of -fix meets.
type Copies struct{}

// Complete returns the file to read in place of name.
func (*Copies) Complete(name string) string { return name }

// Close releases what Complete has made.
func (*Copies) Close() {}
