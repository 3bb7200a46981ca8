package summary

// Values is what a package does with the values of one-method interfaces.
type Values struct {
	// Adapters are the exported func types whose only method calls them, in order.
	Adapters []string
	// Inspected are the standard interfaces, as "path.Name" and in order, whose values
	// the package or one below it compares or prints.
	Inspected []string
}

// A Caller is what a function can learn of the code that calls it.
type Caller struct {
	Frames int  // how many frames above itself it reads
	Helper bool // it calls a method Helper, as test helpers do
}
