package summary

// A Handling is what a function does with a value that it is given as an
// interface with methods, such as an io.Reader.
type Handling uint8

// The kinds of [Handling]. Except for Compares and the zero value, which stands
// for "not known", the function neither compares, hashes nor prints the value.
const (
	// Calls means that only the interface's methods are called.
	Calls Handling = iota + 1
	// Probes means that the value may also be asked for optional methods, such as WriteTo.
	Probes
	// Embeds is Probes, and the result is a struct that holds the value, so that
	// comparing results compares values.
	Embeds
	// Exposes is Probes, and the value can be read back from the result.
	Exposes
	// Compares means that the value is compared with another.
	Compares
)

// Values is what a package does with the values of one-method interfaces.
type Values struct {
	// Adapters are the exported func types whose only method calls them, in order.
	Adapters []string
	// Inspected are the interfaces, as "path.Name" and in order, that come with an
	// adapter and whose values the package may compare or print all the same.
	Inspected []string
}

// A Caller is what a function can learn of the code that calls it.
type Caller struct {
	Frames int  // how many frames above itself it reads
	Helper bool // it calls a method Helper, as test helpers do
}
