package readable

// A Style is what a team accepts in a fix.
type Style struct{ Name string }

// The styles.
var (
	Plain      = &Style{Name: "plain"}
	Functional = &Style{Name: "functional"}
)
