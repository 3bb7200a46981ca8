package readable

// A Style is what a team accepts in a fix. Both styles pass the same proofs.
type Style struct {
	// calls says how large each kind of call may be. A kind that is left out is never written.
	calls map[Kind]allowance
	// maxSteps is how many statements a callback may run before it returns its value.
	maxSteps int
	// width is the column that a fix's lines do not pass, unless those that they replace did.
	width int
	// importsTypes allows an import that only spells the type of a closure's parameter.
	importsTypes bool
	// extraCopyDivisor divides the limit on the size of elements, for a call that copies each once more than the loop did.
	extraCopyDivisor int
}

// Plain suits a team that needs a reason to give up a loop. A closure's signature
// costs its reader as much as the loop's header, so the less else a call
// removes, the smaller it has to be.
var Plain = &Style{
	calls: map[Kind]allowance{
		Filter:     {alone: lines(5), among: lines(5)},
		Search:     {alone: lines(1), among: lines(1), simpleTest: true},
		Flag:       {alone: lines(2), among: lines(2)},
		Deletion:   {alone: lines(1), among: oneLine, simpleTest: true},
		Count:      {alone: lines(1), among: lines(1)},
		Value:      {alone: lines(1), among: named},
		Keyed:      {alone: oneLine, among: named},
		Term:       {alone: lines(1), among: named},
		Literal:    {alone: oneLine, among: named},
		Conversion: {alone: named, among: named},
		Arithmetic: {alone: oneLine, among: named},
		Bare:       {alone: named, among: named},
		Formula:    {alone: named, among: named},
	},
	width:            MaxWidth,
	extraCopyDivisor: 4,
}

// Functional suits a team that calls Map and Filter daily.
var Functional = &Style{
	calls: map[Kind]allowance{
		Filter:     {alone: lines(8), among: lines(8)},
		Search:     {alone: lines(3), among: lines(3)},
		Flag:       {alone: lines(3), among: lines(3)},
		Deletion:   {alone: lines(1), among: oneLine, simpleTest: true},
		Count:      {alone: lines(3), among: lines(3)},
		Value:      {alone: lines(25), among: lines(25)},
		Keyed:      {alone: lines(25), among: lines(25)},
		Term:       {alone: lines(3), among: lines(3)},
		Literal:    {alone: lines(25), among: lines(25)},
		Conversion: {alone: oneLine, among: oneLine},
		Arithmetic: {alone: oneLine, among: named},
		Bare:       {alone: named, among: named},
		Formula:    {alone: lines(3), among: lines(3)},
		Entry:      {alone: lines(8), among: oneLine},
		Collector:  {alone: lines(8), among: lines(8)},
	},
	width:            120, // A signature seldom fits beside its assignment in less.
	maxSteps:         3,
	importsTypes:     true,
	extraCopyDivisor: 1,
}

// A Kind says what a call that replaces a loop spares its reader, by what its callback does.
type Kind int

// The kinds of call.
const (
	Filter     Kind = iota + 1 // tests, and replaces a guard and an append
	Search                     // tests, and replaces two returns
	Flag                       // tests, and replaces a variable and a break
	Deletion                   // tests, and replaces only a delete
	Count                      // tests, and replaces a counter
	Value                      // returns a field or the result of a call
	Keyed                      // does that with the index or key too
	Term                       // returns a length to add up
	Formula                    // computes any other number to add up
	Literal                    // returns a literal or a conversion, or replaces no make
	Conversion                 // returns the element as another type, or a func
	Arithmetic                 // replaces the element in place, as by v * 2
	Bare                       // replaces it by anything else, and spares only an index
	Entry                      // returns a key and a value
	Collector                  // belongs to a set, a group or the like, or both tests and computes
)

// A size is how much room a call takes.
type size int

const (
	named   size = iota // it has no func literal
	oneLine             // the whole statement fits on a line
)

// lines returns the size of a call whose longest func literal has n lines of code.
func lines(n int) size { return oneLine + size(n) }

// An allowance is the largest call of some kind.
type allowance struct {
	alone      size // where the loop is most of its function, which the call then sums up
	among      size // elsewhere
	simpleTest bool // its test must not mix && with ||, or hold another search
}
