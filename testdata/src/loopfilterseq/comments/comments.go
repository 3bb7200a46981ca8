package comments

import (
	"fmt"
	"strings"
)

func everywhere(lines []string) []string {
	// Above the declaration.
	var out []string // Beside the declaration.
	// Above the loop.
	for _, line := range lines { // want `use seq.Filter`
		// Above a step, with a table:
		//   a  b
		//   c  d
		trimmed := strings.TrimSpace(line) // Beside it.
		if trimmed == "" {                 // Beside a guard.
			continue
		}
		// Above the sink.
		out = append(out, line /* Inside the sink. */) // Beside the sink.
	}
	return out
}

func withANamedFunction(lines []string) []string {
	out := make([]string, len(lines))
	for i, line := range lines { // want `use seq.Map`
		// Case never matters.
		out[i] = strings.ToLower(line)
	}
	// Callers sort it.
	return out
}

func oneForEachGuard(lines []string) []string {
	var out []string
	for _, line := range lines { // want `use seq.Filter`
		if line == "" {
			// Blank lines only separate.
			continue
		}
		// A hash starts a remark.
		if line[0] == '#' {
			continue
		}
		out = append(out, line)
	}
	return out
}

func Run() {
	lines := []string{" A ", ""}
	fmt.Println(oneForEachGuard(lines))
	fmt.Printf("%q %q %v\n", everywhere(lines), withANamedFunction(lines), seqIsTaken([]int{0, 1}))
}
